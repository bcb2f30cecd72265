#include "transshipment/search/plain_bounds.hpp"

namespace yardplan::transshipment {

std::vector<int> best_partners(const Network& network, int train, int most) {
  const std::vector<Train>& trains = network.scenario.trains;
  std::vector<int> shared;
  for (int other = 0; other < network.trains; ++other) {
    const bool can_meet =
        trains[other].earliest <= trains[train].latest && trains[train].earliest <= trains[other].latest;
    if (can_meet) shared.push_back(network.shared_with(train)[other]);
  }
  std::vector<int> sums(most + 1);
  std::partial_sort_copy(shared.begin(), shared.end(), sums.begin() + 1, sums.end(), std::greater{});
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  return sums;
}

Score plain_bounds(const Network& network) {
  const Scenario& scenario = network.scenario;
  int twice_direct = 0;
  std::vector<bool> revisits(network.trains);
  for (int train = 0; train < network.trains; ++train)
    twice_direct += best_partners(network, train, scenario.tracks - 1).back();
  for (const Flow& flow : scenario.flows) {
    if (scenario.trains[flow.from].earliest > scenario.trains[flow.to].latest) revisits[flow.to] = true;
  }
  return {static_cast<int>(std::ranges::count(revisits, true)), network.containers - twice_direct / 2};
}

}  // namespace yardplan::transshipment
