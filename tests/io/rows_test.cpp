// Quotes, missing values and weights, row by row.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <string>

#include "tests/io/reading.hpp"

namespace rainbow {
namespace {

std::string weight_read_from(const std::string& text) { return reading("u,v,color,weight\na,b,r," + text + "\n"); }

TEST(Rows, QuotesHoldDelimitersQuotesAndLineBreaks) {
  EXPECT_EQ(reading("\"a,1\",\"say \"\"hi\"\"\",\" x\r\ny\"\n"), "a,1|say \"hi\"|x\r\ny|1;");
  EXPECT_EQ(reading("\"New York\" \"San Jose\" r\n"), "New York|San Jose|r|1;");
  EXPECT_EQ(reading("5\" disk\tb\tr\n"), "5\" disk|b|r|1;");
}

// The last bytes of a text are scanned one at a time, and the rest in blocks.
TEST(Rows, ReadTheSameWithAndWithoutTextAfterThem) {
  std::mt19937_64 random(3);
  int accepted = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    ReadOptions options;
    options.header = false;
    options.skip_incomplete = true;
    options.delimiter = std::string_view(",\t ")[random() % 3];
    std::string text = {'x', *options.delimiter, 'y', *options.delimiter, 'r', '\n'};
    for (int i = 0; i < 9; ++i) text += std::string_view("aabbcc,,, \t \t\r\n")[random() % 15];
    const std::string alone = reading(text, options);
    EXPECT_EQ(reading(text + std::string(40, '\n'), options), alone) << text;
    if (std::ranges::count(alone, '|') == 6) ++accepted;
  }
  EXPECT_GT(accepted, 100);
}

TEST(Rows, BrokenQuotesAreRefusedAtTheirLine) {
  EXPECT_PRED3(is_refusal, reading("a,b,r\n\"c,d,g\ne,f,g\n"), 2, "never closed");
  EXPECT_PRED3(is_refusal, reading("\"a,b,r\nc,d,g\n"), 1, "never closed");
  EXPECT_PRED3(is_refusal, reading("a,b,r\n\"c\"x,d,g\n"), 2, "closing quote");
  EXPECT_PRED3(is_refusal, reading("a,\"b\nb\",r\nc\",d,g\n"), 3, "stray quote");
}

TEST(Rows, RaggedRowsAreRefused) {
  EXPECT_PRED3(is_refusal, reading("a,b,r\r\n\r\nc,d,g,h\r\n"), 3, "4 fields");
  EXPECT_PRED3(is_refusal, reading("a,b,r\nc,d\n"), 2, "--skip-incomplete");
  EXPECT_PRED3(is_refusal, reading("a,b,r\nc,,g\n"), 2, "--skip-incomplete");
  EXPECT_PRED3(is_refusal, reading("a x,b y,r\nc x,d y\n"), 2, "comma-separated");
}

TEST(Rows, CountsLoopsRepeatsAndIncompleteRows) {
  ReadOptions options;
  options.skip_incomplete = true;
  const std::string text = "u,v,color,weight\nb,a,r,1\na,b,r,3\nz,z,q,1\nc,,r,1\nc,d\nc,d,r,\nb,a,r,3\n";
  EXPECT_EQ(reading(text, options), "a|b|r|3;");
  const ReadReport report = parse_instance(text, "f", options).report;
  EXPECT_EQ(report.rows, 7);
  EXPECT_EQ(report.loops, 1);
  EXPECT_EQ(report.repeats, 2);
  EXPECT_EQ(report.incomplete, 3);
  EXPECT_PRED3(is_refusal, reading(text + "a,b,r,1,1\n", options), 9, "5 fields");
  options.two_sided = true;
  EXPECT_EQ(reading(text, options), "b|a|r|3;a|b|r|3;z|z|q|1;");
}

TEST(Rows, WeightsAreExact) {
  for (const auto& [text, value] : {std::pair("1e3", "1000"),
                                    {"+1", "1"},
                                    {"475.0", "475"},
                                    {"-.50", "-0.5"},
                                    {"7.", "7"},
                                    {"1200E-5", "0.012"},
                                    {"0e999999999999999999999", "0"},
                                    {"100.001", "100.001"},
                                    {"1.000000000000000000000000", "1"},
                                    {"4611686018427387903", "4611686018427387903"}}) {
    EXPECT_EQ(weight_read_from(text), std::string("a|b|r|") + value + ";");
  }
}

TEST(Rows, WeightsThatAreNoNumbersAreRefused) {
  for (const char* text : {"NaN", "inf", "0x10", "1e", "-", ".", "1.2.3", "1 2", "1e999999999999999999999"}) {
    EXPECT_PRED3(is_refusal, weight_read_from(text), 2, text);
  }
}

TEST(Rows, BytesThatAreNotTextAreRefused) {
  EXPECT_PRED3(is_refusal, reading(std::string("a,b,r\nc") + '\0' + ",d,g\n"), 2, "zero byte");
  EXPECT_PRED3(is_refusal, reading("\xFF\xFEu"), 1, "UTF-16");
}

}  // namespace
}  // namespace rainbow
