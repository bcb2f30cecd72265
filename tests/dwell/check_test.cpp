#include <gmock/gmock.h>

#include "support/dwell_cases.hpp"
#include "support/rule_test.hpp"

namespace yardplan::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class DwellCheck : public RuleTest {
 protected:
  DwellCheck()
      : RuleTest(
            small_bowl(),
            {{"cars",
              "car,hump_time,track,pull\na1,@01:00,t1,p1\nb1,@01:01,t2,p2\na2,@01:02,t1,p1\nb2,@01:20,t2,p2\nc1,@01:21,"
              "t1,p3\n"},
             {"pulls", "pull,start,engine,track,outbound\np1,@03:00,e1,t1,X\np2,@03:40,e2,t2,X\np3,@05:00,e1,t1,Y\n"},
             {"outbound", "train,departure\nX,@04:00\nY,@06:00\n"}}) {}
};

TEST_F(DwellCheck, AValidPlanAndItsMeasures) {
  const CheckResult result = checked();
  EXPECT_THAT(result.violations, IsEmpty());
  EXPECT_DOUBLE_EQ(result.objective, (3 * 180 + 170 + 290) / 300.0);
  EXPECT_DOUBLE_EQ(measure(result.measures, "longest_dwell_h"), 290 / 60.0);
  EXPECT_EQ(measure(result.measures, "peak_lines"), 3);
  EXPECT_DOUBLE_EQ(measure(result.measures, "hump_use"), 5 / 22.0);
  EXPECT_DOUBLE_EQ(measure(result.measures, "engine_use"), 60 / 280.0);
  EXPECT_EQ(measure(result.measures, "missed_first_train"), 0);
}

TEST_F(DwellCheck, ACarThatIsNotHumped) {
  change_plan("cars", "c1,@01:21,t1,p3\n", "");
  EXPECT_THAT(broken(), ElementsAre("not-humped"));
}

TEST_F(DwellCheck, AStandingCarOnAnotherTrack) {
  scenario["cars"] =
      "car,inbound,block,length_m,track\na1,,A,20,t1\nb1,i1,B,20,\na2,i1,A,20,\nb2,i2,B,20,\nc1,i2,C,20,\n";
  change_plan("cars", "a1,@01:00", "a1,");
  change_plan("cars", "@01:01", "@01:00");
  EXPECT_THAT(broken(), IsEmpty());
  change_scenario("cars", "t1", "t2");
  EXPECT_THAT(broken(), ElementsAre("standing"));
}

TEST_F(DwellCheck, Inspection) {
  scenario["settings"] += "inspection_time,1 s\n";
  EXPECT_THAT(broken(), ElementsAre("inspection"));
}

TEST_F(DwellCheck, TheHumpInterval) {
  change_plan("cars", "@01:20", "@01:19");
  EXPECT_THAT(broken(), ElementsAre("hump-interval"));
}

TEST_F(DwellCheck, TheOrderOfATrainsCars) {
  change_plan("cars", "@01:01", "@01:03");
  EXPECT_THAT(broken(), ElementsAre("hump-order"));
}

TEST_F(DwellCheck, TrainsAreHumpedWhole) {
  change_plan("cars", "@01:21", "@01:30");
  change_plan("cars", "@01:02", "@01:25");
  EXPECT_THAT(broken(), ElementsAre("hump-whole", "hump-whole"));
}

TEST_F(DwellCheck, TheHumpRate) {
  change_scenario("settings", "1 min", "61 s");
  EXPECT_THAT(broken(), ElementsAre("hump-rate", "hump-rate", "hump-rate"));
}

TEST_F(DwellCheck, APullTakesFromOneTrack) {
  change_plan("pulls", "e1,t1,Y", "e1,t2,Y");
  EXPECT_THAT(broken(), ElementsAre("pull-track"));
}

TEST_F(DwellCheck, APullBeforeItsCar) {
  change_plan("cars", "@01:21", "@05:00");
  EXPECT_THAT(broken(), IsEmpty());
  change_plan("cars", "@05:00", "@05:01");
  EXPECT_THAT(broken(), ElementsAre("pull-early"));
}

TEST_F(DwellCheck, FirstInFirstOut) {
  change_plan("cars", "b1,@01:01,t2,p2", "b1,@01:01,t2,");
  EXPECT_THAT(broken(), ElementsAre("first-in-first-out"));
}

TEST_F(DwellCheck, AnOverfullTrack) {
  change_scenario("tracks", "t1,60", "t1,59.9");
  const CheckResult result = checked();
  ASSERT_THAT(broken(), ElementsAre("track-length"));
  EXPECT_EQ(result.violations[0].track, "t1");
  EXPECT_EQ(result.violations[0].time, "2025-01-06T01:21:00");
  change_plan("cars", "@01:21", "@03:00");
  EXPECT_THAT(broken(), IsEmpty());
}

TEST_F(DwellCheck, TooManyLines) {
  scenario["settings"] += "max_lines,3\n";
  EXPECT_THAT(broken(), IsEmpty());
  change_scenario("settings", "max_lines,3", "max_lines,2");
  EXPECT_THAT(broken(), ElementsAre("max-lines"));
}

TEST_F(DwellCheck, TheBuildWindow) {
  change_plan("pulls", "@03:00", "@01:59");
  EXPECT_THAT(broken(), ElementsAre("build-window"));
}

TEST_F(DwellCheck, APullThatEndsLate) {
  change_plan("pulls", "@03:40", "@03:41");
  EXPECT_THAT(broken(), ElementsAre("pull-late"));
}

TEST_F(DwellCheck, TooManyEngines) {
  change_plan("pulls", "e1,t1,Y", "e3,t1,Y");
  EXPECT_THAT(broken(), ElementsAre("engines"));
}

TEST_F(DwellCheck, AnEngineInTwoPlaces) {
  change_scenario("settings", "2 h", "3 h");
  change_plan("pulls", "@05:00", "@03:30");
  EXPECT_THAT(broken(), IsEmpty());
  change_plan("pulls", "e1,t1,Y", "e2,t1,Y");
  EXPECT_THAT(broken(), ElementsAre("engine-overlap"));
}

TEST_F(DwellCheck, TwoPullsFromOneTrack) {
  change_scenario("settings", "2 h", "3 h");
  change_plan("pulls", "@05:00,e1", "@03:19,e2");
  EXPECT_THAT(broken(), ElementsAre("track-overlap"));
}

TEST_F(DwellCheck, TwoPullsToOneTrain) {
  change_plan("pulls", "@03:40", "@03:19");
  EXPECT_THAT(broken(), ElementsAre("train-overlap"));
}

TEST_F(DwellCheck, ABlockThatTheTrainDoesNotServe) {
  change_scenario("outbound", "B|C", "B");
  EXPECT_THAT(broken(), ElementsAre("block"));
}

TEST_F(DwellCheck, TheStandingOrder) {
  change_scenario("outbound", "A|B", "B|A");
  EXPECT_THAT(broken(), ElementsAre("standing-order"));
}

TEST_F(DwellCheck, AnEarlyTrain) {
  change_plan("outbound", "@06:00", "@05:59");
  EXPECT_THAT(broken(), ElementsAre("early"));
}

TEST_F(DwellCheck, ALateTrain) {
  change_plan("outbound", "@06:00", "@06:30");
  EXPECT_THAT(broken(), ElementsAre("delay"));
  scenario["settings"] += "max_delay,30 min\n";
  EXPECT_THAT(broken(), IsEmpty());
  EXPECT_DOUBLE_EQ(checked().objective, (3 * 180 + 170 + 320) / 300.0);
}

TEST_F(DwellCheck, ALongTrain) {
  change_scenario("outbound", "A|B,100", "A|B,79");
  EXPECT_THAT(broken(), ElementsAre("train-length"));
}

TEST_F(DwellCheck, ACarThatStaysCountsUntilTheLastDeparture) {
  change_plan("cars", "b2,@01:20,t2,p2", "b2,@01:20,t2,");
  EXPECT_THAT(broken(), IsEmpty());
  EXPECT_DOUBLE_EQ(checked().objective, (3 * 180 + 290 + 290) / 300.0);
  EXPECT_EQ(measure(checked().measures, "cars_left"), 1);
}

TEST_F(DwellCheck, AnUnknownPullAndADoubledCarAreBadInput) {
  plan["cars"] += "a1,@01:00,t1,p1\n";
  change_plan("cars", "t1,p3", "t1,p4");
  EXPECT_THAT(errors_of([&] { static_cast<void>(checked()); }),
              ElementsAre(HasSubstr("'p4'"), HasSubstr("duplicate of row 2")));
}

}  // namespace
}  // namespace yardplan::test
