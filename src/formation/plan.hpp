// All the times and tracks of a scenario's trains. The cars' moves follow from them.
#pragma once

#include <vector>

#include "formation/scenario.hpp"

namespace yardplan::formation {

struct PlannedInbound {
  Time arrival;
  Time roll_in;
  int track = none;
};

struct PlannedOutbound {
  Time departure;
  Time roll_out;
  int track = none;
  int departure_track = none;
};

/// Trains are numbered as in the scenario.
struct Plan {
  std::vector<PlannedInbound> inbound;
  std::vector<PlannedOutbound> outbound;
  std::vector<Time> pullbacks;  ///< Sorted.
};

/// Of an outbound train's cars; the latest time there is if it has none.
[[nodiscard]] Time first_roll_in(const Scenario& scenario, const Plan& plan, int train);

/// The outbound trains by roll-out. At equal times, the one whose cars begin to come first is first: the other may
/// need the track for no time at all.
[[nodiscard]] std::vector<int> roll_out_order(const Scenario& scenario, const Plan& plan);

/// The scenario's own times and no tracks. A time that it leaves out is `dawn_of_time`.
[[nodiscard]] Plan given_schedule(const Scenario& scenario);

/// Times that the plan leaves out are the scenario's. The result means nothing if an error was reported.
[[nodiscard]] Plan read_plan(const Scenario& scenario, const Tables& tables, Diagnostics& diagnostics);

[[nodiscard]] Tables to_tables(const Scenario& scenario, const Plan& plan);

}  // namespace yardplan::formation
