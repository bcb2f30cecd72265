// Bounds from the yard as it must stand at a few busy moments; snapshot_model.hpp has the programme.
#pragma once

#include "core/run.hpp"
#include "formation/proofs/sorting_bound.hpp"

namespace yardplan::formation {

/// What the groups cost that `sorting` has not counted. The moments are taken from where `known`, a valid plan, has
/// such groups in mixing. If the run must stop, the bound is what has been proven by then.
[[nodiscard]] Cost snapshot_bound(const Scenario& scenario, const Leeway& leeway, const SortingBound& sorting,
                                  const Plan& known, const Run& run);

/// On the formation tracks of the plans with at most that delay, of which there must be one.
[[nodiscard]] Cost snapshot_track_bound(const Scenario& scenario, Duration most_delay, const Run& run);

}  // namespace yardplan::formation
