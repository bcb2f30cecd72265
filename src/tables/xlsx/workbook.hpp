// Excel workbooks (ECMA-376), a sheet per table.
#pragma once

#include <string>
#include <string_view>

#include "yardplan/tables.hpp"

namespace yardplan {

inline constexpr const char* save_as_workbook =
    "In Excel or LibreOffice choose Save As, and then Excel Workbook (.xlsx).";

/// Whether it ends in .xlsx or .xlsm.
[[nodiscard]] bool is_workbook_name(std::string_view path);

/// What messages call a sheet.
[[nodiscard]] std::string sheet_source(std::string_view workbook, std::string_view sheet);

/// Throws InputError, which for another kind of spreadsheet says how to save it.
[[nodiscard]] Tables parse_workbook(std::string bytes, const std::string& source);

/// With times as dates and amounts as numbers. All else is text, and nothing is a formula. Throws InputError for a
/// table that a sheet cannot hold.
[[nodiscard]] std::string to_workbook(const Tables& tables);

}  // namespace yardplan
