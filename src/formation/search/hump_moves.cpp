#include "formation/search/hump_moves.hpp"

#include <algorithm>

namespace yardplan::formation {
namespace {

using namespace std::chrono_literals;

constexpr double chance_to_push = 0.3;
constexpr Duration longest_step = 12h;

}  // namespace

/// On a whole minute where that lies between the two.
Time HumpMoves::between(Time from, Time until) {
  const int seconds = static_cast<int>(std::clamp<Duration>(until - from, 0s, std::chrono::days{30}).count());
  return std::max<Time>(from, std::chrono::floor<std::chrono::minutes>(from + Duration{random_->between(0, seconds)}));
}

bool HumpMoves::place(int train, Time time, int direction) {
  if (train != none && !draft_->lift_roll_in(train)) return false;
  const Operation operation = Operation::on_hump(*scenario_, train);
  if (random_->chance(chance_to_push)) {
    time = direction > 0 ? operation.earliest(time) : operation.latest(time);
  } else {
    const Timelines& timelines = draft_->timelines();
    time = direction > 0 ? timelines.first_start(operation, time, Timelines::Heed::firm)
                         : timelines.last_start(operation, time, Timelines::Heed::firm);
  }
  const Time parting = time + random_->between(-1, 1) * operation.length();
  if (train == none) return draft_->add_pullback(time, parting);
  return time != draft_->inbound(train).roll_in && draft_->put_roll_in(train, time, parting);
}

Time HumpMoves::last_job_for(int outbound_train, int inbound_train, Time departure) const {
  return latest_delivery(*scenario_, outbound_train, latest_roll_out(*scenario_, outbound_train, departure),
                         inbound_train);
}

Time HumpMoves::earliest_roll_in(int train) const {
  return std::max(draft_->inbound(train).ready, draft_->window().from);
}

bool HumpMoves::roll_in_from(int train, Time time) {
  return !scenario_->inbound[train].roll_in && place(train, std::max(time, earliest_roll_in(train)), 1);
}

bool HumpMoves::roll_in_by(int train, Time time) {
  if (scenario_->inbound[train].roll_in) return false;
  return time <= earliest_roll_in(train) ? place(train, earliest_roll_in(train), 1) : place(train, time, -1);
}

Time HumpMoves::opening(const Group& group) const {
  Time opens = draft_->outbound(group.booking.outbound).free;
  for (const int index : groups_ahead_of(*scenario_, group)) {
    const Group& lower = scenario_->groups[index];

    const Wait wait = draft_->mixing().wait(index);
    if (wait.from != wait.until) {
      opens = std::max(opens, wait.until);
    } else if (lower.inbound != none) {
      opens = std::max(opens, draft_->inbound(lower.inbound).roll_in + 1s);
    }
  }
  return opens;
}

bool HumpMoves::retime_roll_in(int train) {
  const Time now = draft_->inbound(train).roll_in;
  const int next = draft_->lanes(Role::arrival).after(train);
  Time latest = now + longest_step;
  const std::vector<int>& groups = draft_->groups_of(train);
  for (const int group : groups) {
    latest = std::min(latest, last_job_for(scenario_->groups[group].booking.outbound, train,
                                           draft_->outbound(scenario_->groups[group].booking.outbound).departure));
  }
  if (next != none && random_->chance(0.8)) {
    latest = std::min(latest, scenario_->inbound[next].arrival - scenario_->hump_time(train));
  }
  switch (random_->below(draft_->earlier() == nullptr ? 5 : 7)) {
    case 0:
      return roll_in_from(train, dawn_of_time);
    case 1:
      return roll_in_by(train, latest);
    case 2:
      return !groups.empty() && roll_in_from(train, opening(scenario_->groups[groups[random_->below(count(groups))]]));
    case 3:
      return roll_in_from(train, between(earliest_roll_in(train), latest));
    case 4:
      return roll_in_by(train, between(now - 1h, now + 1h));
    default:
      return roll_in_from(train, draft_->earlier()->inbound[train].roll_in);
  }
}

bool HumpMoves::retime_car_of(int outbound_train) {
  const std::vector<int>& groups = scenario_->outbound[outbound_train].groups;
  const bool holds_back = random_->chance(0.5);
  int chosen = none;
  Time last = dawn_of_time;
  for (int seen = 0; const int index : groups) {
    const Group& group = scenario_->groups[index];
    if (group.inbound == none) continue;
    const Wait wait = draft_->mixing().wait(index);
    const Time roll_in = draft_->inbound(group.inbound).roll_in;
    const bool is_mixed = wait.from != wait.until;
    if (holds_back ? is_mixed && random_->below(++seen) == 0 : roll_in > last && random_->chance(0.8)) {
      chosen = index;
      last = roll_in;
    }
  }
  if (chosen == none) return false;
  const Group& group = scenario_->groups[chosen];
  if (!holds_back) return roll_in_from(group.inbound, between(earliest_roll_in(group.inbound) - 1h, last));
  const Pulls& pullbacks = draft_->mixing().pullbacks();
  const int next = pulls_by(pullbacks, last);
  const bool only_past_pullback = next < count(pullbacks) && random_->chance(0.3);
  return roll_in_from(group.inbound, only_past_pullback ? pullbacks[next].start : opening(group));
}

bool HumpMoves::pull_back_for(int outbound_train) {
  const DraftOutbound& state = draft_->outbound(outbound_train);
  if (scenario_->pullbacks || state.last_mixed == dawn_of_time) return false;
  const Outbound& train = scenario_->outbound[outbound_train];
  const int index = train.groups[random_->below(count(train.groups))];
  const Wait wait = draft_->mixing().wait(index);
  Time from = wait.from == wait.until ? state.free : std::max(wait.from + 1s, opening(scenario_->groups[index]));
  if (state.built.stranded()) from = state.built.stranded_from;
  from = std::max(from, draft_->window().from);
  const Time until = last_job_for(outbound_train, none, train.departure);
  if (wait.from != wait.until && draft_->window().holds(wait.until) && random_->chance(0.5)) {
    draft_->remove_pullback(wait.until);
  }
  const int choice = random_->below(3);
  if (choice == 0 || until <= from) return place(none, from, 1);
  return place(none, choice == 1 ? until : between(from, until), -1);
}

void HumpMoves::thin_idle_pullbacks(double share) {
  const Pulls& pullbacks = draft_->mixing().pullbacks();
  const int first = pulls_before(pullbacks, draft_->window().from);
  for (int pullback = pulls_before(pullbacks, draft_->window().until) - 1; pullback >= first; --pullback) {
    if (!draft_->mixing().is_made(pullback) && random_->chance(share))
      draft_->remove_pullback(pullbacks[pullback].start);
  }
  if (draft_->settle()) {
    draft_->keep();
  } else {
    draft_->undo();
  }
}

bool HumpMoves::change_pullback() {
  if (scenario_->pullbacks) return false;
  const Window window = draft_->window();
  const Pulls& pullbacks = draft_->mixing().pullbacks();
  const int first = pulls_before(pullbacks, window.from);
  const int end = pulls_before(pullbacks, window.until);
  const int choice = random_->below(8);
  if (choice == 0 || first >= end) {
    const Plan* earlier = draft_->earlier();
    const Time time = between(window.from, window.until);
    const int next = earlier == nullptr ? none : pulls_before(earlier->pullbacks, time);
    return place(none, next != none && next < count(earlier->pullbacks) ? earlier->pullbacks[next].start : time, 1);
  }
  const Time time = pullbacks[random_->between(first, end - 1)].start;
  draft_->remove_pullback(time);
  if (choice <= 2) return true;
  const Duration step = choice <= 5 ? 1h : 4h;
  return place(none, between(time - step, time + step), random_->chance(0.5) ? 1 : -1);
}

}  // namespace yardplan::formation
