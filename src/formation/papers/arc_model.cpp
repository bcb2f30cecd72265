#include "formation/papers/arc_model.hpp"

namespace yardplan::formation {
namespace {

void add_track(const Allocation& allocation, int track, ArcModel& made) {
  mip::Model& model = made.placements.model();
  std::vector<mip::Term> opening;
  std::vector<std::vector<mip::Term>> balance(allocation.jobs.size());
  std::vector<int> earlier;
  for (int index = 0; index < count(allocation.jobs); ++index) {
    const Job& job = allocation.jobs[index];
    if (!job.fits(track) || job.starts.empty()) continue;
    opening.push_back({made.placements.add_placement(index, 0, track), 1});
    made.arcs.push_back({none, index, track});
    balance[index].push_back(opening.back());
    for (const int before : earlier) {
      const int start = job.start_after(before);
      if (start == none) break;
      const int arc = made.placements.add_placement(index, start, track);
      made.arcs.push_back({before, index, track});
      balance[before].push_back({arc, -1});
      balance[index].push_back({arc, 1});
    }
    balance[index].push_back({model.add_variable(0), -1});
    made.arcs.push_back({index, none, track});
    earlier.push_back(index);
    limit_model_size("arc", model.variable_count(), "variables");
  }
  model.rows.add(-mip::infinity, opening, 1);
  for (const int job : earlier) model.rows.add(0, balance[job], 0);
}

}  // namespace

ArcModel::ArcModel(const Allocation& allocation) : placements(allocation) {
  for (int track = 0; track < allocation.tracks; ++track) add_track(allocation, track, *this);
  weighed = placements.add_shared_rows(mip::infinity);
}

}  // namespace yardplan::formation
