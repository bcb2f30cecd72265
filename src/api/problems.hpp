#pragma once

#include <string_view>
#include <vector>

#include "core/problem.hpp"

namespace yardplan {

[[nodiscard]] const std::vector<Problem>& problems();
[[nodiscard]] std::vector<std::string> problem_names();
/// Throws InputError for an unknown name.
[[nodiscard]] const Problem& problem_named(std::string_view name);

}  // namespace yardplan
