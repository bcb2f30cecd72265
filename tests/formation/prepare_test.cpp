#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/random.hpp"
#include "support/formation_cases.hpp"

namespace yardplan::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

Tables logs(const std::string& arrivals, const std::string& departures) {
  return tables_from({{"tracks", "track,role,length_m\nr,formation,50\nr2,formation,30\nm,mixing,500\n"},
                      {"arrivals", "car,train,time,length_m\n" + arrivals},
                      {"departures", "car,train,time\n" + departures}});
}

TEST(Prepare, MatchesTheEarliestDepartureWithinBothLimits) {
  const Tables raw =
      logs("007,in,@01:00,10\n7,in,@01:00,10\nslow,in,@01:00,10\n",
           "007,x,@03:19:59\n007,z,@09:00\n007,y,@03:20\n7,w,2025-01-08T01:00\nslow,v,2025-01-08T01:00:01\n");
  const Tables scenario = prepare(raw).scenario;
  EXPECT_THAT(rows_of(scenario, "cars"), ElementsAre("007,in,y,10,1", "7,in,w,10,1"));
  EXPECT_THAT(rows_of(scenario, "left_out"),
              ElementsAre(StartsWith("arrivals,4,slow,in,@01:00,unmatched"), HasSubstr("departures,2,007,x"),
                          "departures,3,007,z,@09:00,rebooked,The car has left already, with the departure in row 4.",
                          HasSubstr("slow,v")));
  EXPECT_THAT(rows_of(prepare(raw, {{"min-stay", "1h"}, {"max-stay", "3d"}}).scenario, "cars"),
              ElementsAre("007,in,x,10,1", "7,in,w,10,1", "slow,in,v,10,1"));
}

TEST(Prepare, GivesEachRowThatIsLeftOutItsReason) {
  const Tables scenario =
      prepare(logs("a,in,@01:00,30\na,in,@01:00,30\nb,in,@01:00,\nc,in,@01:00,10\nc,in2,@02:00,20\nd,in3,@03:00,0.1\n",
                   "a,x,@09:00\nc,x,@09:00\nc,x,@09:00\nd,x,@09:00\n,x,@09:00\n"))
          .scenario;
  EXPECT_THAT(rows_of(scenario, "cars"), ElementsAre("a,in,x,30,1", "c,in2,x,20,1"));
  EXPECT_THAT(rows_of(scenario, "left_out"),
              ElementsAre(HasSubstr("duplicate,Row 2"), HasSubstr("incomplete,The row has no length"),
                          HasSubstr("superseded"), HasSubstr("d,in3,@03:00,trimmed"), HasSubstr("duplicate,Row 3"),
                          HasSubstr("d,x,@09:00,trimmed"), HasSubstr("incomplete,The row has no car")));
}

TEST(Prepare, KeepsApartCarsAndTrainsThatComeAgain) {
  const Prepared prepared = prepare(read_tables(in_source("examples/logs")));
  EXPECT_THAT(rows_of(prepared.scenario, "cars"), testing::Contains("1001 (2),4522 2025-01-07,5733 2025-01-07,19.9,1"));
  const Result result = solve(Scenario(prepared.scenario));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_THAT(result.warnings, IsEmpty());
}

TEST(Prepare, AnUnreadableCellIsAnError) {
  EXPECT_THAT(
      errors_of([] { static_cast<void>(prepare(logs("a,in,noon,10\nb,in,@01:00,-1\n", ""))); }),
      ElementsAre(StartsWith("arrivals.csv, row 2, column time"), StartsWith("arrivals.csv, row 3, column length_m")));
}

TEST(Prepare, TheCountsAddUp) {
  for (int seed = 0; seed < 50; ++seed) {
    Random random(seed);
    std::array<std::string, 2> rows;
    for (int row = 0; row < 200; ++row) {
      const int time = 3 * random.below(30);
      rows.at(row % 2) +=
          fmt::format("{},{},{}{}\n", random.below(12), time % 24, format_time(hour(time)), row % 2 == 0 ? ",26" : "");
    }
    const Prepared prepared = prepare(logs(rows[0], rows[1]));
    const auto cars = static_cast<double>(prepared.scenario.find("cars")->row_count());
    EXPECT_EQ(2 * cars + static_cast<double>(prepared.scenario.find("left_out")->row_count()), 200);
    for (const std::string log : {"arrivals", "departures"}) {
      double total = 0;
      for (const Measure& counted : prepared.counts) total += counted.name.starts_with(log + "_") ? counted.value : 0;
      EXPECT_EQ(total, measure(prepared.counts, log));
      EXPECT_EQ(measure(prepared.counts, log + "_kept"), cars);
    }
    for (const auto& train : formation_from(prepared.scenario).outbound) EXPECT_LE(train.length, metres(50));
  }
}

}  // namespace
}  // namespace yardplan::test
