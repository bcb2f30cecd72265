#include "tables/csv.hpp"

#include <gmock/gmock.h>

#include "core/random.hpp"
#include "support/inputs.hpp"

namespace yardplan::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

Table parsed(std::string_view text) {
  Table table = parse_csv(text, "t", "t.csv");
  if (!table.faults().empty()) throw InputError(table.faults());
  return table;
}

std::vector<std::string> errors_in(std::string_view text) {
  return errors_of([&] { parsed(text); });
}

TEST(Csv, ReadsQuotesLineEndingsAndAByteOrderMark) {
  const Table table = parsed("\xEF\xBB\xBFid,note\r\n\"a,1\",\"say \"\"hej\"\"\nthen go\"\rb\n");
  EXPECT_THAT(table.columns(), ElementsAre("id", "note"));
  ASSERT_EQ(table.row_count(), 2U);
  EXPECT_EQ(table.cell(0, 0), "a,1");
  EXPECT_EQ(table.cell(0, 1), "say \"hej\"\nthen go");
  EXPECT_EQ(table.cell(1, 1), "");
}

TEST(Csv, NumbersRowsAsASpreadsheetDoes) {
  const Table table = parsed("a,b\n\"two\nlines\",1\n\n,\nx,2,,\n");
  ASSERT_EQ(table.row_count(), 2U);
  EXPECT_EQ(table.source_row(1), 5U);
}

TEST(Csv, ReportsEachBadRowWithItsPlace) {
  EXPECT_THAT(errors_in("a,b\n1,2,5\n3,\"x\"y\n4,\"open\n"),
              ElementsAre(StartsWith("t.csv, row 2, column 3: The row has 3 cells"),
                          StartsWith("t.csv, row 3, column b: A cell opens with a quotation mark"),
                          StartsWith("t.csv, row 4, column b: A cell opens with a quotation mark")));
}

TEST(Csv, RefusesOtherDialectsByName) {
  EXPECT_THAT(errors_in("a;b\n1,5;2\n"), ElementsAre(HasSubstr("not separated by commas")));
  EXPECT_THAT(errors_in("a,b\n1,G\xE4vle\n"), ElementsAre(StartsWith("t.csv, row 2, column 2: This is not UTF-8")));
  EXPECT_THAT(errors_in(std::string_view("a\0,\0b\0", 6)), ElementsAre(HasSubstr("not UTF-8")));
}

TEST(Csv, ReadsBackWhatItWrites) {
  const std::vector<std::string> pieces{"a", ",", "\"", "\n", "\r\n", " ", "å", "007"};
  Random random(1);
  for (int trial = 0; trial < 500; ++trial) {
    std::string text;
    for (int size = random.below(6); size > 0; --size) text += pieces[random.below(8)];
    Table table("t", {"key", "text"});
    table.add_row({"k", text});
    EXPECT_EQ(parsed(to_csv(table)).cell(0, 1), text);
  }
}

}  // namespace
}  // namespace yardplan::test
