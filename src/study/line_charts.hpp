#pragma once

#include "study/workbench.hpp"

namespace yardplan::study {

/// The objective and the main measures that vary, over the lines' first label, with a curve for each value of the
/// others.
[[nodiscard]] std::vector<Chart> charts_of(const std::vector<Line>& lines, const Workbench& bench);

}  // namespace yardplan::study
