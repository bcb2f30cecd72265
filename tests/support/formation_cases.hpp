// Formation scenarios for tests, and the truth about small ones.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "formation/model/plan.hpp"
#include "formation/tables/scenario_tables.hpp"
#include "support/inputs.hpp"

namespace yardplan::test {

/// Two tracks and three trains. With A and C on `short`, C's cars wait one pull-back: 3 extra roll-ins, the fewest.
Texts three_trains();

formation::Scenario formation_from(const Tables& tables);

/// Up to nine trains on up to four tracks, on a coarse clock so that times coincide. It may have blocks, pins, trains
/// with no cars and little mixing room.
formation::Scenario random_small_scenario(std::uint64_t seed);

/// The same with at most five trains, and with closures and cars that stand in the bowl at the start.
formation::Scenario random_disturbed_scenario(std::uint64_t seed);

/// With only its first few trains, so that every plan can be put before the checker.
formation::Scenario cut_down(const formation::Scenario& scenario);

/// Every choice of formation tracks for the plan that passes the checker, with its extra roll-ins.
void for_each_valid_plan(const formation::Scenario& scenario, formation::Plan plan,
                         const std::function<void(const formation::Plan&, double)>& visit);

formation::Plan plan_from(const formation::Scenario& scenario, const Tables& tables);

/// With the repair's edits made as a user would, by what docs/format.md says of them.
Tables repaired(Tables tables, const Repair& repair);

/// That many hours into 6 January 2025.
Time hour(int number);

/// A third reading of the rules, which shares nothing with the checker or the methods: the extra roll-ins with these
/// formation tracks, or nothing if a rule is broken.
std::optional<std::int64_t> cost_by_hand(const formation::Scenario& scenario, const std::vector<int>& track_of);

/// The least of cost_by_hand over all choices of tracks.
std::optional<std::int64_t> exhaustive_optimum(const formation::Scenario& scenario);

}  // namespace yardplan::test
