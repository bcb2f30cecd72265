// The arc model (22)-(27) of Bohlin et al., "Optimized Shunting with Mixed-Usage Tracks": a 0/1 variable for each
// train, each train that it may follow and each track that both fit. The arcs' costs and loads take blocks into
// account. It has O(trains² × tracks) variables, and goes to the MIP solver as published.
#include <fmt/format.h>

#include <cmath>

#include "formation/allocation/counting.hpp"
#include "formation/allocation/placement_model.hpp"
#include "formation/allocation/track_search.hpp"
#include "formation/methods/methods.hpp"

namespace yardplan::formation {
namespace {

/// The solver needs some kilobytes for each.
constexpr int most_arcs = 3'000'000;

void add_track(const Allocation& allocation, int track, PlacementModel& placements) {
  mip::Model& model = placements.model();
  std::vector<mip::Term> opening;
  std::vector<std::vector<mip::Term>> balance(allocation.jobs.size());
  std::vector<int> earlier;
  for (int index = 0; index < count(allocation.jobs); ++index) {
    const Job& job = allocation.jobs[index];
    if (!job.fits(track)) continue;
    opening.push_back({placements.add_placement(index, 0, track), 1});  // After the virtual first train.
    balance[index].push_back(opening.back());
    for (const int before : earlier) {
      const int start = job.start_after(before);
      if (start == none) break;
      const int arc = placements.add_placement(index, start, track);
      balance[before].push_back({arc, -1});
      balance[index].push_back({arc, 1});
    }
    balance[index].push_back({model.add_variable(0), -1});  // Before the virtual last train.
    earlier.push_back(index);
    if (model.variable_count() > most_arcs) {
      throw InputError({.message = fmt::format("The arc model of this scenario has over {} variables.", most_arcs),
                        .remedy = "Use the default method, or plan fewer days."});
    }
  }
  model.rows.add(-mip::infinity, opening, 1);                        // (24)
  for (const int job : earlier) model.rows.add(0, balance[job], 0);  // (26)
}

/// For a run that ends before the solver has a plan. The solver does not get it, so that it stays a cross-check.
void offer_greedy_plan(const Allocation& allocation, const Run& run, Allocated& result) {
  Selection selection(allocation.jobs.size(), 0);
  if (!postpone_greedily(allocation, counting_requirements(allocation), selection)) return;
  TrackSearch search(allocation, selection, {}, run.seed());
  search.repair(run);
  result.offer(allocation, search.tracks());
}

}  // namespace

Allocated allocate_by_arcs(const Allocation& allocation, const Aim& /*aim*/, Run& run) {
  PlacementModel placements(allocation);
  for (int track = 0; track < allocation.tracks; ++track) add_track(allocation, track, placements);
  const auto report = [&](double best, std::int64_t bound) {
    if (best < mip::infinity) run.report_plan(std::round(best));
    run.report_bound(static_cast<double>(bound));
  };
  const auto to_tracks = [](const Selection& /*starts*/, const std::vector<int>& tracks) { return tracks; };
  // (23) and (25)
  Allocated result = std::move(placements).solve(mip::infinity, to_tracks, run, {.on_progress = report});
  if (!result.proven()) offer_greedy_plan(allocation, run, result);
  return result;
}

}  // namespace yardplan::formation
