// How a new plan differs from the earlier one.
#pragma once

#include "formation/replan/history.hpp"

namespace yardplan::formation {

/// The plan's `changes` table.
[[nodiscard]] Table changes_table(const Scenario& scenario, const History& history, const Plan& plan);

/// The trains of the earlier plan that have another formation track.
[[nodiscard]] int moved_trains(const History& history, const Plan& plan);

}  // namespace yardplan::formation
