// A plan as the report shows it, with its work lists. The plan may break rules.
#pragma once

#include "core/picture.hpp"
#include "formation/model/plan.hpp"
#include "tables/input.hpp"

namespace yardplan::formation {

[[nodiscard]] Picture draw_plan(const Scenario& scenario, Input& input);

}  // namespace yardplan::formation
