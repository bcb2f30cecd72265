// The cars that stand in the yard when a scenario starts.
#pragma once

#include <vector>

#include "formation/model/scenario.hpp"
#include "tables/cell.hpp"

namespace yardplan::formation {

/// A row of the cars table that names a track.
struct Standing {
  int group;
  int track;
  Cell cell;
};

/// Puts the groups on their tracks and pins their trains. Reports each contradiction with both of its sides.
void enter_starting_state(const std::vector<Standing>& standing, Scenario& scenario);

}  // namespace yardplan::formation
