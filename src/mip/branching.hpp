// 0/1 programmes with many rows, few of which bind, and an LP that is nearly always whole.
#pragma once

#include <cstdint>
#include <vector>

#include "mip/solver.hpp"

namespace yardplan::mip {

enum class Effort : std::uint8_t {
  quick,  ///< A few nodes of depth-first search, which on such programmes ends before a MIP solver has started up.
  full,   ///< Then the MIP solver, until there is a proof.
};

struct Knowledge {
  std::int64_t bound = 0;     ///< Proven; the search ends when a solution meets it.
  std::vector<int> solution;  ///< Empty, or kept unless there is a better one.
};

/// Rows of `lazy` have a lower limit only, and enter the LP when they are broken; list like rows next to each other.
/// The solution keeps them exactly, as long as their sums are exact in a double. The costs must be whole.
[[nodiscard]] IntegerSolution solve_binary(Model model, const Rows& lazy, Knowledge known, Effort effort,
                                           const Run& run);

}  // namespace yardplan::mip
