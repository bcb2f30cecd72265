#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace yardplan {

/// A plan's tables that the summary repeats, since nobody should overlook their rows.
inline constexpr std::array listed_tables{"delays", "changes", "pareto"};

/// (objective - bound) / objective, and 0 where both are 0.
[[nodiscard]] double relative_gap(double objective, double bound);

/// The names of a plan's tables, read from its summary; nothing if the text is not a plan's summary.
[[nodiscard]] std::optional<std::vector<std::string>> tables_in_summary(std::string_view json);

}  // namespace yardplan
