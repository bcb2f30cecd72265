// The scenario that `yardplan init dispatch` writes. Its traffic is made up.
#pragma once

#include "core/problem.hpp"

namespace yardplan::dispatch {

[[nodiscard]] std::vector<StarterTable> starter_tables();

}  // namespace yardplan::dispatch
