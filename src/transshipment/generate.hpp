#pragma once

#include "core/problem.hpp"

namespace yardplan::transshipment {

[[nodiscard]] Generator generator();

}  // namespace yardplan::transshipment
