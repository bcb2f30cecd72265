#include "formation/papers/sequences/pricing.hpp"

#include <limits>

namespace yardplan::formation {

Priced best_sequence(const Allocation& allocation, const Decisions& decisions, const Prices& prices, int track) {
  struct Path {
    int job;
    double gain;
    int previous;  ///< In `paths`.
  };
  std::vector<Path> paths{{none, 0, none}};  // The best that ends with each job, after the virtual first train.
  for (int index = 0; index < count(allocation.jobs); ++index) {
    const Job& job = allocation.jobs[index];
    if (!job.fits(track)) continue;
    Path best{index, -std::numeric_limits<double>::infinity(), none};
    for (int start = 0, path = 0; start < count(job.starts); ++start) {
      const double weight = prices.rewards[index] - job.priced(start, prices.tolls);  // (21)
      for (; path < count(paths) && paths[path].job < job.starts[start].first; ++path) {
        const double gain = paths[path].gain + weight;
        if (gain > best.gain && decisions.allows(track, paths[path].job, index)) best = {index, gain, path};
      }
    }
    if (best.previous != none) paths.push_back(best);
  }

  int last = 0;
  for (int path = 1; path < count(paths); ++path) {
    if (paths[path].gain > paths[last].gain && decisions.allows(track, paths[path].job, none)) last = path;
  }
  Priced priced{{track}, paths[last].gain};
  for (; last != 0; last = paths[last].previous) priced.sequence.jobs.push_back(paths[last].job);
  std::ranges::reverse(priced.sequence.jobs);
  return priced;
}

}  // namespace yardplan::formation
