// Holds a plan against the rules of docs/format.md.
#pragma once

#include <vector>

#include "formation/model/plan.hpp"
#include "yardplan/results.hpp"

namespace yardplan::formation {

/// Every violation in order of time, the objective and the measures.
[[nodiscard]] CheckResult check(const Scenario& scenario, const Plan& plan);

/// The rules about times alone, which no choice of tracks can mend.
[[nodiscard]] std::vector<Violation> check_times(const Scenario& scenario, const Plan& plan);

}  // namespace yardplan::formation
