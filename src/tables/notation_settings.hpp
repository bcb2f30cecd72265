// The settings that all problems have: time_zone, date_order, decimal_mark and encoding.
#pragma once

#include <array>
#include <utility>

#include "tables/input.hpp"
#include "tables/settings.hpp"

namespace yardplan {

/// For a starter's table `about`.
inline constexpr std::array<std::pair<const char*, const char*>, 4> notation_help{{
    {"time_zone", "Like Europe/Stockholm. Needed if the plan spans a clock change."},
    {"date_order", "day-first or month-first, for dates like 1/6/2025. Asked for if it is needed."},
    {"decimal_mark", "point or comma, for numbers like 1,250. Asked for if it is needed."},
    {"encoding", "Like Windows-1251, for CSV files that are not UTF-8. Guessed if it is left out."},
}};

[[nodiscard]] Notation read_notation(Settings& settings);

}  // namespace yardplan
