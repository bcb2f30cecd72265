// The delay that the arrival tracks force on every plan.
#pragma once

#include <vector>

#include "formation/model/scenario.hpp"

namespace yardplan::formation {

struct ArrivalDelay {
  Duration least{};
  /// The inbound trains that have that much between them. Any delay of the others comes on top.
  std::vector<bool> is_shared_by;
};

/// The delays of separate runs of trains add up, so each run is judged by the track length that is scarcest for it.
[[nodiscard]] ArrivalDelay least_arrival_delay(const Scenario& scenario);

}  // namespace yardplan::formation
