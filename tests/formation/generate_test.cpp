#include <gmock/gmock.h>

#include "support/formation_cases.hpp"

namespace yardplan::test {
namespace {

using formation::Role;

TEST(GenerateFormation, HasTheTotalsOfTheHallsbergReport) {
  const formation::Scenario yard = formation_from(generate("formation", {{"days", "151"}}, 1));
  int cars = 0;
  for (const formation::Group& group : yard.groups) {
    cars += group.cars;
    const Duration stay = yard.outbound[group.booking.outbound].departure - yard.inbound[group.inbound].arrival;
    ASSERT_GE(stay, std::chrono::minutes{140});
    ASSERT_LE(stay, std::chrono::hours{48});
  }
  EXPECT_NEAR(count(yard.inbound), 3606, 110);
  EXPECT_NEAR(count(yard.outbound), 3653, 110);
  EXPECT_NEAR(count(yard.groups), 18'366, 550);
  EXPECT_NEAR(cars, 61'593, 1850);
  EXPECT_EQ(count(yard.tracks_of(Role::formation)), 30);
  EXPECT_EQ(yard.tracks.front().length, metres(374));
  EXPECT_EQ(yard.longest_track(Role::formation), metres(760));
  EXPECT_EQ(yard.mixing_room(), metres(1428));
}

TEST(GenerateFormation, DependsOnTheSeedAlone) {
  EXPECT_EQ(text_of(generate("formation", {}, 5)), text_of(generate("formation", {}, 5)));
  EXPECT_NE(text_of(generate("formation", {}, 5)), text_of(generate("formation", {}, 6)));
}

TEST(GenerateFormation, TrafficGrowsWithLoadAndYard) {
  const formation::Scenario yard =
      formation_from(generate("formation", {{"days", "28"}, {"load", "1.5"}, {"tracks", "60"}}, 1));
  EXPECT_NEAR(count(yard.outbound), 28 * 3 * 3653.0 / 151, 100);
  EXPECT_EQ(count(yard.tracks_of(Role::formation)), 60);
  EXPECT_EQ(yard.mixing_room(), metres(2 * 1428));
}

TEST(GenerateFormation, BlocksAboutSevenTrainsADayAndEachCanBeSorted) {
  const Tables tables = generate("formation", {{"days", "28"}, {"blocks", "yes"}}, 1);
  const formation::Scenario yard = formation_from(tables);
  std::array<int, 4> with_blocks{};
  for (const formation::Outbound& train : yard.outbound)
    ++with_blocks.at(yard.groups[train.groups.back()].booking.block);
  EXPECT_NEAR(with_blocks[2] + with_blocks[3], 7 * 28, 15);
  EXPECT_GT(with_blocks[3], 50);
  const Result result = solve(Scenario(tables));
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_GT(measure(result.measures, "unavoidable_roll_ins"), 0);
}

TEST(GenerateFormation, TheExtremesOfItsOptionsGiveScenariosThatCanBeRead) {
  for (const NamedValues& options :
       std::initializer_list<NamedValues>{{{"days", "1"}, {"tracks", "1"}, {"load", "0.05"}, {"blocks", "yes"}},
                                          {{"days", "2"}, {"load", "3"}, {"pullback-interval", "2h"}},
                                          {{"days", "1"}, {"pullback-interval", "30d"}, {"blocks", "yes"}}}) {
    EXPECT_NO_THROW(Scenario(generate("formation", options, 1)));
  }
}

TEST(GenerateFormation, RefusesBadOptions) {
  using testing::StartsWith;
  const NamedValues options{{"days", "0"}, {"load", "much"}, {"pullback-interval", "1h"}, {"trakcs", "3"}};
  EXPECT_THAT(errors_of([&] { static_cast<void>(generate("formation", options)); }),
              testing::ElementsAre(StartsWith("--days"), StartsWith("--load"), StartsWith("--pullback-interval"),
                                   testing::HasSubstr("Did you mean 'tracks'?")));
}

}  // namespace
}  // namespace yardplan::test
