// A model as a file that other solvers read. HiGHS can write these too, but only to a path, with no comments, and with
// a constant in the objective, on which readers disagree. Here the constant is the cost of a variable that is fixed
// at 1.
#pragma once

#include <string>
#include <string_view>

#include "mip/named_model.hpp"

namespace yardplan::mip {

/// Free MPS.
[[nodiscard]] std::string to_mps(NamedModel named);
/// CPLEX's LP format.
[[nodiscard]] std::string to_lp(NamedModel named);

/// Whether the text is the start of what one of those wrote.
[[nodiscard]] bool is_our_model(std::string_view text);

}  // namespace yardplan::mip
