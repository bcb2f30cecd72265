#pragma once

#include "core/problem.hpp"

namespace yardplan::formation {

[[nodiscard]] Problem problem();

}  // namespace yardplan::formation
