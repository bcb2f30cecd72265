#pragma once

#include "core/problem.hpp"

namespace yardplan::transshipment {

[[nodiscard]] Problem problem();

}  // namespace yardplan::transshipment
