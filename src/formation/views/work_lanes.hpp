// The yard's work in the picture of a plan.
#pragma once

#include <functional>

#include "core/picture.hpp"
#include "formation/model/plan.hpp"

namespace yardplan::formation {

/// Adds a lane for each engine, and for each task that has closures. `lane_of` gives the lane of a track of a role, on
/// which the tasks of the train that stands there are shown.
void paint_work(const Scenario& scenario, const Plan& plan, int hump_lane, const std::function<int(int, Role)>& lane_of,
                Picture& picture);

/// The kind of track on which a train has the stage's tasks.
[[nodiscard]] Role role_at(Stage stage);

}  // namespace yardplan::formation
