// The exact methods against exhaustive search.
#include <gtest/gtest.h>

#include "formation/allocation/counting.hpp"
#include "formation/allocation/flow_model.hpp"
#include "formation/allocation/from_schedule.hpp"
#include "formation/allocation/relaxation.hpp"
#include "formation/explain/shared_obstacles.hpp"
#include "formation/explain/train_obstacles.hpp"
#include "support/formation_cases.hpp"

namespace yardplan::test {
namespace {

using namespace formation;

/// Nothing if the scenario has a plain obstacle, which no method gets to see.
std::optional<Allocation> allocation_of(const formation::Scenario& scenario) {
  if (!clashing_times(scenario).empty() || !train_obstacles(scenario).empty()) return std::nullopt;
  YardAllocation yard = yard_allocation(scenario, given_schedule(scenario), Role::formation);
  if (!shared_obstacles(scenario, yard).empty()) return std::nullopt;
  return std::move(yard.allocation);
}

bool counting_misleads(const formation::Scenario& scenario, std::optional<std::int64_t> optimum) {
  const std::optional<Allocation> allocation = allocation_of(scenario);
  if (!allocation) return false;
  Relaxation relaxation(*allocation);
  for (const Requirement& requirement : counting_requirements(*allocation)) relaxation.require(requirement);
  relaxation.solve(mip::Effort::full, {}, Run({}));
  return !relaxation.infeasible() && optimum != relaxation.bound();
}

void expect_method_is_exact(const std::string& method, int scenarios) {
  int mixing = 0;
  int infeasible = 0;
  int misleading = 0;
  for (int seed = 0; seed < scenarios; ++seed) {
    const formation::Scenario scenario = random_small_scenario(seed);
    const std::optional<std::int64_t> optimum = exhaustive_optimum(scenario);
    const Result result = solve(yardplan::Scenario(to_tables(scenario)), {.method = method, .find_repairs = false});
    ASSERT_EQ(result.status, optimum ? Status::optimal : Status::infeasible) << "seed " << seed;
    ASSERT_EQ(result.objective, optimum) << "seed " << seed;
    ASSERT_EQ(result.bound, optimum) << "seed " << seed;
    mixing += optimum > 0 ? 1 : 0;
    infeasible += optimum ? 0 : 1;
    misleading += counting_misleads(scenario, optimum) ? 1 : 0;
  }
  // The cases must be worth the name.
  EXPECT_GT(mixing, scenarios / 4);
  EXPECT_GT(infeasible, scenarios / 10);
  EXPECT_GT(misleading, scenarios / 100);
}

TEST(Exhaustive, Counting) { expect_method_is_exact("counting", 4000); }
TEST(Exhaustive, Arc) { expect_method_is_exact("arc", 800); }

TEST(Exhaustive, WithClosuresAndAStartingState) {
  int planned = 0;
  int dearer = 0;
  for (int seed = 0; seed < 700; ++seed) {
    const formation::Scenario scenario = random_disturbed_scenario(seed);
    std::optional<double> optimum;
    for_each_valid_plan(scenario, given_schedule(scenario),
                        [&](const Plan& /*plan*/, double cost) { optimum = std::min(cost, optimum.value_or(cost)); });
    const Result result =
        solve(yardplan::Scenario(to_tables(scenario)), {.method = seed % 4 == 0 ? "arc" : "", .find_repairs = false});
    ASSERT_EQ(result.status, optimum ? Status::optimal : Status::infeasible) << "seed " << seed;
    ASSERT_EQ(result.objective, optimum) << "seed " << seed;
    planned += optimum ? 1 : 0;
    dearer += optimum > 0 ? 1 : 0;
  }
  EXPECT_GT(planned, 200);
  EXPECT_GT(dearer, 100);
}

TEST(Exhaustive, FlowModel) {
  int solved = 0;
  for (int seed = 0; seed < 600; ++seed) {
    const formation::Scenario scenario = random_small_scenario(seed);
    const std::optional<Allocation> allocation = allocation_of(scenario);
    if (!allocation) continue;
    const Allocated result = solve_flow_model(*allocation, {}, yardplan::Run({}));
    ASSERT_TRUE(result.proven());
    ASSERT_EQ(result.infeasible ? std::nullopt : std::optional(result.cost), exhaustive_optimum(scenario)) << seed;
    if (result.tracks) {
      ASSERT_EQ(solve_flow_model(*allocation, *result.tracks, yardplan::Run({})).bound, result.cost);
    }
    ++solved;
  }
  EXPECT_GT(solved, 200);
}

}  // namespace
}  // namespace yardplan::test
