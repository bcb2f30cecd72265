// Plans a scenario that leaves times open.
#pragma once

#include "core/run.hpp"
#include "formation/attempt.hpp"

namespace yardplan::formation {

/// By the scenario's hump_schedule. The bounds speak of all schedules. It never finds a scenario infeasible, and takes
/// one that has no plain obstacle.
[[nodiscard]] Attempt choose_times(const Scenario& scenario, const Request& request, Run& run);

}  // namespace yardplan::formation
