#include "formation/stays.hpp"

#include <algorithm>

namespace yardplan::formation {

std::vector<Stay> stays(const Scenario& scenario, const Plan& plan, Role role) {
  const Length longest = scenario.longest_track(role);
  std::vector<Stay> all;
  if (role == Role::arrival) {
    for (int train = 0; train < count(plan.inbound); ++train) {
      const PlannedInbound& planned = plan.inbound[train];
      all.push_back({scenario.inbound[train].id, planned.arrival, planned.roll_in + scenario.rollin_time,
                     std::min(longest, scenario.inbound[train].length), planned.track});
    }
  } else {
    for (int train = 0; train < count(plan.outbound); ++train) {
      const PlannedOutbound& planned = plan.outbound[train];
      all.push_back({scenario.outbound[train].id, planned.roll_out, planned.departure,
                     std::min(longest, scenario.outbound[train].length), planned.departure_track});
    }
  }
  return all;
}

}  // namespace yardplan::formation
