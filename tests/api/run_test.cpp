// What every run promises: limits, stopping, progress and repeatability.
#include <gmock/gmock.h>

#include <future>

#include "support/formation_cases.hpp"

namespace yardplan::test {
namespace {

/// Counting falls short on it, so it takes several rounds.
Scenario troubled() { return Scenario(generate("formation", {{"load", "1.15"}}, 3)); }

void expect_honest_plan(const Scenario& scenario, const Result& result, double optimum) {
  ASSERT_TRUE(result.plan);
  EXPECT_EQ(result.status, Status::feasible);
  EXPECT_THAT(check(scenario, *result.plan).violations, testing::IsEmpty());
  EXPECT_GE(result.objective, optimum);
  EXPECT_LE(result.bound, optimum);
}

TEST(Run, APassedTimeLimitStillGivesAPlanAndABound) {
  const Scenario scenario = troubled();
  const double optimum = *solve(scenario).objective;
  for (const char* method : {"counting", "arc"}) {
    const auto long_ago = std::chrono::steady_clock::now() - std::chrono::seconds{61};
    const Result result = solve(scenario, {.method = method, .started = long_ago});
    expect_honest_plan(scenario, result, optimum);
    EXPECT_GE(result.seconds, 61);
    EXPECT_FALSE(result.interrupted);
  }
}

TEST(Run, StoppingKeepsTheBestPlanSoFar) {
  const Scenario scenario = troubled();
  std::atomic<bool> stop = false;
  Progress last;
  const auto stop_at_first_plan = [&](const Progress& progress) {
    last = progress;
    stop = progress.best.has_value();
  };
  const Result result = solve(scenario, {.stop = &stop, .on_progress = stop_at_first_plan});
  expect_honest_plan(scenario, result, *solve(scenario).objective);
  EXPECT_TRUE(result.interrupted);
  EXPECT_EQ(result.objective, last.best);
  EXPECT_EQ(result.bound, last.bound);
}

TEST(Run, ProgressOnlyImprovesAndEndsAtTheResult) {
  std::vector<Progress> seen;
  const Result result = solve(troubled(), {.on_progress = [&](const Progress& progress) { seen.push_back(progress); }});
  ASSERT_GT(seen.size(), 2U);
  EXPECT_TRUE(std::ranges::is_sorted(seen, {}, &Progress::bound));
  EXPECT_TRUE(std::ranges::is_sorted(seen, std::greater(), [](const Progress& at) { return at.best.value_or(1e9); }));
  EXPECT_LT(seen.front().bound, result.objective);
  EXPECT_EQ(seen.back().best, result.objective);
  EXPECT_EQ(seen.back().bound, result.objective);
}

TEST(Run, AProvenPlanDependsOnTheSeedAloneEvenWhenRunsShareAScenario) {
  const Scenario scenario(generate("formation", {{"days", "30"}, {"load", "1.1"}}, 9));
  const auto plan_with = [&](int threads) {
    const Result result = solve(scenario, {.threads = threads, .seed = 7});
    EXPECT_EQ(result.status, Status::optimal);
    return text_of(result.plan.value_or(Tables()));
  };
  auto other = std::async(std::launch::async, plan_with, 4);
  const std::string alone = plan_with(1);
  EXPECT_TRUE(alone == other.get());
}

TEST(Run, TheArcModelRefusesWhatWouldNotFitInMemory) {
  const Scenario scenario(generate("formation", {{"days", "40"}}, 1));
  EXPECT_THAT(errors_of([&] { static_cast<void>(solve(scenario, {.method = "arc"})); }),
              testing::ElementsAre(testing::HasSubstr("Use the default method")));
}

}  // namespace
}  // namespace yardplan::test
