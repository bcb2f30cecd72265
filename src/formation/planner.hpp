// From a scenario with given times to a plan.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/problem.hpp"
#include "formation/scenario.hpp"

namespace yardplan::formation {

/// The first is the default.
[[nodiscard]] std::vector<std::string> method_names();

/// Throws InputError if the scenario leaves out a time.
[[nodiscard]] Outcome make_plan(const Scenario& scenario, std::string_view method, Run& run);

}  // namespace yardplan::formation
