// The plain reasons why a scenario has no plan, in a planner's words. Each is a proof.
#pragma once

#include <string>
#include <vector>

#include "formation/allocation/from_schedule.hpp"

namespace yardplan::formation {

/// Given times that clash, trains that fit no track or cannot be built in time, clashing pins, blocks that overfill
/// mixing by themselves, and too many trains at once. If there is none, every job has a start and fits a track.
[[nodiscard]] std::vector<std::string> formation_obstacles(const Scenario& scenario, const Plan& schedule,
                                                           const YardAllocation& yard);

/// Why no method can allocate the formation tracks, once that is proven and overfilling starts are dropped.
[[nodiscard]] std::string mixing_or_sharing_obstacle(const Scenario& scenario, const Plan& schedule,
                                                     const YardAllocation& yard);

/// Why the trains cannot be parked on the role's tracks, once that is proven.
[[nodiscard]] std::string parking_obstacle(const Scenario& scenario, const Plan& schedule, const YardAllocation& yard,
                                           Role role);

}  // namespace yardplan::formation
