// A workbook stores dates, times and ids like 007 as numbers. Only a cell's format tells what it is.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/units.hpp"
#include "tables/xlsx/archive.hpp"

namespace yardplan::xlsx {

/// Day 0 of the usual date system, as it holds from March 1900 on.
inline constexpr Time epoch_1900 = std::chrono::local_days{std::chrono::year{1899} / 12 / 30};
inline constexpr Time epoch_1904 = std::chrono::local_days{std::chrono::year{1904} / 1 / 1};

struct NumberFormat {
  bool shows_date = false;
  bool shows_time = false;
  std::uint8_t least_digits = 0;
  const char* unit = "";  ///< As in the format `0 "ft"`, with a space before it.
};

/// By the number of the cell's style.
[[nodiscard]] std::vector<NumberFormat> read_number_formats(Archive& archive, std::string_view part);

/// As `2025-01-06T06:30:00`, `2025-01-06`, `36:00:00`, `007`, `43.4` or `15 min`.
[[nodiscard]] std::string text_of_number(std::string_view stored, NumberFormat format, Time epoch);

}  // namespace yardplan::xlsx
