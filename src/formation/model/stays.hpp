// What trains need of the arrival and departure tracks.
#pragma once

#include <string_view>
#include <vector>

#include "formation/model/plan.hpp"

namespace yardplan::formation {

struct Stay {
  std::string_view train;
  Time from;
  Time until;
  Length needs;  ///< The train's length, or that of the role's longest track if it fits none.
  int track;
  int pinned_track;
  bool needs_track = true;  ///< False only in relaxations and parts of a scenario.

  /// Whether its length and pin allow the track, whose role is taken to be the right one.
  [[nodiscard]] bool may_have(const Scenario& scenario, int number) const {
    return scenario.tracks[number].length >= needs && (pinned_track == none || pinned_track == number);
  }
};

/// One for each inbound train (Role::arrival) or outbound train (Role::departure), in their order.
[[nodiscard]] std::vector<Stay> stays(const Scenario& scenario, const Plan& plan, Role role);

/// The role's tracks that the train's length and pin allow, from the shortest.
[[nodiscard]] std::vector<int> tracks_for(const Scenario& scenario, const Stay& stay, Role role);

}  // namespace yardplan::formation
