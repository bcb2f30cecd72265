#pragma once

#include <vector>

namespace yardplan {

using CostMatrix = std::vector<std::vector<double>>;

/// A different column for each row, at the least total cost, in O(rows² × columns). The costs must be finite, and there
/// must be no more rows than columns.
[[nodiscard]] std::vector<int> cheapest_assignment(const CostMatrix& costs);

}  // namespace yardplan
