// For handing a user's table on without its file, whose dialect says how its numbers are meant.
#pragma once

#include <optional>

#include "tables/numbers.hpp"
#include "yardplan/tables.hpp"

namespace yardplan {

/// With its lengths and counts written like `1250.5`, and marked as numbers. `mark` is for those like `1,250`.
[[nodiscard]] Table with_plain_numbers(const Table& table, std::optional<DecimalMark> mark);

}  // namespace yardplan
