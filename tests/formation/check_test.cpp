#include "formation/check/check.hpp"

#include <gmock/gmock.h>

#include "core/random.hpp"
#include "support/formation_cases.hpp"

namespace yardplan::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

/// Each test starts from a valid plan and breaks one rule.
class Check : public testing::Test {
 protected:
  void change_scenario(const char* table, const char* from, const char* to) {
    scenario = edited(scenario, table, from, to);
  }
  void change_plan(const char* table, const char* from, const char* to) { plan = edited(plan, table, from, to); }

  void leave_times_open() {
    scenario["settings"] += "inspection_time,30 min\n";
    scenario["inbound"] = "train,arrival\ni1,@00:30\ni2,@02:30\n";
    scenario["outbound"] = "train,departure\nA,@04:15\nB,@08:15\nC,@09:15\n";
    scenario.erase("pullbacks");
  }

  void add_side_tracks() {
    scenario["tracks"] += "in-s,arrival,70\nin-l,arrival,200\nout-s,departure,100\nout-l,departure,170\n";
    plan["inbound"] = "train,track\ni1,in-l\ni2,in-s\n";
    plan["outbound"] = "train,track,departure_track\nA,short,out-s\nB,long,out-l\nC,short,out-l\n";
  }

  [[nodiscard]] CheckResult checked() const { return check(Scenario(tables_from(scenario)), tables_from(plan)); }

  /// Rule, train, track and time of day.
  [[nodiscard]] std::vector<std::string> violations() const {
    std::vector<std::string> lines;
    for (const Violation& found : checked().violations) {
      lines.push_back(found.rule + "|" + found.train + "|" + found.track + "|" + found.time.substr(11, 5));
    }
    return lines;
  }

  Texts scenario = three_trains();
  Texts plan{{"inbound", "train,arrival,roll_in\ni1,@00:30,@01:00\ni2,@02:30,@03:00\n"},
             {"outbound",
              "train,departure,roll_out,track\nA,@04:15,@04:00,short\nB,@08:15,@08:00,long\nC,@09:15,@09:00,short\n"},
             {"pullbacks", "time\n@05:00\n"}};
};

TEST_F(Check, AClosedFormationTrack) {
  scenario["closures"] = "track,from,until\nlong,@08:00,\nshort,@04:00,@05:00\n";
  EXPECT_THAT(violations(), IsEmpty());
  change_scenario("closures", "@08:00", "@07:59");
  change_scenario("tracks", "mixing,100", "mixing,220");
  EXPECT_THAT(violations(), ElementsAre("incomplete|B|long|07:40", "track-closed|B|long|07:59"));
}

TEST_F(Check, CarsWaitInMixingForAClosureToEnd) {
  scenario["closures"] = "track,from,until\nshort,@04:30,@05:30\n";
  change_scenario("pullbacks", "@05:00", "@05:00\n@06:00");
  change_plan("pullbacks", "@05:00", "@05:00\n@06:00");
  EXPECT_THAT(violations(), IsEmpty());
  EXPECT_EQ(checked().objective, 6);
}

TEST_F(Check, AClosedSideTrack) {
  add_side_tracks();
  scenario["closures"] = "track,from,until\nin-s,,@02:31\nout-s,@04:15,\n";
  EXPECT_THAT(violations(), ElementsAre("track-closed|i2|in-s|02:30"));
}

TEST_F(Check, AClosedMixingTrack) {
  scenario["closures"] = "track,from,until\nmix,@05:00,\nmix,,@03:00\n";
  EXPECT_THAT(violations(), IsEmpty());
  change_scenario("closures", "@05:00", "@04:59");
  EXPECT_THAT(violations(), ElementsAre("track-closed||mix|04:59"));
  scenario["closures"] = "track,from,until\nmix,,@03:01\n";
  EXPECT_THAT(violations(), ElementsAre("mixing-full|C|mix|03:00"));
}

TEST_F(Check, AnArrivalPin) {
  add_side_tracks();
  scenario["inbound"] = "train,arrival,roll_in,track\ni1,@00:30,@01:00,\ni2,@02:30,@03:00,in-l\n";
  EXPECT_THAT(violations(), ElementsAre("pin|i2|in-s|02:30"));
}

TEST_F(Check, NoTrainIsBuiltAheadOfCarsThatStandThere) {
  scenario["cars"] = "car,inbound,outbound,count,length_m,track\na,i1,A,4,80,\nb,i1,B,8,160,\nc,,C,3,60,short\n";
  EXPECT_THAT(violations(), ElementsAre("track-busy|A|short|04:00"));
}

TEST_F(Check, NothingIsPlannedBeforeTheStart) {
  leave_times_open();
  scenario["settings"] += "start,@01:01\n";
  EXPECT_THAT(violations(), ElementsAre("early|i1||01:00"));
}

TEST_F(Check, AGivenRollInStillFollowsADelayedArrival) {
  scenario.erase("pullbacks");
  change_plan("inbound", "@02:30", "@03:01");
  EXPECT_THAT(violations(), ElementsAre("inspection|i2||03:00"));
}

TEST_F(Check, ARecordedPastIsTakenAsFactIfItIsPossible) {
  plan["past"] = "time,move,car,track\n@01:00,roll-in,a,short\n@01:00,roll-in,b,\n";
  change_scenario("tracks", "mixing,100", "mixing,220");
  EXPECT_THAT(violations(), IsEmpty());
  EXPECT_EQ(checked().objective, 11);
  plan["past"] = "time,move,car,track\n@01:00,roll-in,a,long\n@01:00,roll-in,b,long\n";
  EXPECT_THAT(violations(), ElementsAre("incomplete|A|short|03:40"));
  plan["past"] = "time,move,car,track\n@01:00,pull-back,a,short\n";
  EXPECT_THAT(errors_of([&] { static_cast<void>(checked()); }),
              ElementsAre(StartsWith("past.csv, row 2, column move")));
}

TEST_F(Check, PassesAValidPlan) {
  EXPECT_THAT(violations(), IsEmpty());
  EXPECT_EQ(checked().objective, 3);
  leave_times_open();
  EXPECT_THAT(violations(), IsEmpty());
}

TEST_F(Check, ATypedPlanNeedsOnlyTrainsAndTracks) {
  plan = {{"outbound", "train,track\nC,short\nB,long\nA,short\n"}};
  EXPECT_THAT(violations(), IsEmpty());
  EXPECT_EQ(checked().objective, 3);
}

TEST_F(Check, WarnsOfAMisnamedTable) {
  plan["pullback"] = "time\n@06:00\n";
  ASSERT_EQ(checked().warnings.size(), 1U);
  EXPECT_EQ(checked().warnings[0].remedy, "Did you mean 'pullbacks'?");
}

TEST_F(Check, NoTrack) {
  change_plan("outbound", "B,@08:15,@08:00,long\n", "");
  EXPECT_THAT(violations(), ElementsAre("no-track|B||08:00"));
}

TEST_F(Check, TrackRole) {
  change_plan("outbound", "long", "mix");
  EXPECT_THAT(violations(), ElementsAre("track-role|B|mix|08:00"));
}

TEST_F(Check, TrackLength) {
  change_scenario("tracks", "200", "160");
  EXPECT_THAT(violations(), IsEmpty());
  change_scenario("tracks", "160", "159.9999");
  EXPECT_THAT(violations(), ElementsAre("track-length|B|long|08:00"));
}

TEST_F(Check, Pin) {
  change_scenario("outbound", "@04:00,", "@04:00,long");
  EXPECT_THAT(violations(), ElementsAre("pin|A|short|04:00"));
}

TEST_F(Check, TrackBusy) {
  scenario["outbound"] += "D,@04:25,@04:10,\n";
  plan["outbound"] += "D,@04:25,@04:10,short\n";
  EXPECT_THAT(violations(), ElementsAre("track-busy|D|short|03:50"));
}

TEST_F(Check, CarLeftInMixing) {
  change_plan("outbound", "@09:00,short", "@09:00,long");
  EXPECT_THAT(violations(), ElementsAre("incomplete|C|long|08:40"));
  EXPECT_THAT(checked().violations[0].message, HasSubstr("car c is left in mixing"));
}

TEST_F(Check, PullBackMustEndBeforeTheSetup) {
  plan.erase("pullbacks");
  change_scenario("pullbacks", "@05:00", "@08:10");
  EXPECT_THAT(violations(), IsEmpty());
  change_scenario("pullbacks", "@08:10", "@08:10:01");
  EXPECT_THAT(violations(), ElementsAre("incomplete|C|short|08:40"));
}

TEST_F(Check, CarRollsInLate) {
  leave_times_open();
  change_plan("inbound", "@01:00", "@03:41");
  EXPECT_THAT(violations(), ElementsAre("incomplete|A|short|03:40"));
}

TEST_F(Check, BlocksInOneCutNeedAPullBack) {
  scenario["cars"] += "a2,i1,A,1,10,2\n";
  EXPECT_THAT(violations(), ElementsAre("incomplete|A|short|03:40"));
}

TEST_F(Check, MixingFull) {
  change_scenario("tracks", "mixing,100", "mixing,60");
  EXPECT_THAT(violations(), IsEmpty());
  change_scenario("tracks", "mixing,60", "mixing,59.9");
  EXPECT_THAT(violations(), ElementsAre("mixing-full|C|mix|03:00"));
}

TEST_F(Check, AtEqualTimesRollOutThenPullBackThenRollIn) {
  leave_times_open();
  change_scenario("settings", "pullback_time,30", "pullback_time,0");
  change_plan("pullbacks", "@05:00", "@04:00");
  EXPECT_THAT(violations(), IsEmpty());
  EXPECT_EQ(checked().objective, 3);
  change_plan("inbound", "@03:00", "@04:00");
  EXPECT_THAT(violations(), IsEmpty());
  EXPECT_EQ(checked().objective, 0);
}

TEST_F(Check, HumpOverlap) {
  leave_times_open();
  plan["pullbacks"] += "@02:30\n@01:10\n";
  EXPECT_THAT(violations(), IsEmpty());
  change_plan("pullbacks", "@02:30", "@02:31");
  EXPECT_THAT(violations(), ElementsAre("hump-overlap|i2||03:00"));
}

TEST_F(Check, DeparturePrep) {
  leave_times_open();
  change_plan("outbound", "@08:00", "@08:01");
  EXPECT_THAT(violations(), ElementsAre("departure-prep|B||08:01"));
}

TEST_F(Check, Inspection) {
  leave_times_open();
  change_plan("inbound", "@01:00", "@00:59");
  EXPECT_THAT(violations(), ElementsAre("inspection|i1||00:59"));
}

TEST_F(Check, GivenTimes) {
  change_plan("inbound", "@01:00", "@01:05");
  change_plan("outbound", "@08:00", "@07:00");
  EXPECT_THAT(violations(), ElementsAre("given-time|i1||01:05", "given-time|B||07:00"));
}

TEST_F(Check, GivenPullBacks) {
  change_plan("pullbacks", "@05:00", "@06:00");
  EXPECT_THAT(violations(), ElementsAre("given-pullbacks|||05:00", "given-pullbacks|||06:00"));
}

TEST_F(Check, Early) {
  change_plan("inbound", "@00:30", "@00:29");
  EXPECT_THAT(violations(), ElementsAre("early|i1||00:29"));
}

TEST_F(Check, DelayOnlyWhereTimesAreChosen) {
  change_plan("outbound", "@08:15", "@08:20");
  EXPECT_THAT(violations(), ElementsAre("delay|B||08:20"));
  leave_times_open();
  EXPECT_THAT(violations(), IsEmpty());
  EXPECT_EQ(measure(checked().measures, "delay_s"), 300);
}

TEST_F(Check, ATrainThatFitsNoArrivalTrackTakesTheLongest) {
  add_side_tracks();
  EXPECT_THAT(violations(), IsEmpty());
  change_plan("inbound", "in-l", "in-s");
  EXPECT_THAT(violations(), ElementsAre("track-length|i1|in-s|00:30"));
}

TEST_F(Check, ArrivalTrackIsHeldToTheEndOfTheRollIn) {
  add_side_tracks();
  change_plan("inbound", "in-s", "in-l");
  change_scenario("inbound", "@02:30", "@01:10");
  EXPECT_THAT(violations(), IsEmpty());
  change_scenario("inbound", "@01:10", "@01:09");
  EXPECT_THAT(violations(), ElementsAre("track-busy|i2|in-l|01:09"));
}

TEST_F(Check, DepartureTracks) {
  add_side_tracks();
  change_scenario("outbound", "@08:15", "@09:01");
  change_plan("outbound", "out-s", "");
  EXPECT_THAT(violations(), ElementsAre("no-track|A||04:00", "track-busy|C|out-l|09:00"));
}

TEST_F(Check, APlanThatCannotBeReadIsBadInput) {
  leave_times_open();
  plan["outbound"] = "train,roll_out,track\nA,@04:00,R9\nA,@04:00,short\nZ,@04:00,short\nB,@08:00,long\n";
  EXPECT_THAT(errors_of([&] { static_cast<void>(checked()); }),
              ElementsAre(StartsWith("outbound.csv, row 2, column track"), HasSubstr("duplicate of row 2"),
                          HasSubstr("'Z' is unknown"), HasSubstr("gives this time for C")));
}

TEST_F(Check, Measures) {
  // The pull-backs at 2:00 and 3:30 bring nothing to a train. Car b2 waits for b1 whatever the tracks.
  plan.erase("pullbacks");
  scenario["pullbacks"] = "time\n@02:00\n@03:30\n@05:00\n@06:00\n";
  scenario["inbound"] += "i3,@04:00,@04:30\n";
  scenario["cars"] += "b2,i1,B,2,10,2\nb1,i3,B,1,10,1\n";
  const CheckResult result = checked();
  EXPECT_THAT(result.violations, IsEmpty());
  EXPECT_EQ(result.objective, 3 * 2 + 2 * 3);
  EXPECT_EQ(measure(result.measures, "extra_roll_ins_if_idle_skipped"), 3 + 2);
  EXPECT_EQ(measure(result.measures, "unavoidable_roll_ins"), 2 * 3);
  EXPECT_EQ(measure(result.measures, "useful_pullbacks"), 1);
  EXPECT_EQ(measure(result.measures, "peak_concurrent_trains"), 3);
  EXPECT_EQ(measure(result.measures, "peak_mixing_m"), 70);
}

TEST(CheckAtRandom, AgreesWithMovingTheCarsByHand) {
  int valid = 0;
  for (int seed = 0; seed < 600; ++seed) {
    const formation::Scenario scenario = random_small_scenario(seed);
    formation::Plan plan = given_schedule(scenario);
    Random random(seed);
    for (int trial = 0; trial < 20; ++trial) {
      std::vector<int> tracks;
      for (formation::PlannedOutbound& train : plan.outbound) {
        train.track = random.below(count(scenario.tracks_of(formation::Role::formation)));
        tracks.push_back(train.track);
      }
      const CheckResult result = formation::check(scenario, plan);
      const auto cost = result.violations.empty() ? std::optional<std::int64_t>(result.objective) : std::nullopt;
      ASSERT_EQ(cost, cost_by_hand(scenario, tracks)) << "seed " << seed;
      valid += cost ? 1 : 0;
    }
  }
  EXPECT_GT(valid, 200);
}

}  // namespace
}  // namespace yardplan::test
