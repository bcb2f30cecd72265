#include <gmock/gmock.h>

#include "support/dispatch_cases.hpp"

namespace yardplan::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(DispatchRead, MinCarsAboveMaxCars) {
  EXPECT_THAT(errors_in(edited(small_day(), "settings", "min_cars,6", "min_cars,9")),
              ElementsAre(AllOf(HasSubstr("row 5"), HasSubstr("min_cars, 9, is above max_cars, 8"))));
  Texts texts = small_day();
  texts["destinations"] = "destination,max_cars\nA,9\nB,5\n";
  EXPECT_THAT(errors_in(texts),
              ElementsAre(AllOf(HasSubstr("destinations"), HasSubstr("row 3"), HasSubstr("min_cars, 6, is above"))));
}

TEST(DispatchRead, TheHorizon) {
  EXPECT_THAT(errors_in(edited(small_day(), "inbound", "@02:00", "@10:01")),
              ElementsAre(AllOf(HasSubstr("row 3"), HasSubstr("outside the horizon"))));
  EXPECT_THAT(errors_in(edited(small_day(), "settings", "@00:00", "@01:30")), ElementsAre(HasSubstr("i1 arrives")));
  EXPECT_THAT(errors_in(edited(small_day(), "settings", "@10:00", "@00:00")),
              ElementsAre(HasSubstr("not after the start")));
}

TEST(DispatchRead, AGroupThatIsTooLargeIsNamedAndStays) {
  Texts texts = small_day();
  texts["cars"] += "big,,A,9\n";
  const Result result = solve(Scenario(tables_from(texts)));
  ASSERT_EQ(result.warnings.size(), 1);
  EXPECT_EQ(result.warnings[0].row, 7);
  EXPECT_THAT(result.warnings[0].message, HasSubstr("'big' has 9 cars"));
  EXPECT_EQ(rows_of(plan_of(result), "cars").back(), "big,,9,A,@00:00");
}

TEST(DispatchRead, ADestinationWithoutCarsMayBeMisspelt) {
  Texts texts = small_day();
  texts["destinations"] = "destination,max_cars\nAa,9\n";
  const Scenario scenario(tables_from(texts));
  ASSERT_EQ(scenario.warnings().size(), 1);
  EXPECT_THAT(to_string(scenario.warnings()[0]),
              AllOf(HasSubstr("destinations"), HasSubstr("row 2, column destination: No car is for 'Aa'")));
}

TEST(DispatchGenerate, SplittingLeavesTheTrafficAlone) {
  const Tables whole = generate("dispatch", {{"trains", "10"}, {"days", "2"}}, 1);
  EXPECT_EQ(rows_of(whole, "inbound").size(), 20);
  EXPECT_EQ(rows_of(whole, "cars"),
            rows_of(generate("dispatch", {{"trains", "10"}, {"days", "2"}, {"split", "yes"}}, 1), "cars"));
  EXPECT_NE(rows_of(whole, "cars"), rows_of(generate("dispatch", {{"trains", "10"}, {"days", "2"}}, 2), "cars"));
}

}  // namespace
}  // namespace yardplan::test
