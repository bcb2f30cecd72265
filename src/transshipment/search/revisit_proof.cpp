#include "transshipment/search/revisit_proof.hpp"

#include "transshipment/search/knots.hpp"
#include "transshipment/search/slot_search.hpp"

namespace yardplan::transshipment {

int RevisitProof::advance(Score floor, const BundleList* list, Front& front, Budget& budget) {
  if (Budget own = budget; !knots_) knots_ = count_knots(*network_, own);
  floor.revisits = std::max(floor.revisits, knots_.value_or(0));
  // More last trains than this only subtract what they add.
  const int most_last = std::min(network_->trains, 2 * network_->scenario.tracks);
  for (Budget own = budget; last_trains_ <= most_last; ++last_trains_) {
    const std::optional<int> revisits = revisits_by_last_trains(*network_, last_trains_, own);
    if (!revisits) break;
    floor.revisits = std::max(floor.revisits, *revisits);
  }
  if (!spared_) spared_ = SparedTrains::of(*network_, budget);
  const SlotSearch::MostSpared most_spared = [&](Bits trains) {
    return spared_ ? spared_->most(trains, budget) : std::popcount(trains);
  };
  if (spared_) floor.revisits = std::max(floor.revisits, network_->trains - most_spared(network_->all()));
  if (list == nullptr) return floor.revisits;

  SlotSearch search(*network_, *list, front, budget);
  while (front.wants(floor) && search.run(list->bundles, 0, floor.revisits, most_spared)) {
    // A list that is too short may still lead to a plan after which it is long enough.
    if (front.most_splits(floor.revisits) > list->most_splits) break;
    ++floor.revisits;
  }
  return floor.revisits;
}

}  // namespace yardplan::transshipment
