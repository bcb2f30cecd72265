#include "transshipment/search/front.hpp"

namespace yardplan::transshipment {

void Front::offer(const Plan& plan, Score score) {
  if (!wants(score)) return;
  const Scenario& scenario = network_->scenario;
  std::erase_if(points_, [&](const Point& point) {
    return !scenario.pareto || (point.score.revisits >= score.revisits && point.score.splits >= score.splits);
  });
  points_.insert(
      std::ranges::find_if(points_, [&](const Point& point) { return point.score.revisits > score.revisits; }),
      {score, plan});
  for (int revisits = 0; revisits < count(most_splits_); ++revisits) {
    int& most = most_splits_[revisits];
    const Cost left = scenario.cost(score) - 1 - scenario.cost({revisits, 0});
    if (scenario.pareto) {
      if (revisits >= score.revisits) most = std::min(most, score.splits - 1);
    } else if (left < 0) {
      most = -1;
    } else if (scenario.split_weight > 0) {
      most = static_cast<int>(std::min<Cost>(most, left / scenario.split_weight));
    }
  }
}

void Front::merge(const Front& other) {
  for (const Point& point : other.points_) offer(point.plan, point.score);
}

const Front::Point& Front::cheapest() const {
  return *std::ranges::min_element(points_, {},
                                   [&](const Point& point) { return network_->scenario.cost(point.score); });
}

}  // namespace yardplan::transshipment
