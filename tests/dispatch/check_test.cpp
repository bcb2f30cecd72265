#include <gmock/gmock.h>

#include "support/dispatch_cases.hpp"
#include "support/rule_test.hpp"

namespace yardplan::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class DispatchCheck : public RuleTest {
 protected:
  DispatchCheck()
      : RuleTest(small_day(), {{"outbound", "train,departure,destination\nX,@01:00,A\nY,@02:00,B\n"},
                               {"cars", "car,outbound,count\na1,X,4\na2,X,\nb1,Y,3\nb2,Y,4\na3,,2\n"}}) {}
};

TEST_F(DispatchCheck, AValidPlanAndItsMeasures) {
  const CheckResult result = checked();
  EXPECT_THAT(result.violations, IsEmpty());
  EXPECT_EQ(result.objective, 4 + 3 + 2 * 8);
  EXPECT_EQ(measure(result.measures, "trains_sent"), 2);
  EXPECT_EQ(measure(result.measures, "cars_left"), 2);
  EXPECT_EQ(measure(result.measures, "locomotives_left"), 0);
}

TEST_F(DispatchCheck, ATrainIsFormedWhenOneArrives) {
  scenario["settings"] += "formation_time,30 min\n";
  change_plan("outbound", "@02:00", "@02:30");
  change_plan("outbound", "@01:00", "@01:31");
  EXPECT_THAT(broken(), ElementsAre("forming-time"));
}

TEST_F(DispatchCheck, ATrainLeavesByTheEnd) {
  scenario["settings"] += "formation_time,9 h\n";
  change_plan("outbound", "@01:00", "@10:00");
  change_plan("outbound", "@02:00", "@11:00");
  EXPECT_THAT(broken(), ElementsAre("after-end"));
}

TEST_F(DispatchCheck, TrainSizes) {
  scenario["destinations"] = "destination,min_cars,max_cars\nA,7,\n";
  EXPECT_THAT(broken(), ElementsAre("too-short"));
  change_scenario("destinations", "A,7,", "B,,6");
  EXPECT_THAT(broken(), ElementsAre("too-long"));
}

TEST_F(DispatchCheck, Locomotives) {
  scenario["inbound"] = "train,arrival,locomotives\ni1,@01:00,0\ni2,@02:00,2\n";
  EXPECT_THAT(broken(), ElementsAre("locomotive"));
  scenario["settings"] += "locomotives,1\n";
  EXPECT_THAT(broken(), IsEmpty());
}

TEST_F(DispatchCheck, CarsLeaveOnce) {
  plan["cars"] += "a2,X,2\n";
  EXPECT_THAT(broken(), ElementsAre("count"));
}

TEST_F(DispatchCheck, WholeGroups) {
  change_plan("cars", "b2,Y,4", "b2,Y,3");
  EXPECT_THAT(broken(), ElementsAre("split"));
  scenario["settings"] += "split_groups,yes\n";
  EXPECT_THAT(broken(), IsEmpty());
}

TEST_F(DispatchCheck, OneDestination) {
  change_scenario("cars", "a2,i1,A", "a2,i1,B");
  EXPECT_THAT(broken(), ElementsAre("destination"));
}

TEST_F(DispatchCheck, CarsHaveArrived) {
  change_plan("cars", "a3,,2", "a3,X,2");
  EXPECT_THAT(broken(), ElementsAre("not-arrived"));
}

}  // namespace
}  // namespace yardplan::test
