// An earlier plan, read against the scenario as it now stands.
#pragma once

#include <string>
#include <vector>

#include "formation/tables/plan_tables.hpp"

namespace yardplan::formation {

struct History {
  /// As it was written. A train that it does not have has no times and no tracks.
  Plan written;
  Mismatches mismatches;
  /// Cars that it had moved, and that the scenario no longer has.
  std::vector<std::string> gone_cars;
  /// The same with the timetable as it now stands, and with the cars' past up to now.
  Plan plan;
  std::size_t recalled = 0;  ///< The passages of the past that the earlier plan had; set-outs follow.
  std::vector<MixingUse> mixing_used;
};

/// The past is what the plan's `moves` say, since the scenario that it was made for is gone. Throws InputError, naming
/// both sides, where the scenario contradicts it.
[[nodiscard]] History read_history(const Scenario& scenario, Input& input, Time now);

}  // namespace yardplan::formation
