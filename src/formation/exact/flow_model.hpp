// An exact model: each kind of track is a flow of free time, which jobs take up from a start to their leaving.
#pragma once

#include "core/run.hpp"
#include "formation/exact/allocation.hpp"

namespace yardplan::formation {

/// The last resort, as the MIP solver needs seconds for a few days. `known` is a valid assignment, or empty.
[[nodiscard]] Allocated solve_flow_model(const Allocation& allocation, const Assignment& known, const Run& run);

}  // namespace yardplan::formation
