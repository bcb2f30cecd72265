// Raises the split moves that a plan needs to improve the front: by prices, and then by trying the bundlings in turn.
#pragma once

#include <memory>
#include <optional>

#include "transshipment/search/bundle_list.hpp"
#include "transshipment/search/front.hpp"

namespace yardplan::transshipment {

class SplitProof {
 public:
  SplitProof(const Network& network, const Run& run) : network_(&network), run_(&run) {}

  /// Returns the new floor of split moves.
  int advance(Score floor, Front& front, Budget& budget);
  /// Null until the bundles are listed.
  [[nodiscard]] std::shared_ptr<const BundleList> listed() const { return listed_; }

 private:
  /// Returns the prices once they are for whole bundles and at their best.
  TrainPrices* price(Score& floor, Budget& budget);

  const Network* network_;
  const Run* run_;
  std::unique_ptr<TrainPrices> prices_;
  bool is_priced_ = false;
  std::shared_ptr<const BundleList> listed_;
  int step_ = 1;
};

}  // namespace yardplan::transshipment
