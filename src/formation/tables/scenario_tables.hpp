// Scenarios from and to tables.
#pragma once

#include <optional>

#include "formation/model/scenario.hpp"
#include "tables/input.hpp"
#include "tables/settings.hpp"

namespace yardplan::formation {

/// The result means nothing if an error was reported.
[[nodiscard]] Scenario read_scenario(Input& input, Settings& settings);

[[nodiscard]] Tables to_tables(const Scenario& scenario);

// Scenarios and plans have the same pullbacks table.
[[nodiscard]] std::optional<Pulls> read_pullbacks(TableReader in, const YardClock& clock, Time start = dawn_of_time);
[[nodiscard]] Table pullback_table(const Pulls& pullbacks, const YardClock& clock);

}  // namespace yardplan::formation
