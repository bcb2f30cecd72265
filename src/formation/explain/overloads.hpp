// Periods in which an engine, or the hump, has more to do than it can.
//
// Work that must lie wholly within a period cannot take longer than the period is open (energetic reasoning), and no
// more runs of one task fit into it than when each begins as soon as the last has ended.
#pragma once

#include <vector>

#include "formation/explain/obstacle.hpp"
#include "formation/proofs/leeway.hpp"

namespace yardplan::formation {

/// For the plans with at most that delay, of which `leeway` must be. The periods of one resource are apart.
[[nodiscard]] std::vector<Obstacle> overloads(const Scenario& scenario, const Leeway& leeway, Duration most_delay);

}  // namespace yardplan::formation
