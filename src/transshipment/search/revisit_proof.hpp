// Raises the revisits that a plan needs to improve the front: by bounds, and then by trying the plans with that many.
#pragma once

#include <optional>

#include "transshipment/search/bundle_list.hpp"
#include "transshipment/search/front.hpp"
#include "transshipment/search/spared.hpp"

namespace yardplan::transshipment {

class RevisitProof {
 public:
  explicit RevisitProof(const Network& network) : network_(&network) {}

  /// Returns the new floor of revisits. `list` may be null.
  int advance(Score floor, const BundleList* list, Front& front, Budget& budget);

 private:
  const Network* network_;
  std::optional<int> knots_;
  int last_trains_ = 1;
  std::optional<SparedTrains> spared_;
};

}  // namespace yardplan::transshipment
