#include "formation/exact/flow_model.hpp"

#include "formation/exact/placement_model.hpp"
#include "formation/exact/track_kinds.hpp"

namespace yardplan::formation {

Allocated solve_flow_model(const Allocation& allocation, const Assignment& known, const Run& run) {
  const TrackKinds kinds(allocation);
  const int jobs = count(allocation.jobs);
  const std::optional<Selection> known_starts = known.empty() ? std::nullopt : starts_on(allocation, known);
  PlacementModel placements(allocation);
  mip::IntegerOptions options;
  for (int kind = 0; kind < kinds.size(); ++kind) {
    // What flows out of each node less what flows in. Node b lies between moments b - 1 and b.
    std::vector<std::vector<mip::Term>> balance(jobs + 1);
    std::vector<int> known_taken(jobs + 1, 0);
    for (int index = 0; index < jobs; ++index) {
      const Job& job = allocation.jobs[index];
      if (kind < kinds.first_for(job) || kind >= kinds.end_for(job)) continue;
      for (int start = 0; start < count(job.starts); ++start) {
        const int variable = placements.add_placement(index, start, kind);
        balance[job.starts[start].first].push_back({variable, 1});
        balance[index + 1].push_back({variable, -1});
        const bool is_known = known_starts && (*known_starts)[index] == start && kinds.kind_of(known[index]) == kind;
        options.start.push_back(is_known ? 1 : 0);
        known_taken[job.starts[start].first] += options.start.back();
        known_taken[index + 1] -= options.start.back();
      }
    }
    for (int node = 0, known_free = kinds.tracks_in(kind); node < jobs; ++node) {
      const int stays_free = placements.model().add_variable(0, kinds.tracks_in(kind));
      options.start.push_back(known_free -= known_taken[node]);
      balance[node].push_back({stays_free, 1});
      balance[node + 1].push_back({stays_free, -1});
      const double supply = node == 0 ? kinds.tracks_in(kind) : 0;
      placements.model().rows.add(supply, balance[node], supply);
    }
  }
  if (!known_starts) options.start.clear();
  placements.add_shared_rows(1);
  const auto to_tracks = [&](const PlacementModel::Solution& solution) {
    return kinds.tracks_for(allocation, solution.starts, solution.places);
  };
  return std::move(placements).solve(to_tracks, run, options);
}

}  // namespace yardplan::formation
