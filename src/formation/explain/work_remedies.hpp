// Changes to engines and closures that might take an obstacle away.
#pragma once

#include "formation/explain/remedies.hpp"

namespace yardplan::formation {

[[nodiscard]] std::vector<Remedy> more_engines(const Scenario& scenario, const Obstacle& obstacle, const Run& run);
[[nodiscard]] std::vector<Remedy> lifted_work_closure(const Scenario& scenario, const Obstacle& obstacle,
                                                      const Run& run);

}  // namespace yardplan::formation
