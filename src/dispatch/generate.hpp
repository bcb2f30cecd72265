#pragma once

#include "core/problem.hpp"

namespace yardplan::dispatch {

[[nodiscard]] Generator generator();

}  // namespace yardplan::dispatch
