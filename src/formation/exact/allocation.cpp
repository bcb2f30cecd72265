#include "formation/exact/allocation.hpp"

#include <utility>

namespace yardplan::formation {

MixingLoad::MixingLoad(const Allocation& allocation, const Selection& selection)
    : allocation_(&allocation), load_(allocation.pullbacks()) {
  for (int job = 0; job < count(selection); ++job) add(allocation.jobs[job], selection[job], 1);
}

void MixingLoad::change(int job, int from_start, int to_start) {
  if (from_start == to_start) return;
  add(allocation_->jobs[job], from_start, -1);
  add(allocation_->jobs[job], to_start, 1);
}

bool MixingLoad::has_room(int job, int from_start, int to_start) {
  change(job, from_start, to_start);
  const bool fits = !overflows();
  change(job, to_start, from_start);
  return fits;
}

void MixingLoad::add(const Job& job, int start, std::int64_t sign) {
  int pullback = job.first_pullback;
  for (const Length mixed : job.starts[start].mixed) {
    overflowing_ -= overflows(pullback) ? 1 : 0;
    load_[pullback].units += sign * mixed.units;
    overflowing_ += overflows(pullback) ? 1 : 0;
    ++pullback;
  }
}

void drop_overfilling_starts(Allocation& allocation) {
  MixingLoad load(allocation, Selection(allocation.jobs.size(), 0));
  for (int job = 0; job < count(allocation.jobs); ++job) {
    std::vector<Start>& starts = allocation.jobs[job].starts;
    while (count(starts) > 1 && !load.has_room(job, 0, count(starts) - 1)) starts.pop_back();
  }
}

std::optional<Selection> starts_on(const Allocation& allocation, const Assignment& tracks) {
  std::vector<int> last_on(allocation.tracks, none);
  Selection selection;
  for (int job = 0; job < count(tracks); ++job) {
    selection.push_back(allocation.jobs[job].start_after(std::exchange(last_on[tracks[job]], job)));
    if (selection.back() == none) return std::nullopt;
  }
  return selection;
}

std::optional<Cost> cost_of(const Allocation& allocation, const Assignment& tracks) {
  for (int job = 0; job < count(tracks); ++job) {
    if (!allocation.jobs[job].fits(tracks[job])) return std::nullopt;
  }
  const auto selection = starts_on(allocation, tracks);
  if (!selection || MixingLoad(allocation, *selection).overflows()) return std::nullopt;
  Cost cost = 0;
  for (int job = 0; job < count(tracks); ++job) cost += allocation.jobs[job].starts[(*selection)[job]].cost;
  return cost;
}

bool Allocated::offer(const Allocation& allocation, const Assignment& candidate) {
  const auto candidate_cost = cost_of(allocation, candidate);
  if (!candidate_cost || (tracks && *candidate_cost >= cost)) return false;
  tracks = candidate;
  cost = *candidate_cost;
  return true;
}

}  // namespace yardplan::formation
