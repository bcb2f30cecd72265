// From a scenario to a plan's tables, or to why there is none and what would help.
#pragma once

#include <string_view>

#include "core/problem.hpp"
#include "formation/model/scenario.hpp"

namespace yardplan::formation {

[[nodiscard]] Outcome make_plan(const Scenario& scenario, std::string_view method, Run& run);

/// Keeps what the earlier plan did before `now`. Throws InputError if the scenario contradicts that.
[[nodiscard]] Outcome make_replan(const Scenario& scenario, Input& earlier, Time now, std::string_view method,
                                  Run& run);

}  // namespace yardplan::formation
