// The text of one cell as a value. Each parser returns nothing for text that it cannot read in full.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "core/units.hpp"

namespace yardplan {

[[nodiscard]] std::string_view trim(std::string_view text);

/// How many leading bytes are well-formed UTF-8 with no NUL.
[[nodiscard]] std::size_t valid_utf8_prefix(std::string_view text);

[[nodiscard]] std::optional<std::int64_t> parse_integer(std::string_view text);

/// `-12.5` times `scale`, cut off towards zero with no rounding error. At most 12 digits before the point, and
/// `scale` at most a million.
[[nodiscard]] std::optional<std::int64_t> parse_scaled(std::string_view text, std::int64_t scale);

/// `2025-01-06T06:30:00`; a space may stand for the T, and the seconds may be left out.
[[nodiscard]] std::optional<Time> parse_time(std::string_view text);

/// `06:30` or `6:30:15`, as the time since midnight.
[[nodiscard]] std::optional<Duration> parse_time_of_day(std::string_view text);

/// `30 s`, `20min`, `1.5 h` or `2 d`, cut off to whole milliseconds; never negative.
[[nodiscard]] std::optional<std::chrono::milliseconds> parse_duration(std::string_view text);

}  // namespace yardplan
