// The linear programme that covers the trains with sets, by column generation. Its prices limit the direct moves: a
// plan has at most the trains' prices, and for each set that fits the slots the best surplus of any set.
#pragma once

#include <set>
#include <vector>

#include "mip/solver.hpp"
#include "transshipment/search/set_search.hpp"

namespace yardplan::transshipment {

struct Pricing {
  std::vector<double> prices;
  double best_surplus = 0;
  double fewest_splits = -mip::infinity;
};

class TrainPrices {
 public:
  TrainPrices(const Network& network, int set_size, const Run& run);

  /// Returns whether the programme is solved.
  bool advance(Budget& budget);
  /// The best that is proven.
  [[nodiscard]] const Pricing& pricing() const { return pricing_; }
  [[nodiscard]] SetSearch& sets() { return sets_; }

 private:
  /// Returns whether it was new and worth adding.
  bool add(std::vector<int> set);

  const Network* network_;
  SetSearch sets_;
  double sets_per_plan_;
  mip::Model model_;  ///< The dual: a price for each train, and last the surplus.
  mip::Lp lp_;
  std::set<std::vector<int>> known_;
  std::vector<double> values_;
  Pricing pricing_;
};

}  // namespace yardplan::transshipment
