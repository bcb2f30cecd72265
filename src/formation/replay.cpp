#include "formation/replay.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace yardplan::formation {
namespace {

std::vector<int> predecessors(const Scenario& scenario, const Plan& plan) {
  std::vector<int> predecessor(plan.outbound.size(), none);
  std::vector<int> last_on(scenario.tracks.size(), none);
  for (const int train : roll_out_order(scenario, plan)) {
    const int track = plan.outbound[train].track;
    if (track != none) predecessor[train] = std::exchange(last_on[track], train);
  }
  return predecessor;
}

class Bowl {
 public:
  Bowl(const Scenario& scenario, const Plan& plan)
      : scenario_(&scenario),
        plan_(&plan),
        on_track_(scenario.groups.size(), false),
        first_missing_(scenario.outbound.size(), 0) {
    replay_.predecessor = predecessors(scenario, plan);
  }

  Replay run() && {
    const std::vector<int> arriving = order_by(count(scenario_->groups), [&](int group) { return roll_in(group); });
    for_each_cut(arriving, [&](std::span<const int> cut) {
      const Time time = roll_in(cut.front());
      while (pulled_ < count(plan_->pullbacks) && plan_->pullbacks[pulled_] <= time) pull_back();
      const Length before = mixed_length_;
      roll(cut, time, none);
      if (mixed_length_ > before) replay_.mixing.push_back({time, mixed_length_});
    });
    while (pulled_ < count(plan_->pullbacks)) pull_back();
    return std::move(replay_);
  }

 private:
  [[nodiscard]] Time roll_in(int group) const { return plan_->inbound[scenario_->groups[group].inbound].roll_in; }
  [[nodiscard]] Time roll_out(int train) const { return plan_->outbound[train].roll_out; }

  /// Trains that roll in at the same second have no known order, so they make one cut.
  template <class Visit>
  void for_each_cut(std::span<const int> groups, Visit visit) const {
    while (!groups.empty()) {
      const auto end = std::ranges::find_if(groups, [&](int group) { return roll_in(group) != roll_in(groups[0]); });
      visit(std::span(groups.begin(), end));
      groups = {end, groups.end()};
    }
  }

  void pull_back() {
    const int pullback = pulled_++;
    const Time time = plan_->pullbacks[pullback];
    std::vector<int> pulled = std::exchange(mixed_, {});
    mixed_length_ = {};
    std::erase_if(pulled, [&](int group) { return roll_out(scenario_->groups[group].outbound) < time; });
    for_each_cut(pulled, [&](std::span<const int> cut) { roll(cut, time, pullback); });
  }

  [[nodiscard]] bool may_join_train(const Group& group, Time time) const {
    const int before = replay_.predecessor[group.outbound];
    const bool track_is_free = before == none || roll_out(before) <= time;
    const int lowest_missing = scenario_->outbound[group.outbound].groups[first_missing_[group.outbound]];
    return track_is_free && time <= roll_out(group.outbound) && group.block == scenario_->groups[lowest_missing].block;
  }

  void roll(std::span<const int> cut, Time time, int pullback) {
    for (const int group : cut) {
      on_track_[group] = may_join_train(scenario_->groups[group], time);
      replay_.passages.push_back({time, group, pullback, !on_track_[group]});
      if (on_track_[group]) continue;
      mixed_.push_back(group);
      mixed_length_ += scenario_->groups[group].length;
    }
    // Only now, since a block that is completed within a cut does not open the next one for that cut.
    for (const int group : cut) {
      const int train = scenario_->groups[group].outbound;
      const std::vector<int>& wanted = scenario_->outbound[train].groups;
      int& first = first_missing_[train];
      while (first < count(wanted) && on_track_[wanted[first]]) ++first;
    }
  }

  const Scenario* scenario_;
  const Plan* plan_;
  std::vector<bool> on_track_;
  std::vector<int> first_missing_;  // For each train, a position in its groups.
  std::vector<int> mixed_;
  Length mixed_length_;
  int pulled_ = 0;
  Replay replay_;
};

}  // namespace

Replay replay(const Scenario& scenario, const Plan& plan) { return Bowl(scenario, plan).run(); }

}  // namespace yardplan::formation
