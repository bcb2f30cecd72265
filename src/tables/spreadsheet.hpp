// What spreadsheets leave in a table besides its data: failed formulas and rows of totals.
#pragma once

#include <string_view>

#include "tables/cell.hpp"
#include "yardplan/tables.hpp"

namespace yardplan {

/// Stands in a table for a formula whose workbook was saved with no results.
inline constexpr std::string_view formula_with_no_result = "#NO-RESULT!";

/// Reports a cell like `#N/A`, which would otherwise pass for a name.
bool report_formula_fault(const Cell& cell);

/// How many rows are data. Last ones that start with a word like `Total` get a warning, and are left out if a number
/// in them is the sum of its column.
[[nodiscard]] std::size_t rows_above_totals(const Table& table, Diagnostics& diagnostics);

}  // namespace yardplan
