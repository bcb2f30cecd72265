#pragma once

#include "core/problem.hpp"

namespace yardplan::dwell {

[[nodiscard]] Generator generator();

}  // namespace yardplan::dwell
