#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/formation_cases.hpp"
#include "tables/csv.hpp"

namespace yardplan::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Result solved(const Texts& texts, const char* method = "") {
  return solve(Scenario(tables_from(texts)), {.method = method});
}

/// Each car comes alone, at the hour that its inbound train is named after.
Texts hourly(const char* tracks, const char* outbound, const char* cars, const char* pullbacks) {
  Texts texts{{"settings", "setting,value\nproblem,formation\n"},
              {"tracks", std::string("track,role,length_m\n") + tracks},
              {"inbound", "train,arrival,roll_in\n"},
              {"outbound", std::string("train,departure,roll_out\n") + outbound},
              {"cars", std::string("car,inbound,outbound,count,length_m,block\n") + cars},
              {"pullbacks", std::string("time\n") + pullbacks}};
  for (int hour = 0; hour < 12; ++hour) texts["inbound"] += fmt::format("{0},@{0:02}:00,@{0:02}:00\n", hour);
  return texts;
}

/// There are enough tracks at every moment, but X needs the short one while A is there, and Y while B is.
Texts counting_misleads() {
  return hourly("short,formation,100\nlong,formation,200\nm,mixing,100\n",
                "A,@02:00,@02:00\nX,@04:00,@04:00\nY,@07:00,@07:00\nB,@08:00,@08:00\n",
                "a,0,A,8,160,1\nx,1,X,2,40,1\ny,3,Y,3,60,1\nb,6,B,8,160,1\n", "@05:00\n");
}

class EachMethod : public testing::TestWithParam<const char*> {
 protected:
  static void expect_optimum(const Texts& texts, double optimum) {
    const Result result = solved(texts, GetParam());
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_EQ(result.objective, optimum);
  }
};
INSTANTIATE_TEST_SUITE_P(Formation, EachMethod, testing::Values("counting", "arc"));

TEST_P(EachMethod, SolvesFigure4OfTheHallsbergReport) {
  expect_optimum(hourly("a1,formation,1\na2,formation,2\nm,mixing,10\n",
                        "b1,@05:00,@05:00\nb2,@07:00,@07:00\nb3,@08:00,@08:00\nb4,@11:00,@11:00\n",
                        "g1,0,b1,1,1,1\ng2,1,b2,1,.5,1\ng3,3,b2,1,.5,1\ng4,4,b3,1,1,1\ng5,6,b4,1,1,1\ng6,10,b4,1,1,1\n",
                        "@04:00\n@06:00\n@09:00\n"),
                 2);
}

TEST_P(EachMethod, SolvesFigure1OfTheBlockSortingPaper) {
  expect_optimum(hourly("a,formation,200\nm,mixing,200\n", "r,@05:00,@05:00\ns,@12:00,@12:00\n",
                        "q0,0,r,1,20,1\nq11,1,s,1,20,1\nq21,2,s,1,20,2\nq12,3,s,1,20,1\nq22,4,s,1,20,2\n"
                        "q13,6,s,1,20,1\nq23,7,s,1,20,2\nq24,10,s,1,20,2\nq25,11,s,1,20,2\n",
                        "@08:00\n@09:00\n"),
                 6);
}

TEST_P(EachMethod, IsExactWhereCountingMisleads) {
  expect_optimum(counting_misleads(), 3);
  expect_optimum(edited(counting_misleads(), "tracks", "mixing,100", "mixing,60"), 3);
  const Result result = solved(edited(counting_misleads(), "tracks", "mixing,100", "mixing,59.9999"), GetParam());
  EXPECT_EQ(result.status, Status::infeasible);
  EXPECT_THAT(result.reasons, ElementsAre(HasSubstr("however the tracks are shared out")));
}

TEST_P(EachMethod, HonoursAPinThatCosts) {
  const Texts texts = edited(three_trains(), "cars", "B,8,160", "B,8,90");
  expect_optimum(texts, 3);
  expect_optimum(edited(edited(texts, "outbound", "@04:00,", "@04:00,long"), "outbound", "@09:00,", "@09:00,short"), 8);
}

TEST_P(EachMethod, ATrainWithNoCarsMayLeaveTogetherWithAnother) {
  expect_optimum(hourly("a,formation,20\n", "E,@05:00,@05:00\nA,@05:00,@05:00\n", "c,1,A,1,10,1\n", ""), 0);
}

TEST_P(EachMethod, PlansAnEmptyYard) { expect_optimum(hourly("", "", "", ""), 0); }

TEST(Formation, NamesThePlainReasonsForNoPlan) {
  const auto reasons = [](const Texts& texts) {
    const Result result = solved(texts);
    EXPECT_EQ(result.status, Status::infeasible);
    EXPECT_FALSE(result.plan || result.bound);
    return result.reasons;
  };
  const Texts yard = three_trains();
  EXPECT_THAT(reasons(edited(edited(yard, "cars", "160", "200.5"), "inbound", "@03:00", "@08:41")),
              ElementsAre(HasSubstr("Train B is 200.5 m long, longer than every formation track"),
                          HasSubstr("Car c comes too late")));
  EXPECT_THAT(reasons(edited(yard, "outbound", "@08:00,", "@08:00,short")),
              ElementsAre(HasSubstr("pinned to track short")));
  EXPECT_THAT(reasons(edited(edited(yard, "outbound", "@08:00,", "@08:00,long"), "outbound", "@09:00,", "@09:00,long")),
              ElementsAre(HasSubstr("Trains B and C are both pinned")));
  EXPECT_THAT(reasons(edited(yard, "cars", "c,i2", "a2,i1,A,1,9,2\nc,i2")),
              ElementsAre(HasSubstr("blocks of train A")));
  EXPECT_THAT(
      reasons(edited(edited(yard, "cars", "b,i1,B,8,160,1", "b,i1,B,8,160,2"), "cars", "c,i2,C,3,60", "c,i2,B,3,9")),
      ElementsAre(HasSubstr("Block sorting alone puts 160 m of cars on 100 m")));
  EXPECT_THAT(reasons(edited(yard, "pullbacks", "@05:00\n", "")), ElementsAre(HasSubstr("3 trains (A, B, C)")));
  EXPECT_THAT(reasons(edited(yard, "tracks", "mixing,100", "mixing,5")),
              ElementsAre(HasSubstr("mixing tracks have only 5 m")));
  EXPECT_THAT(reasons(edited(yard, "pullbacks", "@05:00", "@03:05")), ElementsAre(HasSubstr("roll-in of i2")));
  EXPECT_THAT(reasons(edited(edited(yard, "tracks", "mix,", "in,arrival,500\nmix,"), "inbound", "@02:30", "@01:05")),
              ElementsAre(HasSubstr("Between 01:05 and 01:10 on 2025-01-06, 2 trains (i1, i2) need an arrival track")));
}

TEST(Formation, GivesTrainsArrivalAndDepartureTracks) {
  Texts texts = edited(edited(three_trains(), "inbound", "@02:30", "@00:20"), "outbound", "@04:15", "@08:30");
  texts["tracks"] += "in-l,arrival,200\nin-s,arrival,70\nout-l,departure,170\nout-s,departure,100\n";
  const Result result = solved(texts);
  ASSERT_TRUE(result.plan);
  EXPECT_EQ(result.plan->find("inbound")->cell(0, 3), "in-l");
  EXPECT_EQ(result.plan->find("inbound")->cell(1, 3), "in-s");
  EXPECT_EQ(result.plan->find("outbound")->cell(0, 4), "out-s");
  EXPECT_EQ(result.plan->find("outbound")->cell(1, 4), "out-l");
}

TEST(Formation, MovesNameThePhysicalMixingTracks) {
  const Result result = solved(edited(three_trains(), "tracks", "mix,mixing,100", "M1,mixing,45\nM2,mixing,20"));
  EXPECT_THAT(result.warnings, IsEmpty());
  EXPECT_EQ(to_csv(*result.plan->find("moves")),
            "time,move,car,count,from,to,inbound,outbound\n"
            "2025-01-06T01:00:00,roll-in,a,4,arrival yard,short,i1,A\n"
            "2025-01-06T01:00:00,roll-in,b,8,arrival yard,long,i1,B\n"
            "2025-01-06T03:00:00,roll-in,c,2,arrival yard,M1,i2,C\n"
            "2025-01-06T03:00:00,roll-in,c,1,arrival yard,M2,i2,C\n"
            "2025-01-06T04:00:00,roll-out,a,4,short,departure yard,i1,A\n"
            "2025-01-06T05:00:00,pull-back,c,2,M1,short,i2,C\n"
            "2025-01-06T05:00:00,pull-back,c,1,M2,short,i2,C\n"
            "2025-01-06T08:00:00,roll-out,b,8,long,departure yard,i1,B\n"
            "2025-01-06T09:00:00,roll-out,c,3,short,departure yard,i2,C\n");
}

TEST(Formation, WarnsWhereCarsFitOnlyTheSummedMixingLength) {
  const Result result = solved(edited(three_trains(), "tracks", "mix,mixing,100", "M1,mixing,45\nM2,mixing,15"));
  ASSERT_EQ(result.warnings.size(), 1U);
  EXPECT_THAT(result.warnings[0].message, HasSubstr("overhang M2 by 5 m"));
}

TEST(Formation, EveryCarsMovesJoinUp) {
  const Tables scenario = generate("formation", {{"blocks", "yes"}}, 1);
  const Result result = solve(Scenario(scenario));
  const Table& moves = *result.plan->find("moves");
  std::map<std::pair<std::string_view, std::string_view>, int> standing;  // By car and place.
  int pulled = 0;
  for (std::size_t row = 0; row < moves.row_count(); ++row) {
    const int cars = std::stoi(std::string(moves.cell(row, 3)));
    const int left = standing[{moves.cell(row, 2), moves.cell(row, 4)}] -= cars;
    ASSERT_TRUE(left >= 0 || moves.cell(row, 1) == "roll-in") << row;
    ASSERT_TRUE(row == 0 || moves.cell(row - 1, 0) <= moves.cell(row, 0)) << row;
    standing[{moves.cell(row, 2), moves.cell(row, 5)}] += cars;
    pulled += moves.cell(row, 1) == "pull-back" ? cars : 0;
  }
  EXPECT_EQ(pulled, result.objective);
  for (const formation::Group& group : formation_from(scenario).groups) {
    EXPECT_EQ((standing[{group.id, "departure yard"}]), group.cars);
  }
}

}  // namespace
}  // namespace yardplan::test
