// Finds the good schedules of one destination at given prices.
#pragma once

#include <optional>

#include "dispatch/search/graph.hpp"

namespace yardplan::dispatch {

struct Effort {
  int width;      ///< Stocks that are followed at each moment.
  int packings;   ///< Of those, with the same number of cars, once that fills a train.
  int most_arcs;  ///< In the graph that is kept.
  Saving margin;  ///< Schedules that are further from the best are not wanted.
};

struct Exploration {
  Graph graph;
  Saving best;  ///< In the graph.
  /// No schedule has a higher value than the first. None with a higher value than the second is missing from the graph,
  /// unless the graph has one with the same times and sizes.
  Saving most;
  Saving most_missing;
};

/// Nothing if the run ends first.
[[nodiscard]] std::optional<Exploration> explore(const Traffic& traffic, const Stream& stream, const Prices& prices,
                                                 const Effort& effort, const Run& run);

}  // namespace yardplan::dispatch
