// The scenario that `yardplan init dwell` writes. Its traffic is made up.
#pragma once

#include "core/problem.hpp"

namespace yardplan::dwell {

[[nodiscard]] std::vector<StarterTable> starter_tables();

}  // namespace yardplan::dwell
