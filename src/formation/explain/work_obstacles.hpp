// The obstacles that lie in tasks, engines and closures of work.
#pragma once

#include <vector>

#include "formation/explain/obstacle.hpp"
#include "formation/proofs/validity.hpp"

namespace yardplan::formation {

inline constexpr Validity work_obstacles_validity = as_relaxation;

/// Each rules out all plans with at most that delay: work that has no time at all, a train whose own work cannot be
/// done in time, or else a period in which an engine or the hump has more to do than it can.
[[nodiscard]] std::vector<Obstacle> work_obstacles(const Scenario& scenario, Duration most_delay);

}  // namespace yardplan::formation
