#pragma once

#include "core/problem.hpp"

namespace yardplan::dispatch {

[[nodiscard]] Problem problem();

}  // namespace yardplan::dispatch
