#include "formation/proofs/track_bound.hpp"

#include <algorithm>
#include <ranges>

#include "formation/proofs/leeway.hpp"

namespace yardplan::formation {

Cost track_bound(const Scenario& scenario, Duration most_delay) {
  if (!track_bound_validity.covers(scenario)) return 0;
  Cost bound =
      std::ranges::count_if(scenario.tracks_of(Role::formation), [&](int track) { return scenario.must_use(track); });
  const Leeway leeway(scenario, most_delay);
  const bool can_mix = scenario.can_mix();
  std::vector<std::pair<Time, int>> changes;
  for (int index = 0; index < count(scenario.outbound); ++index) {
    const Outbound& train = scenario.outbound[index];
    if (train.is_built()) continue;
    bound = std::max<Cost>(bound, 1);
    Time taken = train.holds_track ? dawn_of_time : leeway.latest_roll_out[index] - scenario.rollout_setup;
    for (const int group : train.groups) {
      if (!can_mix && scenario.groups[group].inbound != none)
        taken = std::min(taken, leeway.latest_roll_in_of(scenario.groups[group]));
    }
    if (taken < leeway.earliest_roll_out[index])
      changes.insert(changes.end(), {{taken, 1}, {leeway.earliest_roll_out[index], -1}});
  }
  std::ranges::sort(changes);
  for (Cost held = 0; const auto& [time, change] : changes) bound = std::max(bound, held += change);
  return bound;
}

Scenario with_longest_tracks(Scenario scenario, int tracks) {
  std::vector<std::tuple<bool, Length, bool, int>> best_first;
  for (const int number : scenario.tracks_of(Role::formation)) {
    const Track& track = scenario.tracks[number];
    best_first.emplace_back(scenario.must_use(number), track.length, track.calendar.closures.empty(), -number);
  }
  std::ranges::sort(best_first, std::greater());
  for (const auto& [is_needed, length, is_open, number] : best_first | std::views::drop(tracks)) {
    if (!is_needed) scenario.tracks[-number].role = Role::spare;
  }
  return scenario;
}

}  // namespace yardplan::formation
