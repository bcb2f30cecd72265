// From a valid draft to the plan that a yard would work to.
#pragma once

#include "core/run.hpp"
#include "formation/model/plan.hpp"

namespace yardplan::formation {

/// Drops the pull-backs that bring no car to its train, and moves each other job on the hump to the earliest time that
/// harms nothing, for as long as the run may go on. That also takes the last seconds out of any delay. `earlier` is as
/// for a Draft.
[[nodiscard]] Plan compacted(const Scenario& scenario, const Plan& plan, const Plan* earlier, const Run& run);

/// Rolls each train out as late as it can without changing any car's way, with its departure tasks after that. A
/// roll-out or a task that can keep its time from the earlier plan does so.
[[nodiscard]] Plan with_late_roll_outs(const Scenario& scenario, const Plan& plan, const Plan* earlier);

}  // namespace yardplan::formation
