#include "tables/values.hpp"

#include <gtest/gtest.h>

#include "core/random.hpp"

namespace yardplan::test {
namespace {

using namespace std::chrono_literals;

TEST(Values, LengthsAreExactInBothUnits) {
  EXPECT_EQ(parse_scaled("43.4", Length::per_metre), 434'000);
  EXPECT_EQ(parse_scaled("1000", Length::per_foot), parse_scaled("304.8", Length::per_metre));
  EXPECT_EQ(parse_scaled("55.1", Length::per_foot), 167'944);
  EXPECT_EQ(parse_scaled("0.29999999999999999999999", Length::per_metre), 2'999);
  EXPECT_EQ(parse_scaled("-.5", 10), -5);
  for (const char* bad : {"", ".", "-", "1,5", "1e3", "12 m", "1.2.3", "nan", "9999999999999"}) {
    EXPECT_EQ(parse_scaled(bad, 10), std::nullopt) << bad;
  }
}

TEST(Values, ReadsTimes) {
  EXPECT_EQ(parse_time("1970-01-02T01:02:03"), Time{24h + 1h + 2min + 3s});
  EXPECT_EQ(parse_time("2024-02-29 06:30"), parse_time("2024-02-29T06:30:00"));
  for (const char* bad : {"2025-02-29T06:30:00", "2025-13-01T06:30:00", "2025-01-06T24:00:00", "2025-01-06T06:60:00",
                          "2025-01-06", "06.01.2025 06:30", "2025-01-06T06:30:00Z", "2025-01-06T06:30:0x"}) {
    EXPECT_EQ(parse_time(bad), std::nullopt) << bad;
  }
}

TEST(Values, ReadsDurations) {
  EXPECT_EQ(parse_duration("30 s"), 30s);
  EXPECT_EQ(parse_duration("20min"), 20min);
  EXPECT_EQ(parse_duration("1.5 h"), 90min);
  EXPECT_EQ(parse_duration("2 d"), 48h);
  EXPECT_EQ(parse_duration("250ms"), 250ms);
  for (const char* bad : {"", "20", "min", "-1 h", "2 days", "20 m", "999999999999 d"}) {
    EXPECT_EQ(parse_duration(bad), std::nullopt) << bad;
  }
}

TEST(Values, WhatIsFormattedReadsBack) {
  Random random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const Duration duration{random.below(1000) * (trial % 2 == 0 ? 60 : 1)};
    const Time time{Duration{random.below(2'000'000'000) - 100'000'000}};
    const Length length{random.below(100'000) * (trial % 2 == 0 ? 1000 : 1)};
    EXPECT_EQ(parse_duration(format_duration(duration)), duration);
    EXPECT_EQ(parse_time(format_time(time)), time);
    EXPECT_EQ(parse_scaled(format_metres(length), Length::per_metre), length.units);
  }
}

TEST(Values, FindsWhereUtf8Ends) {
  EXPECT_EQ(valid_utf8_prefix("Gävle €🚂"), std::string_view("Gävle €🚂").size());
  for (const char* bad : {"ab\xC3", "ab\x80", "ab\xC0\x80", "ab\xED\xA0\x80", "ab\xF4\x90\x80\x80", "ab\xE4vl"}) {
    EXPECT_EQ(valid_utf8_prefix(bad), 2U);
  }
}

}  // namespace
}  // namespace yardplan::test
