// Figures that describe a replayed plan.
#pragma once

#include <cstdint>
#include <vector>

#include "formation/replay.hpp"
#include "yardplan/results.hpp"

namespace yardplan::formation {

/// The objective.
[[nodiscard]] std::int64_t extra_roll_ins(const Scenario& scenario, const Replay& replayed);

[[nodiscard]] std::vector<Measure> measures(const Scenario& scenario, const Plan& plan, const Replay& replayed);

}  // namespace yardplan::formation
