#include "formation/model/stays.hpp"

#include <algorithm>

namespace yardplan::formation {

std::vector<Stay> stays(const Scenario& scenario, const Plan& plan, Role role) {
  const Length longest = scenario.longest_track(role);
  std::vector<Stay> all;
  if (role == Role::arrival) {
    for (int train = 0; train < count(plan.inbound); ++train) {
      const PlannedInbound& planned = plan.inbound[train];
      all.push_back({scenario.inbound[train].id, planned.arrival, planned.roll_in + scenario.hump_time(train),
                     std::min(longest, scenario.inbound[train].length), planned.track,
                     scenario.inbound[train].pinned_track, scenario.inbound[train].needs_arrival_track});
    }
  } else {
    for (int train = 0; train < count(plan.outbound); ++train) {
      const PlannedOutbound& planned = plan.outbound[train];
      all.push_back({scenario.outbound[train].id, planned.roll_out, planned.departure,
                     std::min(longest, scenario.outbound[train].length), planned.departure_track,
                     scenario.outbound[train].waits_on});
    }
  }
  return all;
}

std::vector<int> tracks_for(const Scenario& scenario, const Stay& stay, Role role) {
  std::vector<int> tracks = scenario.tracks_by_length(role);
  std::erase_if(tracks, [&](int track) { return !stay.may_have(scenario, track); });
  return tracks;
}

}  // namespace yardplan::formation
