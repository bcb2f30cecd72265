// The ways to allocate formation tracks. Each takes an allocation in which every job has a start and fits a track.
#pragma once

#include "core/run.hpp"
#include "formation/allocation/allocation.hpp"

namespace yardplan::formation {

[[nodiscard]] Allocated allocate_by_counting(const Allocation& allocation, Run& run);
/// Throws InputError if the model would not fit in memory.
[[nodiscard]] Allocated allocate_by_arcs(const Allocation& allocation, Run& run);

}  // namespace yardplan::formation
