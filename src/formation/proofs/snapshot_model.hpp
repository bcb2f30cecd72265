// The yard as it must stand at some moments, whatever the times, as a 0/1 programme.
//
// At such a moment each inbound train that has come either waits on an arrival track or has rolled in. Each outbound
// train with cars in the bowl has a formation track, is complete on a departure track, or has those cars in mixing.
// Tracks are counted by length. Leaving moments out only relaxes it.
#pragma once

#include <span>
#include <vector>

#include "formation/proofs/leeway.hpp"
#include "mip/model.hpp"

namespace yardplan::formation {

inline constexpr Validity snapshot_validity = as_relaxation;

/// A moment is the last second before its time, and they must be in order. A mixed car costs one extra roll-in, if
/// `is_charged` marks its group.
[[nodiscard]] mip::Model roll_ins_at(const Scenario& scenario, const Leeway& leeway, std::span<const Time> moments,
                                     std::vector<bool> is_charged);

/// Each formation track in use at that moment costs one, and the mixed cars fit the mixing tracks.
[[nodiscard]] mip::Model tracks_at(const Scenario& scenario, const Leeway& leeway, Time moment);

}  // namespace yardplan::formation
