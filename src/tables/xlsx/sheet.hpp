// One sheet of a workbook as a Table.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tables/limits.hpp"
#include "tables/xlsx/number_formats.hpp"
#include "yardplan/tables.hpp"

namespace yardplan::xlsx {

/// What the sheets of a workbook share.
struct Book {
  Time epoch = epoch_1900;
  bool awaits_calculation = false;  ///< Some programs then store 0 as the result of each formula.
  std::vector<NumberFormat> formats;
  std::string strings;
  std::vector<std::size_t> string_bounds{0};
  // A short file can repeat a long string, or reach a far column, any number of times.
  Allowance cells{limits::cells, "cells"};
  Allowance table_cells{limits::cells, "cells"};  ///< With each row as wide as its header.
  Allowance text{limits::file_bytes, "bytes of text"};
};

void read_shared_strings(Archive& archive, std::string_view part, Book& book);

[[nodiscard]] Table read_sheet(Archive& archive, std::string_view part, Book& book, const std::string& name,
                               const std::string& source);

}  // namespace yardplan::xlsx
