#include "formation/search/mixing_ledger.hpp"

#include <algorithm>

namespace yardplan::formation {

MixingLedger::MixingLedger(const Scenario& scenario, const Plan* earlier)
    : scenario_(&scenario),
      earlier_(earlier),
      all_are_made_(scenario.pullbacks.has_value()),
      waits_(scenario.groups.size()) {
  for (const Time time : scenario.mixing_reopenings()) {
    reopenings_.emplace_back(time, Load{scenario.mixing_room_at(time - Duration{1})});
  }
}

void MixingLedger::Load::add(const Group& group, bool lands, int sign) {
  mixed.units += sign * group.length.units;
  cars += sign * group.cars;
  landings += lands ? sign : 0;
}

void MixingLedger::count_in(const Load& load, bool is_made, int sign, Score& score) const {
  score.overflow += sign * std::max(Length{}, load.mixed - load.room).units;
  if (!is_made) return;
  score.merit.roll_ins += sign * load.cars;
  score.pullbacks += sign;
  score.changes += earlier_ != nullptr && load.is_new ? sign : 0;
}

void MixingLedger::book(int index, int sign, Score& score) {
  const Wait wait = waits_[index];
  if (wait.from == wait.until) return;
  const Group& group = scenario_->groups[index];
  // Cars that are there from the start, or stranded, have waited for ever.
  score.waiting += sign * group.cars * std::min<Duration>(wait.until - wait.from, std::chrono::days{3}).count();
  for (int next = pulls_by(pulls_, wait.from); next < count(pulls_) && pulls_[next].start <= wait.until; ++next) {
    count_in(loads_[next], is_made(next), -1, score);
    loads_[next].add(group, pulls_[next].start == wait.until, sign);
    count_in(loads_[next], is_made(next), 1, score);
  }
  for (auto& [time, load] : reopenings_) {
    if (!wait.covers(time)) continue;
    count_in(load, false, -1, score);
    load.add(group, false, sign);
    count_in(load, false, 1, score);
  }
}

void MixingLedger::set_wait(int group, Wait wait, Score& score) {
  book(group, -1, score);
  waits_[group] = wait;
  book(group, 1, score);
}

void MixingLedger::add_pullback(Time time, std::span<const int> trains, Score& score) {
  Load load{.room = scenario_->mixing_room_at(time - Duration{1}),
            .is_new = earlier_ != nullptr && !has_pull_at(earlier_->pullbacks, time)};
  for (const int train : trains) {
    for (const int group : scenario_->outbound[train].groups) {
      if (waits_[group].covers(time)) load.add(scenario_->groups[group], waits_[group].until == time, 1);
    }
  }
  const int place = pulls_by(pulls_, time);
  pulls_.insert(pulls_.begin() + place, {time});
  loads_.insert(loads_.begin() + place, load);
  count_in(load, is_made(place), 1, score);
}

void MixingLedger::remove_pullback(Time time, Score& score) {
  const int place = pulls_before(pulls_, time);
  count_in(loads_[place], is_made(place), -1, score);
  pulls_.erase(pulls_.begin() + place);
  loads_.erase(loads_.begin() + place);
}

}  // namespace yardplan::formation
