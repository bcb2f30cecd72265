// Turns a scenario whose times are settled into allocation problems.
#pragma once

#include <vector>

#include "formation/allocation/allocation.hpp"
#include "formation/plan.hpp"

namespace yardplan::formation {

/// An allocation, and the scenario's numbers for its jobs and tracks.
struct YardAllocation {
  Allocation allocation;
  std::vector<int> trains;
  std::vector<int> tracks;
};

/// Outbound trains on formation tracks. A train that cannot be built even on a track of its own has no starts, and
/// one that fits no track has a lowest track that does not exist.
[[nodiscard]] YardAllocation formation_allocation(const Scenario& scenario, const Plan& schedule);

/// Trains on arrival or departure tracks: each has one start, at no cost.
[[nodiscard]] YardAllocation parking_allocation(const Scenario& scenario, const Plan& schedule, Role role);

}  // namespace yardplan::formation
