// The scenario that `yardplan init formation` writes. Its traffic is made up.
#pragma once

#include "core/problem.hpp"

namespace yardplan::formation {

[[nodiscard]] std::vector<StarterTable> starter_tables();

}  // namespace yardplan::formation
