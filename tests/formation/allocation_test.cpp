// The parts of the default method, on allocations with no railway behind them.
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "formation/exact/counting.hpp"
#include "formation/exact/methods.hpp"
#include "formation/exact/probes.hpp"
#include "formation/exact/relaxation.hpp"
#include "formation/exact/stretch.hpp"
#include "formation/exact/track_prices.hpp"
#include "formation/exact/track_search.hpp"

namespace yardplan::formation {
namespace {

/// Tight, with many long jobs, so that counting often misleads.
Allocation random_allocation(std::uint64_t seed, int jobs) {
  Random random(seed);
  Allocation allocation{random.between(2, 4), std::vector(jobs, metres(random.between(3, 12)))};
  for (int index = 0; index < jobs; ++index) {
    Job job{random.chance(0.5) ? 0 : random.below(allocation.tracks), random.chance(0.1), std::max(0, index - 2)};
    Start start{std::max(0, index - random.between(0, allocation.tracks + 1)), random.below(2)};
    for (; start.first <= index; start.first += random.between(1, 2)) {
      job.starts.push_back(start);
      start.cost += random.between(1, 4);
      start.mixed.resize(std::min(index + 1, 2));
      for (Length& mixed : start.mixed) mixed += metres(random.between(0, 2));
    }
    allocation.jobs.push_back(job);
  }
  return allocation;
}

void extend(const Allocation& allocation, Assignment& tracks, std::vector<Assignment>& valid) {
  if (!cost_of(allocation, tracks)) return;
  if (tracks.size() == allocation.jobs.size()) {
    valid.push_back(tracks);
    return;
  }
  for (int track = 0; track < allocation.tracks; ++track) {
    tracks.push_back(track);
    extend(allocation, tracks, valid);
    tracks.pop_back();
  }
}

std::vector<Assignment> valid_assignments(const Allocation& allocation) {
  std::vector<Assignment> valid;
  Assignment tracks;
  extend(allocation, tracks, valid);
  return valid;
}

void expect_holds(const Requirement& requirement, const Allocation& allocation, const std::vector<Assignment>& valid) {
  for (const Assignment& tracks : valid) ASSERT_LE(requirement.shortfall(*starts_on(allocation, tracks)), 0);
}

std::optional<Selection> cheapest_by_counting(const Allocation& allocation) {
  Relaxation relaxation(allocation);
  for (const Requirement& requirement : counting_requirements(allocation)) relaxation.require(requirement);
  relaxation.solve(mip::Effort::full, {}, Run({}));
  return relaxation.infeasible() ? std::nullopt : std::optional(relaxation.selection());
}

TEST(Allocation, TheDefaultMethodEqualsEnumeration) {
  for (int seed = 0; seed < 400; ++seed) {
    const Allocation allocation = random_allocation(seed, 10);
    std::optional<Cost> optimum;
    for (const Assignment& tracks : valid_assignments(allocation)) {
      optimum = std::min(optimum.value_or(1000), *cost_of(allocation, tracks));
    }
    yardplan::Run run({});
    const Allocated result = allocate_by_counting(allocation, {}, run);
    ASSERT_EQ(result.infeasible ? std::nullopt : std::optional(result.bound), optimum) << seed;
    ASSERT_EQ(result.tracks ? cost_of(allocation, *result.tracks) : std::nullopt, optimum) << seed;
  }
}

TEST(Allocation, TheDefaultMethodEqualsTheArcModelWhereStretchesAreShorterThanTheHorizon) {
  int feasible = 0;
  for (int seed = 0; seed < 20; ++seed) {
    const Allocation allocation = random_allocation(seed, 48);
    yardplan::Run run({});
    const Allocated counted = allocate_by_counting(allocation, {}, run);
    const Allocated arcs = allocate_by_arcs(allocation, {}, run);
    ASSERT_TRUE(counted.proven() && arcs.proven()) << seed;
    ASSERT_EQ(counted.infeasible, arcs.infeasible) << seed;
    ASSERT_EQ(counted.cost, arcs.cost) << seed;
    feasible += counted.infeasible ? 0 : 1;
  }
  EXPECT_GT(feasible, 5);
}

TEST(Allocation, TheCountingRequirementsThatAreKeptImplyAllTheOthers) {
  for (int seed = 0; seed < 300; ++seed) {
    Allocation allocation = random_allocation(seed, 12);
    const std::vector<Requirement> requirements = counting_requirements(allocation);
    Random random(seed);
    Selection selection;
    for (Job& job : allocation.jobs) {
      selection.push_back(random.chance(0.7) ? count(job.starts) - 1 : random.below(count(job.starts)));
      job.starts = {job.starts[selection.back()]};
    }
    const bool met =
        std::ranges::all_of(requirements, [&](const auto& each) { return each.shortfall(selection) <= 0; });
    EXPECT_EQ(met, !first_crowd(allocation)) << seed;
  }
}

TEST(Allocation, AnyBidsGiveARequirementThatEveryValidAssignmentMeets) {
  for (int seed = 0; seed < 200; ++seed) {
    const Allocation allocation = random_allocation(seed, 8);
    Random random(seed);
    std::vector<Bid> bids;
    for (int job = 0; job < 8; ++job) {
      bids.push_back({job, random.below(count(allocation.jobs[job].starts)), random.below(4)});
    }
    const TrackKinds kinds(allocation, random.between(1, 4));
    TrackPrices prices(allocation, kinds);
    prices.meet(bids);
    expect_holds(prices.requirement(), allocation, valid_assignments(allocation));
  }
}

class EachProbe : public testing::TestWithParam<int> {};

TEST_P(EachProbe, RulesOutTheSelectionAndNoValidAssignment) {
  const yardplan::Run run({});
  const Probe probe = std::array{probe_selection, probe_costs, probe_exactly}.at(GetParam());
  int found = 0;
  for (int seed = 0; seed < 300; ++seed) {
    const Allocation allocation = random_allocation(seed, 10);
    const std::optional<Selection> selection = cheapest_by_counting(allocation);
    if (!selection) continue;
    TrackSearch search(allocation, *selection, {}, seed);
    search.fit(30, run);
    const Stretch stretch = seed % 2 == 0 ? Stretch{0, 10} : Stretch{1, 9};
    const Trouble trouble{stretch.cut_from(allocation), stretch.slice(*selection),
                          stretch.jobs_among(search.misfits())};
    if (trouble.misfits.empty()) continue;
    const std::vector<Assignment> valid = valid_assignments(allocation);
    for (const Requirement& requirement : probe(trouble, run).requirements) {
      EXPECT_GT(requirement.shortfall(trouble.selection), 0);
      expect_holds(stretch.for_whole(requirement), allocation, valid);
      ++found;
    }
  }
  EXPECT_GT(found, 20);
}

INSTANTIATE_TEST_SUITE_P(Allocation, EachProbe, testing::Range(0, 3));

TEST(Allocation, TheSearchKeepsAValidAssignmentThatItIsGiven) {
  for (int seed = 0; seed < 50; ++seed) {
    const Allocation allocation = random_allocation(seed, 8);
    for (const Assignment& tracks : valid_assignments(allocation)) {
      ASSERT_EQ(TrackSearch(allocation, *starts_on(allocation, tracks), tracks, 0).tracks(), tracks);
    }
  }
}

}  // namespace
}  // namespace yardplan::formation
