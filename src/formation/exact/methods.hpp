// The ways to allocate formation tracks. Each takes an allocation in which every job has a start and fits a track.
#pragma once

#include <limits>

#include "core/run.hpp"
#include "formation/exact/allocation.hpp"

namespace yardplan::formation {

/// What a method may make use of, to end sooner.
struct Aim {
  Assignment preferred;  ///< Empty, or the tracks of an earlier plan; `none` for a job that had none.
  bool any_will_do = false;
  unsigned most_rounds = std::numeric_limits<unsigned>::max();
};

[[nodiscard]] Allocated allocate_by_counting(const Allocation& allocation, const Aim& aim, Run& run);
/// Throws InputError if the model would not fit in memory.
[[nodiscard]] Allocated allocate_by_arcs(const Allocation& allocation, const Aim& aim, Run& run);
[[nodiscard]] Allocated allocate_by_sequences(const Allocation& allocation, const Aim& aim, Run& run);
[[nodiscard]] Allocated allocate_by_trackless_sequences(const Allocation& allocation, const Aim& aim, Run& run);
[[nodiscard]] Allocated allocate_directly(const Allocation& allocation, const Aim& aim, Run& run);
/// May end with no tracks, and its bound is that of the cheapest starts.
[[nodiscard]] Allocated allocate_by_cliques(const Allocation& allocation, const Aim& aim, Run& run);

}  // namespace yardplan::formation
