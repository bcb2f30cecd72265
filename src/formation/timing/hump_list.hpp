// The hump's jobs while a schedule is built up one job at a time.
#pragma once

#include <vector>

#include "formation/timing/draft.hpp"

namespace yardplan::formation {

class HumpList {
 public:
  /// With the jobs that the scenario gives.
  explicit HumpList(const Scenario& scenario);

  /// Adds the job at the first time from its start at which the hump is free, and returns that time.
  Time add(HumpJob job);
  /// The same for a pull-back, but roll-ins that are chosen make way for it, as long as they stay by their `latest`.
  Time add_pullback(Time time, const std::vector<Time>& latest);
  [[nodiscard]] Time first_gap(HumpJob job) const;
  /// Sets the plan's roll-ins and pull-backs.
  void enter(Plan& plan) const;

 private:
  [[nodiscard]] Time end_of(const HumpJob& job) const {
    return job.start + (job.train == none ? scenario_->pullback_time : scenario_->rollin_time);
  }
  /// The first job that ends after that time.
  [[nodiscard]] int first_after(Time time) const;
  void insert(HumpJob job);

  const Scenario* scenario_;
  std::vector<HumpJob> jobs_;
};

}  // namespace yardplan::formation
