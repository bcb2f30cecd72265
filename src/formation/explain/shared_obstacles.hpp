// The obstacles that trains make for each other, in a scenario whose times are all given.
#pragma once

#include <vector>

#include "formation/exact/from_schedule.hpp"
#include "formation/explain/obstacle.hpp"

namespace yardplan::formation {

/// Pins that clash, cars that overfill mixing whatever the tracks, or the first time that there are too many trains.
/// Every job must have a start and fit a track.
[[nodiscard]] std::vector<Obstacle> shared_obstacles(const Scenario& scenario, const YardAllocation& yard);

}  // namespace yardplan::formation
