// The obstacles that lie in one train, or in two jobs on the hump, whichever times the scenario gives.
#pragma once

#include <vector>

#include "formation/explain/obstacle.hpp"
#include "formation/proofs/validity.hpp"

namespace yardplan::formation {

inline constexpr Validity train_obstacles_validity = as_relaxation;
/// "A track takes cars for only one train out of a cut." Not if that train can leave in the same second.
inline constexpr Validity one_train_per_track_and_cut = as_relaxation.but_not(Feature::instant_building);

/// Given times that contradict each other.
[[nodiscard]] std::vector<Obstacle> clashing_times(const Scenario& scenario);

/// Trains that fit no track, or cannot be built in time even with a track of their own.
[[nodiscard]] std::vector<Obstacle> train_obstacles(const Scenario& scenario);

/// After a replan has set cars out, more may stand in mixing at the start than it holds.
[[nodiscard]] std::vector<Obstacle> overfull_start(const Scenario& scenario);

/// Inbound trains whose cars are for so many trains that tracks and mixing cannot take them, whenever they roll in.
[[nodiscard]] std::vector<Obstacle> overfilling_roll_ins(const Scenario& scenario);

}  // namespace yardplan::formation
