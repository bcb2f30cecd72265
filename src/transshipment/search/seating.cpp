#include "transshipment/search/seating.hpp"

#include <utility>

namespace yardplan::transshipment {

Seating::Seating(const Network& network, Plan plan)
    : network_(&network),
      plan_(std::move(plan)),
      score_{network.trains, score_of(network.scenario, plan_).splits},
      members_(network.scenario.slots),
      shared_(static_cast<std::size_t>(network.scenario.slots) * network.trains),
      later_(network.scenario.slots + 1, network.trains),
      awaiting_(2, network.trains) {
  for (int train = 0; train < network.trains; ++train) {
    members_[plan_[train]].push_back(train);
    for (int row = 0; row <= plan_[train]; ++row) later_.flip(row, train);
    for (int other = 0; other < network.trains; ++other)
      shared(other, plan_[train]) += network.shared_with(train)[other];
  }
  for (int train = 0; train < network.trains; ++train) recount(train);
}

void Seating::recount(int train) {
  int awaited = 0;
  for (int word = 0; word < later_.words(); ++word)
    awaited += std::popcount(network_->senders[train][word] & later_[plan_[train] + 1][word]);
  if (awaiting_.has(0, train) != (awaited == 0)) {
    awaiting_.flip(0, train);
    score_.revisits += awaited == 0 ? -1 : 1;
  }
  if (awaiting_.has(1, train) != (awaited == 1)) awaiting_.flip(1, train);
}

int Seating::more_splits(int train, int slot, int other) const {
  const int from = plan_[train];
  const int change = shared(train, from) - shared(train, slot);
  if (other == none) return change;
  return change + shared(other, slot) - shared(other, from) + 2 * network_->shared_with(train)[other];
}

int Seating::more_revisits(int train, int slot, int other) const {
  const int first = std::min(plan_[train], slot);
  const int last = std::max(plan_[train], slot);
  const auto [goes_later, goes_earlier] = slot == last ? std::pair(train, other) : std::pair(other, train);
  int change = 0;
  Bits later_awaits = 0;
  Bits earlier_awaits = 0;
  for (int word = 0; word < later_.words(); ++word) {
    const Bits mover = goes_later != none && goes_later / trains_per_word == word ? bit(goes_later) : 0;
    const Bits passed = later_[first][word] & ~later_[last][word] & ~mover;
    Bits fed = 0;
    if (goes_later != none) {
      fed = network_->receivers[goes_later][word];
      change += std::popcount(passed & fed & awaiting_[0][word]);
      later_awaits |= network_->senders[goes_later][word] & later_[last + 1][word];
    }
    if (goes_earlier != none) {
      change -= std::popcount(passed & ~fed & network_->receivers[goes_earlier][word] & awaiting_[1][word]);
      earlier_awaits |= network_->senders[goes_earlier][word] & (later_[first + 1][word] | mover);
    }
  }
  if (goes_later != none && later_awaits == 0 && !awaiting_.has(0, goes_later)) --change;
  if (goes_earlier != none && earlier_awaits != 0 && awaiting_.has(0, goes_earlier)) ++change;
  return change;
}

void Seating::move(int train, int slot) {
  score_.splits += more_splits(train, slot, none);
  const int from = std::exchange(plan_[train], slot);
  std::erase(members_[from], train);
  members_[slot].push_back(train);
  const std::span<const int> with = network_->shared_with(train);
  const std::span<int> left = std::span(shared_).subspan(static_cast<std::size_t>(from) * with.size(), with.size());
  const std::span<int> joined = std::span(shared_).subspan(static_cast<std::size_t>(slot) * with.size(), with.size());
  for (std::size_t other = 0; other < with.size(); ++other) {
    left[other] -= with[other];
    joined[other] += with[other];
  }
  const auto [first, last] = std::minmax(from, slot);
  for (int row = first + 1; row <= last; ++row) later_.flip(row, train);
  recount(train);
  for (int word = 0; word < later_.words(); ++word) {
    for_each_train(network_->receivers[train][word] & later_[first][word] & ~later_[last][word],
                   [&](int other) { recount(word * trains_per_word + other); });
  }
}

}  // namespace yardplan::transshipment
