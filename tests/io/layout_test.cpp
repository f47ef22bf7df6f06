// Delimiters, headers and columns: what is detected, and what is refused as ambiguous.
#include <gtest/gtest.h>

#include "tests/io/reading.hpp"

namespace rainbow {
namespace {

TEST(Layout, DetectsEveryDelimiterAndLineEnd) {
  for (const char* text : {"a,b,r\nc,d,g\n", "a\tb\tr\r\nc\td\tg", "a;b;r\rc;d;g\r", "a|b|r\n\n \nc|d|g\n",
                           "  a   b r \nc\td  g\n", "a, b , r\nc, \"d\" ,g\n", "\xEF\xBB\xBFu,v,color\na,b,r\nc,d,g"}) {
    EXPECT_EQ(reading(text), "a|b|r|1;c|d|g|1;") << text;
  }
}

TEST(Layout, LeavesOtherDelimitersInsideLabels) {
  EXPECT_EQ(reading("New York,San Jose,r\n"), "New York|San Jose|r|1;");
  EXPECT_EQ(reading("Lee, A\tKim, B\tr\n"), "Lee, A|Kim, B|r|1;");
  EXPECT_EQ(reading("u v color\n1,2 3,4 r\n"), "1,2|3,4|r|1;");
}

TEST(Layout, RefusesTextThatTwoDelimitersFit) {
  EXPECT_PRED3(is_refusal, reading("1,5;2,5;r\n"), 1, "--delimiter");
  EXPECT_PRED3(is_refusal, reading("New York,San Jose\n"), 1, "--delimiter");
  ReadOptions options;
  options.delimiter = ';';
  EXPECT_EQ(reading("1,5;2,5;r\n", options), "1,5|2,5|r|1;");
}

TEST(Layout, RecognizesHeadersInAnyCaseAndOrder) {
  EXPECT_EQ(reading("Weight,Label,TARGET,source\n2.5,r,b,a\n"), "a|b|r|2.5;");
  EXPECT_EQ(reading("# made today\n# color u v\nr a b\n# more\n"), "a|b|r|1;");
  EXPECT_EQ(parse_instance("u,v,color,cost\na,b,r,2\n", "f").report.warnings.size(), 1);
  EXPECT_PRED3(is_refusal, reading("u,v,color,label\na,b,r,s\n"), 1, "same role");
}

TEST(Layout, NeverTakesALikelyHeaderForAnEdge) {
  for (const char* text :
       {"foo,bar,baz\n1,2,3\n", "home,away,when\nAyr,Elgin,May\n", "a,b,color\nx,y,r\n",
        "p,q,when\nAnn,Bo,2020-01-01\nCy,Di,2020-01-02\n", "Team 1,Team 2,Venue\nAyr,Elgin,Hampden\n"}) {
    EXPECT_PRED3(is_refusal, reading(text), 1, "--no-header");
  }
  ReadOptions options;
  options.header = true;
  EXPECT_EQ(reading("foo,bar,baz\n1,2,3\n", options), "1|2|3|1;");
  EXPECT_PRED3(is_refusal, reading("color,bar,baz\n1,2,3\n", options), 1, "--columns");
  options.header = false;
  EXPECT_EQ(reading("u,v,color\n", options), "u|v|color|1;");
}

TEST(Layout, TakesLabelsThatResembleNamesForAnEdge) {
  EXPECT_EQ(reading("u,v,red\nv,w,blue\n"), "u|v|red|1;v|w|blue|1;");
  EXPECT_EQ(reading("worker1,job1,day1\nworker2,job2,day2\n"), "worker1|job1|day1|1;worker2|job2|day2|1;");
  EXPECT_EQ(reading("#a,#b,r\n"), "#a|#b|r|1;");
}

TEST(Layout, ShowsTheColumnsOfAnAmbiguousFile) {
  EXPECT_PRED3(is_refusal, reading("1,2,r,7\n"), 1, "1 '1', 2 '2', 3 'r', 4 '7'. Choose with --columns");
  EXPECT_PRED3(is_refusal, reading("\n1,2\n"), 2, "three columns");
}

TEST(Layout, ChoosesColumnsByNameOrPositionBelowAHeader) {
  const char* text = "day,Team 1,Team 2,goals\nMon,Ayr,Elgin,3\n";
  EXPECT_EQ(reading(text, with_columns({"Team 1", "team 2", "1", "goals"})), "Ayr|Elgin|Mon|3;");
  EXPECT_EQ(reading(text, with_columns({"3", "2", "1"})), "Elgin|Ayr|Mon|1;");
  EXPECT_EQ(reading("u,v,color,weight\na,b,r,4\n", with_columns({"1", "2", "3"})), "a|b|r|1;");
  EXPECT_PRED3(is_refusal, reading(text, with_columns({"2", "3", "date"})), 1, "no column is named 'date'");
  EXPECT_PRED3(is_refusal, reading(text, with_columns({"2", "3", "5"})), 1, "no column 5");
  EXPECT_PRED3(is_refusal, reading(text, with_columns({"2", "Team 1", "1"})), 1, "both endpoints");
  EXPECT_THROW((void)parse_instance("", "f", with_columns({"1", "2"})), Error);
  EXPECT_THROW((void)parse_instance("", "f", with_columns({"0", "1", "2"})), Error);
}

TEST(Layout, AcceptsFilesWithoutEdges) {
  for (const char* text : {"", "\n\r\n", "u,v,color", "# nothing\n", "a,a,r\n"}) EXPECT_EQ(reading(text), "") << text;
}

}  // namespace
}  // namespace rainbow
