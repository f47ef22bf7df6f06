// When the rows of a table are under way.
#include "core/moment.hpp"
#include "tests/io/table_reading.hpp"

namespace rainbow {
namespace {

std::string overlaps(const std::string& rows) {
  return limits_read("from,to\n" + rows, {.at_once = {"1"}, .during = {"from,to"}});
}

std::string spelled(std::string_view text) {
  const std::optional<Moment> moment = parse_iso_moment(text);
  return moment ? moment_text(*moment) : "none";
}

TEST(Times, TheEndIsExcluded) {
  EXPECT_EQ(overlaps("1,3\n3,5\n2,2\n"), "");
  EXPECT_EQ(overlaps("-1,3.5\n3.25,5\n4,1e1\n"), "at once 3.25 1: 1 2;at once 4 1: 2 3;");
  EXPECT_EQ(overlaps("2025-03-01,2025-03-02\n2025-03-02T00:00,2025-03-03\n"), "");
}

TEST(Times, AreComparedAsTimesAndNotAsText) {
  EXPECT_EQ(overlaps("9:30,10:15\n10:00,25:00\n"), "at once 10:00 1: 1 2;");
  EXPECT_EQ(overlaps("2024-02-28,2024-03-01\n2024-02-29 23:59:59.5,2024-03-02\n"),
            "at once 2024-02-29T23:59:59.5 1: 1 2;");
  EXPECT_EQ(overlaps("2025-03-01T09:00+02:00,2025-03-01T10:00+02:00\n2025-03-01T07:30Z,2025-03-01T04:00-0500\n"),
            "at once 2025-03-01T07:30Z 1: 1 2;");
}

TEST(Times, EachLabelAndEachRuleHasItsOwnMoments) {
  const char* const text = "who,a,b,c,d\nx,1,4,0,9\ny,2,5,0,9\nx;y,3,6,8,9\n";
  EXPECT_EQ(limits_read(text, {.at_once = {"who=1", "2"}, .during = {"a,b"}, .split = {"who"}}),
            "at once 3 2: 1 2 3;at once who x at 3 1: 1 3;at once who y at 3 1: 2 3;");
  EXPECT_EQ(limits_read(text, {.at_once = {"3", "2"}, .during = {"a,b", "c,d"}}), "at once 8 2: 1 2 3;");
}

TEST(Times, AnEndBeforeItsStartIsRefused) {
  EXPECT_TRUE(
      refuses_at(overlaps("1,2\n5,4\n"), 3, "the end '4' in column 'to' is before the start '5' in column 'from'"));
  EXPECT_TRUE(refuses_at(overlaps("22:00,06:00\n"), 2, "past midnight"));
}

TEST(Times, WhatIsAmbiguousOrMixedIsRefused) {
  EXPECT_TRUE(refuses_at(overlaps("01/02/2025,03/02/2025\n"), 2, "column 'from' has '01/02/2025', which is no time"));
  EXPECT_TRUE(refuses_at(overlaps("1,inf\n"), 2, "column 'to' has 'inf'"));
  EXPECT_TRUE(refuses_at(overlaps("1,\n"), 2, "column 'to' has no value"));
  EXPECT_TRUE(refuses_at(overlaps("8,09:00\n"), 2, "is a number, but the end '09:00' is a time of day"));
  EXPECT_TRUE(refuses_at(overlaps("2025-03-01,2025-03-02\n2025-03-01T08:00Z,2025-03-01T09:00Z\n"), 3,
                         "has a date with a time zone, but the rows above have a date without"));
}

TEST(Times, OnlyRealDatesAndTimesAreRead) {
  EXPECT_EQ(spelled("1969-12-31T23:59:58,25"), "1969-12-31T23:59:58.25");
  EXPECT_EQ(spelled("2025-03-01 24:00"), "2025-03-02");
  EXPECT_EQ(spelled("2025-03-01 08:30:00.000000001"), "2025-03-01T08:30:00.000000001");
  EXPECT_EQ(spelled("2025-03-01 00:30:00+01"), "2025-02-28T23:30Z");
  for (const char* text : {"2025-02-29", "2025-13-01", "2025-00-10", "2025-3-1", "08:60", "8:30 pm", "08:30.5",
                           "08:30:00.", "2025-03-01T", "2025-03-01T24:30", "08:30Z", ""})
    EXPECT_EQ(spelled(text), "none") << text;
}

}  // namespace
}  // namespace rainbow
