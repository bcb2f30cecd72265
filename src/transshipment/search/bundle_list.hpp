// The bundles that a plan with few split moves can have, for at most 64 trains.
//
// A plan's split moves are the pricing's bound, plus each bundle's loss, plus the best surplus for each empty slot.
#pragma once

#include <optional>
#include <vector>

#include "transshipment/search/train_prices.hpp"

namespace yardplan::transshipment {

struct Bundle {
  Bits trains;
  double loss;
};

struct BundleList {
  /// Covers the rounding of losses.
  static constexpr double tolerance = 1e-6;

  double fewest_splits;
  double loss_of_empty_slot;
  int most_splits;              ///< It has every bundle of a plan with up to so many.
  std::vector<Bundle> bundles;  ///< By rising loss.

  [[nodiscard]] double loss_allowed(int splits) const { return splits - fewest_splits + tolerance; }
};

/// For plans with up to `most_splits`, or fewer if there would be too many bundles. Nothing if the budget ends first.
[[nodiscard]] std::optional<BundleList> list_bundles(SetSearch& sets, const Pricing& pricing, int most_splits,
                                                     Budget& budget);

}  // namespace yardplan::transshipment
