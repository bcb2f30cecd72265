// Cars that were rebooked after they had reached a formation track.
#pragma once

#include "formation/model/plan.hpp"

namespace yardplan::formation {

/// A track stays with the train that the plan builds on it. If that has no cars left there, and all that stand there
/// are for one other train that has no track yet and fits, that train takes the track over. Any other car, and any
/// that would stand ahead of a lower block, is set out to mixing: a passage at `now` is added to the plan's past.
void set_out_rebooked_cars(const Scenario& scenario, Time now, Plan& plan);

}  // namespace yardplan::formation
