#include "formation/exact/track_kinds.hpp"

#include <algorithm>

namespace yardplan::formation {

TrackKinds::TrackKinds(const Allocation& allocation, int detail) : bounds_{allocation.tracks} {
  std::vector<bool> lowest_for_some(allocation.tracks + 1, false);
  std::vector<bool> beside_pin(allocation.tracks + 1, false);
  for (const Job& job : allocation.jobs) {
    lowest_for_some[job.lowest_track] = true;
    if (job.pinned) beside_pin[job.lowest_track] = beside_pin[job.lowest_track + 1] = true;
  }
  for (int track = allocation.tracks - 1; track >= 0; --track) {
    const bool large_enough = bounds_.back() - track > (allocation.tracks - bounds_.back()) / detail;
    if (track == 0 || beside_pin[track] || (lowest_for_some[track] && large_enough)) bounds_.push_back(track);
  }
  std::ranges::reverse(bounds_);
}

Assignment TrackKinds::tracks_for(const Allocation& allocation, const Selection& selection,
                                  const std::vector<int>& kind_of) const {
  Assignment tracks(kind_of.size());
  std::vector<int> held_from(allocation.tracks, count(kind_of));
  for (int job = count(kind_of) - 1; job >= 0; --job) {
    const auto first = held_from.begin() + bounds_[kind_of[job]];
    const auto freest = std::max_element(first, first + tracks_in(kind_of[job]));
    tracks[job] = static_cast<int>(freest - held_from.begin());
    *freest = allocation.jobs[job].starts[selection[job]].first;
  }
  return tracks;
}

}  // namespace yardplan::formation
