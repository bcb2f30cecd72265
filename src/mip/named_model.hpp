// A model for people and other solvers to read.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mip/model.hpp"

namespace yardplan::mip {

/// Like `x(North,R1)`, in characters that every solver takes. In the parts, `-` becomes `~`, and each byte that is not
/// a letter, a digit, `_` or `.` becomes `%` and two hexadecimal digits.
[[nodiscard]] std::string name_of(std::string_view symbol, const std::vector<std::string>& parts);

/// Each row must have one limit, or two that are equal.
struct NamedModel {
  Model model;
  std::vector<std::string> variables;
  std::vector<std::string> rows;
  std::vector<std::string> legend;  ///< Lines of our own text.
  // The scenario's objective is `offset` plus `unit` times the model's.
  double unit = 1;
  double offset = 0;
};

}  // namespace yardplan::mip
