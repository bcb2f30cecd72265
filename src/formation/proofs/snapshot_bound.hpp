// A bound from the yard as it must stand at a few busy moments, whatever the times.
//
// At such a moment each inbound train that has come either waits on an arrival track or has rolled in. Each outbound
// train with cars in the bowl has a formation track, is complete on a departure track, or has those cars in mixing,
// and a mixed car costs at least one extra roll-in. Tracks are counted by length. That is a 0/1 programme, and leaving
// moments out only relaxes it.
#pragma once

#include "core/run.hpp"
#include "formation/proofs/sorting_bound.hpp"

namespace yardplan::formation {

inline constexpr Validity snapshot_bound_validity = as_relaxation;

/// What the groups cost that `sorting` has not counted. The moments are taken from where `known`, a valid plan, has
/// such groups in mixing. If the run must stop, the bound is what has been proven by then.
[[nodiscard]] Cost snapshot_bound(const Scenario& scenario, const Leeway& leeway, const SortingBound& sorting,
                                  const Plan& known, const Run& run);

}  // namespace yardplan::formation
