// One destination at given prices, with groups that may be split. This limits what whole groups can do too.
#pragma once

#include <vector>

#include "dispatch/search/prices.hpp"

namespace yardplan::dispatch {

/// How many waiting cars are listed. Each `period` cars beyond that add the profit of the best full train.
struct Backlog {
  int most_listed;
  int period;
};

/// With this, no value is too low.
[[nodiscard]] Backlog safe_backlog(const Stream& stream);

/// A dynamic programme over the moment and the number of cars that wait.
class LooseCars {
 public:
  LooseCars(const Traffic& traffic, const Stream& stream, const Prices& prices, Backlog backlog);

  /// The most that is still to be had at a moment whose cars are in.
  [[nodiscard]] Saving value(int moment, int cars) const {
    if (cars <= most_listed_) return values_[rows_[moment] + cars];
    const int trains = (cars - most_listed_ + period_ - 1) / period_;
    return values_[rows_[moment] + cars - trains * period_] + trains * best_train_[moment].first;
  }

  /// From the start. Adds the trains of a best schedule, by moment.
  [[nodiscard]] Saving best(std::span<int> trains) const;

 private:
  void fill_row(int moment, int size, std::vector<Saving>& suffixes);

  const Traffic* traffic_;
  const Stream* stream_;
  const Prices* prices_;
  int most_listed_;
  int period_;
  std::vector<int> arriving_;                       ///< By moment.
  std::vector<std::pair<Saving, int>> best_train_;  ///< From each moment on, a full train's best profit and its moment.
  std::vector<std::size_t> rows_;
  std::vector<Saving> values_;
};

/// Prices that are good for split groups, and their bound.
[[nodiscard]] PricedBound price_loose_cars(const Traffic& traffic, const Run& run);

}  // namespace yardplan::dispatch
