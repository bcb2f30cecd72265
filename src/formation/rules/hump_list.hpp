// The hump's jobs while a schedule is built up one job at a time.
#pragma once

#include <vector>

#include "formation/model/plan.hpp"
#include "formation/rules/timelines.hpp"

namespace yardplan::formation {

/// A train of `none` stands for a pull-back.
class HumpList {
 public:
  /// With the jobs that the scenario gives.
  explicit HumpList(const Scenario& scenario);

  /// The first time from `from` on at which the job can start. If a closure leaves none, that closure is passed over.
  [[nodiscard]] Time first_gap(int train, Time from) const;
  /// Adds the job at that time, and returns it.
  Time add(int train, Time from);
  /// The same for a pull-back, but roll-ins that are chosen make way for it, as long as they stay by their `latest`.
  Time add_pullback(Time time, const std::vector<Time>& latest);
  void remove(int train, Time start) { timelines_.cancel(Operation::on_hump(*scenario_, train), start); }
  /// Sets the plan's roll-ins and pull-backs.
  void enter(Plan& plan) const;

 private:
  const Scenario* scenario_;
  Timelines timelines_;
};

}  // namespace yardplan::formation
