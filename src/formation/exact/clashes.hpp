// Proofs that jobs cannot share the tracks with their selected starts.
//
// A proof is a bid for each of some jobs, such that the bids add up to more than the tracks could collect with the
// best sequence on each. The fewer jobs and the smaller the numbers, the more selections its requirement rules out.
#pragma once

#include <vector>

#include "core/random.hpp"
#include "core/run.hpp"
#include "formation/exact/track_prices.hpp"

namespace yardplan::formation {

/// Each job with only its selected start, at no cost.
[[nodiscard]] Allocation with_only(const Allocation& allocation, const Selection& selection);

/// The duals, from 0 to 1 per job, of the LP that fits as many jobs as it can. The jobs have one start each. The
/// simplex method finds duals in small numbers, but is only quick up to some thousand pairs of job and kind.
[[nodiscard]] std::vector<double> clash_weights(const Allocation& fixed, const TrackKinds& kinds, const Run& run);

/// The requirements of a few proofs made from the weights; none if the weights prove nothing.
[[nodiscard]] std::vector<Requirement> requirements_from(const std::vector<double>& weights, const Selection& selection,
                                                         TrackPrices& prices, Random& random, const Run& run);

}  // namespace yardplan::formation
