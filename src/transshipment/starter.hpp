// The scenario that `yardplan init transshipment` writes. Its traffic is made up.
#pragma once

#include "core/problem.hpp"

namespace yardplan::transshipment {

[[nodiscard]] std::vector<StarterTable> starter_tables();

}  // namespace yardplan::transshipment
