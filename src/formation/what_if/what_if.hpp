// The settings that change a scenario from what its tables say. docs/studies.md lists them.
#pragma once

#include "formation/model/scenario.hpp"
#include "what_if/tracks.hpp"
#include "what_if/traffic.hpp"

namespace yardplan::formation {

/// Faults are reported to the settings.
class WhatIf {
 public:
  WhatIf(Settings& settings, const YardClock& clock);

  /// For a scenario that has its tracks and nothing else, so that standing cars are judged by the new ones.
  void change_lengths(Scenario& scenario) const;
  [[nodiscard]] double train_length_factor() const { return train_length_factor_; }
  /// For a whole scenario with no fault.
  void change_the_rest(Scenario& scenario) const;

 private:
  void set_aside_for_mixing(Scenario& scenario) const;

  LengthChange track_length_;
  double train_length_factor_;
  Cell mixing_tracks_;
  Cell mixing_on_;
  Cell longer_tracks_;
  Cell extra_pullbacks_;
  std::vector<std::pair<Role, Cell>> numbers_;
  TrafficChange traffic_;
  LateTrains late_;
};

[[nodiscard]] Profile profile_of(const Scenario& scenario);

}  // namespace yardplan::formation
