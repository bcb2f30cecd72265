#include <gmock/gmock.h>

#include "support/rule_test.hpp"
#include "support/worked_yard.hpp"

namespace yardplan::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class CheckWork : public RuleTest {
 protected:
  CheckWork() : RuleTest(worked_yard(), plan_for_worked_yard()) {}

  /// The rules that the plan breaks with one change to its tasks.
  std::vector<std::string> broken_with(const char* from, const char* to) {
    const Texts before = plan;
    change_plan("tasks", from, to);
    std::vector<std::string> rules = broken();
    plan = before;
    return rules;
  }
  std::vector<std::string> broken_if_closed(const std::string& row) {
    scenario["closures"] = "work,from,until,days\n" + row + "\n";
    return broken();
  }
};

TEST_F(CheckWork, TheFirstPlanIsValid) {
  EXPECT_THAT(broken(), IsEmpty());
  EXPECT_THAT(checked().warnings, IsEmpty());
  EXPECT_EQ(measure(checked().measures, "task_count"), 13);
  EXPECT_DOUBLE_EQ(measure(checked().measures, "engine_hours"), 70 / 60.0);
}

TEST_F(CheckWork, EachTaskIsDoneOnce) {
  for (const char* row : {"inspect,i1,@01:05\n", "push,i2,@02:45\n", "fetch,,@03:30\n", "couple,A,@02:10\n",
                          "pull,B,@05:15\n", "test,A,@05:00\n"}) {
    EXPECT_THAT(broken_with(row, ""), ElementsAre("task-count")) << row;
  }
  EXPECT_THAT(broken_with("test,A,@05:00\n", "test,A,@05:00\ntest,A,@05:20\n"), ElementsAre("task-count"));
}

TEST_F(CheckWork, TasksKeepTheirOrder) {
  for (const auto& [from, to] : std::vector<std::pair<const char*, const char*>>{
           {"inspect,i1,@01:05", "inspect,i1,@00:55"},    // Before the arrival.
           {"uncouple,i1,@01:30", "uncouple,i1,@01:20"},  // During the task before.
           {"uncouple,i1,@01:30", "uncouple,i1,@01:40"},  // Into the roll-in.
           {"couple,A,@02:10", "couple,A,@01:50"},        // While its last car is humped.
           {"couple,A,@02:10", "couple,A,@03:35"},        // Into the roll-out's task.
           {"test,A,@05:00", "test,A,@04:40"},            // Before the roll-out.
           {"test,A,@05:00", "test,A,@05:45"}}) {         // Past the departure.
    EXPECT_THAT(broken_with(from, to), ElementsAre("task-order")) << to;
  }
  EXPECT_THAT(broken_with("couple,A,@02:10", "couple,A,@01:55"), IsEmpty());
  EXPECT_THAT(broken_with("couple,A,@02:10", "couple,A,@03:30"), IsEmpty());
}

TEST_F(CheckWork, FormationTasksWaitForThePullBackWithTheLastCar) {
  change_scenario("cars", "length_m\na,i1,A,4,80\nb,i2,B,2,40",
                  "length_m,block\na,i1,A,4,80,1\nb,i2,B,2,40,1\nc,i2,B,1,10,2");
  EXPECT_THAT(broken_with("couple,B,@03:00", "couple,B,@03:45"), ElementsAre("task-order"));
  EXPECT_THAT(broken_with("couple,B,@03:00", "couple,B,@03:50"), IsEmpty());
}

TEST_F(CheckWork, TiedTasksGoWithTheirJobs) {
  EXPECT_THAT(broken_with("push,i1,@01:45", "push,i1,@01:50"), ElementsAre("task-time"));
  EXPECT_THAT(broken_with("pull,A,@04:30", "pull,A,@04:25"), ElementsAre("task-time"));
  EXPECT_THAT(broken_with("fetch,,@03:30", "fetch,,@03:30\nfetch,,@04:00"), ElementsAre("task-time"));
}

TEST_F(CheckWork, AnEngineDoesAsManyTasksAsItsCount) {
  change_plan("outbound", "B,@05:30", "B,@04:55");
  change_plan("tasks", "pull,B,@05:15", "pull,B,@04:40");
  ASSERT_THAT(broken(), ElementsAre("engine-busy"));
  EXPECT_THAT(checked().violations[0].message,
              HasSubstr("pull of B needs puller, but it is busy until 2025-01-06T04:45"));
  scenario["engines"] = "engine,count\npuller,2\n";
  EXPECT_THAT(broken(), IsEmpty());
}

TEST_F(CheckWork, AClosureMayTakeSomeEnginesOfAKind) {
  scenario["engines"] = "engine,count\npuller,2\n";
  scenario["closures"] = "work,from,until,count\npuller,@04:00,,1\n";
  EXPECT_THAT(broken(), IsEmpty());
  scenario["closures"] += "puller,@04:40,@04:50,5\n";
  EXPECT_THAT(broken(), ElementsAre("engine-busy"));
}

TEST_F(CheckWork, NothingWorksWhileItIsClosed) {
  for (const char* row : {"hump,@01:50,@02:00,", "hump,@03:45,@03:55,", "puller,@04:44,@05:00,",
                          "couple,@02:00,@02:15,", "test,05:15,05:20,Mon", "inspect,23:00,01:10,Sun"}) {
    EXPECT_THAT(broken_if_closed(row), ElementsAre("work-closed")) << row;
  }
  for (const char* row :
       {"hump|pusher,@01:55,@02:45,", "test,05:15,05:20,Tue-Sun", "inspect,23:00,01:10,Mon", "puller,@05:30,,"}) {
    EXPECT_THAT(broken_if_closed(row), IsEmpty()) << row;
  }
}

TEST_F(CheckWork, ChosenStartsAreOnTheTimeStep) {
  EXPECT_THAT(broken_with("couple,A,@02:10", "couple,A,@02:11"), ElementsAre("time-step"));
  const Texts valid = plan;
  for (const auto& [table, from, to, task_from, task_to] : std::vector<std::array<const char*, 5>>{
           {"inbound", "i1,@01:45", "i1,@01:46", "push,i1,@01:45", "push,i1,@01:46"},
           {"pullbacks", "@03:30", "@03:31", "fetch,,@03:30", "fetch,,@03:31"},
           {"outbound", "A,@04:45", "A,@04:46", "pull,A,@04:30", "pull,A,@04:31"}}) {
    plan = edited(valid, table, from, to);
    EXPECT_THAT(broken_with(task_from, task_to), ElementsAre("time-step")) << table;
  }
  // The last of those is no fault if the scenario gives it.
  scenario["outbound"] = "train,departure,roll_out\nA,@06:00,@04:46\nB,@06:10,\n";
  EXPECT_THAT(broken_with("pull,A,@04:30", "pull,A,@04:31"), IsEmpty());
}

TEST_F(CheckWork, NoTaskIsPlannedBeforeTheStart) {
  scenario["settings"] += "start,@01:10\n";
  EXPECT_THAT(broken(), ElementsAre("early"));
}

TEST_F(CheckWork, TimesPerCarCount) {
  scenario["settings"] += "rollin_time_per_car,225 s\n";  // So i1 has the hump until 02:10, and i2 until 03:02:30.
  EXPECT_THAT(broken(), ElementsAre("task-order"));
  EXPECT_EQ(checked().violations.at(0).train, "B");
  scenario = worked_yard();
  scenario["tasks"] =
      "task,stage,duration,engine,duration_per_car\ninspect,arrival,20 min,,\nuncouple,arrival,,,4 min\n"
      "push,roll-in,10 min,,\nfetch,pull-back,20 min,,\ncouple,formation,60 min,,\npull,roll-out,15 min,,\n"
      "test,departure,20 min,,\n";
  EXPECT_THAT(broken(), ElementsAre("task-order"));
  EXPECT_EQ(checked().violations.at(0).train, "i1");
}

TEST_F(CheckWork, TheObjectiveIsWhatTheScenarioMinimises) {
  EXPECT_EQ(checked().objective, 0);
  scenario["settings"] += "minimise,tracks\n";
  EXPECT_EQ(checked().objective, 2);
}

}  // namespace
}  // namespace yardplan::test
