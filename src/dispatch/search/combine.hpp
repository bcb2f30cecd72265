// Picks one path from each destination's graph so that the locomotives suffice.
#pragma once

#include <optional>

#include "dispatch/search/graph.hpp"

namespace yardplan::dispatch {

struct Combination {
  Schedule schedule;  ///< The best that was found; empty if none saves what was asked for.
  /// No combination that was passed over for want of room saves more.
  Saving most_dropped = impossible;
};

/// Looks for a saving of at least `wanted`. Nothing if the run ends first.
[[nodiscard]] std::optional<Combination> combine(const Traffic& traffic, std::span<const Graph> graphs,
                                                 const Prices& prices, Saving wanted, int width, const Run& run);

}  // namespace yardplan::dispatch
