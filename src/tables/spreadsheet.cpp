#include "tables/spreadsheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tables/numbers.hpp"
#include "tables/text.hpp"

namespace yardplan {
namespace {

/// A word like `Total`, and besides that only numbers.
bool looks_like_totals(const Table& table, std::size_t row) {
  constexpr std::string_view words =
      "sum|summa|summe|subtotal|grandtotal|ergebnis|итог|итого|всего|общийитог|average|mean|medel|mittelwert|среднее";
  bool has_label = false;
  for (std::size_t column = 0; column < table.columns().size(); ++column) {
    const std::string cell = folded(table.cell(row, column));
    if (cell.empty() || (has_label && std::ranges::all_of(cell, is_digit))) continue;
    if (has_label || !(is_among(cell, words) || cell.starts_with("total") || cell.starts_with("gesamt"))) return false;
    has_label = true;
  }
  return has_label;
}

/// Whether the cell in row `total` is the sum of the column's first `last` cells.
bool is_sum(const Table& table, std::size_t last, std::size_t total, std::size_t column, DecimalMark mark) {
  const auto thousandths = [&](std::size_t row) {
    return static_cast<double>(parse_scaled(trim(table.cell(row, column)), 1000, mark).value_or(0));
  };
  if (thousandths(total) == 0) return false;
  double sum = 0;
  for (std::size_t row = 0; row < last; ++row) sum += thousandths(row);
  return std::abs(sum - thousandths(total)) <= 500;
}

}  // namespace

bool report_formula_fault(const Cell& cell) {
  constexpr std::string_view faults =
      "#N/A|#REF!|#VALUE!|#DIV/0!|#NAME?|#NUM!|#NULL!|#SPILL!|#CALC!|#NV|#BEZUG!|#WERT!|#ZAHL!|#SAKNAS!|#REFERENS!|"
      "#VÄRDEFEL!|#NAMN?|#DIVISION/0!|#Н/Д|#ССЫЛКА!|#ЗНАЧ!|#ИМЯ?|#ДЕЛ/0!";
  if (cell.text() == formula_with_no_result) {
    cell.error("The cell has a formula, but the workbook does not hold its result.",
               "Open the workbook in Excel or LibreOffice, recalculate it and save it.");
  } else if (is_among(cell.text(), faults)) {
    cell.error(fmt::format("The cell has the spreadsheet error {}.", cell.text()),
               "Mend its formula, or type a value.");
  } else {
    return false;
  }
  return true;
}

std::size_t rows_above_totals(const Table& table, Diagnostics& diagnostics) {
  constexpr std::size_t most_totals = 4;
  const std::size_t all = table.row_count();
  std::size_t data = all;
  while (data > 2 && all - data < most_totals && looks_like_totals(table, data - 1)) --data;
  for (std::size_t row = data; row < all; ++row) {
    for (std::size_t column = 0; column < table.columns().size(); ++column) {
      if (is_sum(table, data, row, column, DecimalMark::point) ||
          is_sum(table, data, row, column, DecimalMark::comma)) {
        diagnostics.warn({table.source(), table.source_row(data), "", "The totals from this row on are left out.", ""});
        return data;
      }
    }
  }
  if (data < all) {
    diagnostics.warn({table.source(), table.source_row(data), "",
                      "This looks like a row of totals, but it adds up no column, so it is read as data.",
                      "Remove it if it is not."});
  }
  return all;
}

}  // namespace yardplan
