// The arc model (22)-(27) of Bohlin et al., "Optimized Shunting with Mixed-Usage Tracks": a 0/1 variable for each
// train, each train that it may follow and each track that both fit. The arcs' costs and loads take blocks into
// account. It has O(trains² × tracks) variables.
#pragma once

#include <vector>

#include "formation/exact/placement_model.hpp"

namespace yardplan::formation {

/// On the track, job `after` follows job `before`. `none` is the virtual first or last train.
struct Arc {
  int before;
  int after;
  int track;
};

/// Its rows are, for each track, (24) and then (26) for each job that fits; then (23) for each job; then (25).
struct ArcModel {
  /// Throws InputError if it would be very large.
  explicit ArcModel(const Allocation& allocation);

  PlacementModel placements;
  std::vector<Arc> arcs;     ///< By variable.
  std::vector<int> weighed;  ///< The pull-backs of (25).
};

}  // namespace yardplan::formation
