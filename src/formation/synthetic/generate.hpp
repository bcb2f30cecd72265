// Seeded synthetic traffic with the totals of section 4.1 of the Hallsberg report. docs/formation.md describes it.
#pragma once

#include "core/problem.hpp"

namespace yardplan::formation {

[[nodiscard]] Generator generator();

}  // namespace yardplan::formation
