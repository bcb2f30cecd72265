#include "cp/linear.hpp"

#include <algorithm>

namespace yardplan::cp {

std::vector<Propagator::Interest> Linear::interests() const {
  std::vector<Interest> all;
  for (const auto& [term, weight] : sum_) all.push_back({term.view, count(all)});
  return all;
}

bool Linear::propagate(Trail& trail, int self) {
  Value slack = most_;
  for (const auto& [term, weight] : sum_) slack -= weight * trail.lower(term);
  for (int item = 0; item < count(sum_); ++item) {
    const auto& [term, weight] = sum_[item];
    const Value more = (slack < 0 ? slack - weight + 1 : slack) / weight;
    if (!trail.raise(at_most(term, trail.lower(term) + more), {Reason::Kind::propagator, self, item})) return false;
  }
  return true;
}

void Linear::explain(const Trail& trail, Literal literal, const Reason& reason, int step,
                     std::vector<Literal>& causes) const {
  // By how much the others could be lower, and still leave the term no room to break the literal.
  const auto& [limited, its_weight] = sum_[reason.item];
  Value excess = its_weight * ((!literal).bound + limited.offset) - most_ - 1;
  for (int item = 0; item < count(sum_); ++item) {
    if (item != reason.item) excess += sum_[item].second * trail.lower_before(sum_[item].first, step);
  }
  const int first_decision = trail.start_of(1);
  for (int item = 0; item < count(sum_); ++item) {
    if (item == reason.item) continue;
    const auto& [term, weight] = sum_[item];
    const Value lower = trail.lower_before(term, step);
    const Value risen = lower - trail.lower_before(term, first_decision);
    const Value spared = std::min(risen, excess / weight);
    excess -= spared * weight;
    if (spared < risen) causes.push_back(at_least(term, lower - spared));
  }
}

}  // namespace yardplan::cp
