#pragma once

#include "core/problem.hpp"

namespace yardplan::dwell {

[[nodiscard]] Problem problem();

}  // namespace yardplan::dwell
