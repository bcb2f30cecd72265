#include <gmock/gmock.h>

#include "support/formation_cases.hpp"

namespace yardplan::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

Texts with_cars(const char* rows) {
  Texts texts = three_trains();
  texts["settings"] += "start,@00:45\n";
  texts["tracks"] += "in,arrival,300\nin2,arrival,300\nout,departure,300\nout2,departure,300\n";
  texts["cars"] = std::string("car,inbound,outbound,count,length_m,block,track\n") + rows;
  return texts;
}

TEST(StartingState, CarsStandOnTracksOfEveryRole) {
  Texts texts = with_cars("a,,A,4,80,1,out2\nb,,B,8,60,1,long\nb2,i1,B,1,10,2,in2\nc,,C,3,60,1,mix\n");
  texts["outbound"] = "train,departure,roll_out\nA,@04:15,\nB,@08:15,@08:00\nC,@09:15,@09:00\n";
  const Result result = solve(Scenario(tables_from(texts)));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.objective, 3);
  EXPECT_THAT(rows_of(*result.plan, "outbound"), Contains("A,@04:15,@00:45,,out2"));
  EXPECT_THAT(rows_of(*result.plan, "moves"),
              ElementsAre("@01:00,roll-in,b2,1,in2,long,i1,B", "@05:00,pull-back,c,3,mix,short,,C",
                          HasSubstr("roll-out,b,8,long"), HasSubstr("roll-out,b2"), HasSubstr("roll-out,c")));
}

TEST(StartingState, MixedCarsComeBackInTheOrderOfTheirRows) {
  Texts texts = with_cars("first,,C,1,10,1,mix\nsecond,,C,2,10,2,mix\n");
  texts["pullbacks"] += "@06:00\n";
  EXPECT_EQ(solve(Scenario(tables_from(texts))).objective, 3);
  texts["cars"] = with_cars("second,,C,2,10,2,mix\nfirst,,C,1,10,1,mix\n")["cars"];
  EXPECT_EQ(solve(Scenario(tables_from(texts))).objective, 5);
}

TEST(StartingState, AContradictionNamesBothSides) {
  const auto expect_error = [](const Texts& texts, const char* place, const char* one, const char* other) {
    EXPECT_THAT(errors_of([&] { Scenario(tables_from(texts)); }),
                ElementsAre(AllOf(HasSubstr(place), HasSubstr(one), HasSubstr(other))));
  };
  expect_error(with_cars("a,,A,1,10,1,short\nb,,B,1,10,1,short\n"), "cars.csv, row 3, column track", "Car b", "car a");
  expect_error(with_cars("a,,A,1,10,1,short\nb,,A,1,10,1,long\n"), "row 3", "track long", "track short");
  expect_error(with_cars("a,,A,1,10,2,short\nb,i1,A,1,10,1,\n"), "row 2", "Car a of block 2",
               "car b of the lower block 1");
  expect_error(with_cars("a,i1,A,1,10,1,short\n"), "row 2", "track short", "arrives with i1");
  expect_error(with_cars("a,,A,1,60,1,mix\nb,,B,1,41,1,mix\n"), "row 3", "101 m", "100 m");
  expect_error(with_cars("a,,A,1,10,1,out\nb,i1,A,1,10,1,\n"), "row 2", "departure track out", "car b");
  expect_error(with_cars("a,,A,1,10,1,in\n"), "row 2", "arrival track in", "no inbound train");
  expect_error(with_cars("a,,A,1,10,1,\n"), "row 2, column inbound", "inbound train", "track");
  expect_error(edited(with_cars("a,,A,1,10,1,short\n"), "outbound", "@04:00,", "@04:00,long"), "row 2", "track short",
               "pinned to track long");
  expect_error(edited(with_cars(""), "settings", "@00:45", "@01:01"), "inbound.csv, row 2, column roll_in", "01:00:00",
               "01:01:00");
  Texts closed = with_cars("");
  closed["closures"] = "track,from,until\nshort,@05:00,@04:00\n";
  expect_error(closed, "closures.csv, row 2, column until", "04:00:00", "05:00:00");
  Texts open = edited(with_cars("a,,A,1,10,1,mix\n"), "settings", "start,@00:45\n", "");
  open.erase("pullbacks");
  expect_error(open, "row 2", "at the start", "'start'");
}

}  // namespace
}  // namespace yardplan::test
