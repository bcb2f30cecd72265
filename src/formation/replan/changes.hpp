// How a new plan differs from the earlier one.
#pragma once

#include "formation/replan/history.hpp"
#include "yardplan/results.hpp"

namespace yardplan::formation {

/// The plan's `changes` table.
[[nodiscard]] Table changes_table(const Scenario& scenario, const History& history, const Plan& plan);

/// The trains of the earlier plan that have another formation track.
[[nodiscard]] int moved_trains(const History& history, const Plan& plan);

[[nodiscard]] inline Measure change_count(const Table& changes) {
  return {"change_count", "changes from the earlier plan", static_cast<double>(changes.row_count())};
}

}  // namespace yardplan::formation
