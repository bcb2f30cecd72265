#include "formation/exact/placement_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace yardplan::formation {

PlacementModel::PlacementModel(const Allocation& allocation) : allocation_(&allocation) {}

int PlacementModel::add_placement(int job, int start, int place) {
  const int variable = model_.add_variable(static_cast<double>(allocation_->jobs[job].starts[start].cost));
  placements_.push_back({job, start, place, variable});
  return variable;
}

std::vector<int> PlacementModel::add_shared_rows(double most_times) {
  std::vector<std::vector<mip::Term>> of_job(allocation_->jobs.size());
  std::vector<std::vector<mip::Term>> of_pullback(allocation_->pullbacks());
  for (const Placement& placement : placements_) {
    const Job& job = allocation_->jobs[placement.job];
    of_job[placement.job].push_back({placement.variable, 1});
    for (int pullback = job.first_pullback; const Length mixed : job.starts[placement.start].mixed) {
      if (mixed > Length{}) of_pullback[pullback].push_back({placement.variable, mixed.metres()});
      ++pullback;
    }
  }
  for (const std::vector<mip::Term>& terms : of_job) model_.rows.add(1, terms, most_times);
  std::vector<int> weighed;
  for (int pullback = 0; pullback < count(of_pullback); ++pullback) {
    if (of_pullback[pullback].empty()) continue;
    model_.rows.add(-mip::infinity, of_pullback[pullback], allocation_->mixing_room[pullback].metres());
    weighed.push_back(pullback);
  }
  return weighed;
}

Allocated PlacementModel::solve(const ToTracks& to_tracks, const Run& run, const mip::IntegerOptions& options) && {
  for (Allocated result;;) {
    const mip::IntegerSolution solution = mip::solve_integer(model_, run, options);
    result.infeasible = solution.verdict == mip::Verdict::infeasible;
    result.bound = std::max(result.bound, solution.bound);
    if (!solution.values) return result;

    Selection starts(allocation_->jobs.size());
    std::vector<int> places(starts.size());
    for (const Placement& placement : placements_) {
      if ((*solution.values)[placement.variable] == 0) continue;
      starts[placement.job] = placement.start;
      places[placement.job] = placement.place;
    }
    if (result.offer(*allocation_, to_tracks({starts, places, *solution.values})) ||
        solution.verdict != mip::Verdict::optimal) {
      return result;
    }

    // Only the solver's tolerance made these starts fit in mixing, so one of them must be earlier.
    std::vector<mip::Term> earlier;
    for (const Placement& placement : placements_) {
      if (placement.start < starts[placement.job]) earlier.push_back({placement.variable, 1});
    }
    model_.rows.add(1, earlier, mip::infinity);
  }
}

std::function<void(double, std::int64_t)> progress_to(Run& run) {
  return [&run](double best, std::int64_t bound) {
    if (best < mip::infinity) run.report_plan(std::round(best));
    run.report_bound(static_cast<double>(bound));
  };
}

void limit_model_size(const char* model, int size, const char* unit) {
  constexpr int most = 3'000'000;
  if (size <= most) return;
  throw InputError({.message = fmt::format("The {} model of this scenario has over {} {}.", model, most, unit),
                    .remedy = "Use the default method, or plan fewer days."});
}

}  // namespace yardplan::formation
