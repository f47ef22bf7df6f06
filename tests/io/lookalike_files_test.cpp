// Matrices, edges without colors, and the files that could pass for something else.
#include <gtest/gtest.h>

#include "tests/io/reading.hpp"

namespace rainbow {
namespace {

std::string as_matrix(std::string_view text) { return reading(text, {.format = InputFormat::matrix}); }
std::string as_square(std::string_view text) { return reading(text, {.format = InputFormat::latin}); }
std::string as_uncolored(std::string_view text, std::vector<std::string> columns = {}) {
  return reading(text, {.columns = std::move(columns), .uncolored = true});
}

TEST(Matrix, HasAnEdgeForEachCellThatIsNotEmpty) {
  EXPECT_EQ(as_matrix("4 0\n. -1.5\n"), "r1|c1|1|4;r1|c2|2|0;r2|c2|3|-1.5;");
  EXPECT_EQ(as_matrix("2,5;NA\n-inf;3\n"), "r1|c1|1|2.5;r2|c2|2|3;");
  EXPECT_EQ(as_matrix(",7\n8,\n"), "r1|c2|1|7;r2|c1|2|8;") << "an empty diagonal is no corner";
  EXPECT_EQ(as_matrix("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 2.5\n"), "1|1|1|2.5;");
}

TEST(Matrix, TakesTitlesAsToolsAndPeopleWriteThem) {
  const std::string titled = "a|x|1|5;a|y|2|3;b|x|3|9;b|y|4|4;";
  for (const char* text : {"who,x,y\na,5,3\nb,9,4\n", ",x,y\na,5,3\nb,9,4\n", "x y\na 5 3\nb 9 4\n",
                           "Costs in March\n\n;x;y\na;5;3\nb;9;4\n;;\n", "Costs,,\n,x,y\na,5,3\nb,9,4\n"})
    EXPECT_EQ(as_matrix(text), titled) << text;
  EXPECT_EQ(as_matrix("x,y\n5,3\n"), "r1|x|1|5;r1|y|2|3;");
  EXPECT_EQ(as_matrix("a,5,3\nb,9,.\n"), "a|c1|1|5;a|c2|2|3;b|c1|3|9;");
  EXPECT_EQ(as_matrix(",0,1\n0,5,\n1,,4\n"), "0|0|1|5;1|1|2|4;");
  EXPECT_EQ(as_matrix("id,71,90\n12,5,\n"), "12|71|1|5;");
  EXPECT_EQ(as_matrix("2\n5 .\n. 4\n"), "r1|c1|1|5;r2|c2|2|4;");
}

TEST(Matrix, WarnsOfNumbersThatMayBeTitles) {
  const ReadOptions matrix{.format = InputFormat::matrix};
  EXPECT_TRUE(has_words(warnings_of("0,1,2\n5,3,8\n", matrix), "give --header"));
  EXPECT_TRUE(has_words(warnings_of("worker,x,y\n17,5,3\n4,9,4\n", matrix), "give --row-names"));
  EXPECT_TRUE(has_words(warnings_of(",71,90\n12,5,3\n40,9,4\n", matrix), "the corner is empty"));
  EXPECT_TRUE(has_words(warnings_of(",x,y\na;b,5,3\nTotal,5,3\n", matrix), "'Total' was read as a vertex"));
  EXPECT_TRUE(has_words(warnings_of(",10,20\n101,,2\n102,3,\n", matrix), "the corner is empty"));
  EXPECT_TRUE(has_words(warnings_of("5,3\n9,4\n,\n", matrix), "the empty rows at the end were left out"));
  EXPECT_TRUE(has_words(warnings_of("5,3,\n9,4,\n", matrix), "the empty columns at the end were left out"));
  EXPECT_EQ(warnings_of("5,3\n9,4\n", matrix), "");
}

TEST(Matrix, NamesTheCellThatIsNoWeight) {
  EXPECT_TRUE(is_refusal(as_matrix(",x,y\na,5,3\nb,-,4\n"), 3, "in column 'x', the weight '-'"));
  EXPECT_TRUE(has_words(as_matrix(",x,y\na,5,3\nb,-,4\n"), "--missing -"));
  EXPECT_TRUE(is_refusal(as_matrix("1,2,3\n4,5\n"), 2, "the row has 2 cells"));
}

TEST(Uncolored, EachRowIsAnEdgeWithAColorOfItsOwn) {
  EXPECT_EQ(as_uncolored("a b\nb a\n"), "a|b|1|1;b|a|2|1;");
  EXPECT_EQ(as_uncolored("a,b,2.5\nb,c,2.5\n"), "a|b|1|2.5;b|c|2|2.5;");
  EXPECT_EQ(as_uncolored("weight,label,target,source\n3,x,b,a\n"), "a|b|1|3;");
  EXPECT_EQ(as_uncolored("worker,job,cost\nAda,mop,3\n"), "Ada|mop|1|3;");
  EXPECT_EQ(as_uncolored("p,q,r,s\na,b,c,4\n", {"q", "r", "s"}), "b|c|1|4;");
  EXPECT_EQ(as_uncolored("graph [ edge [ source 1 target 2 weight 7 ] ]"), "1|2|1|7;");
  EXPECT_TRUE(has_words(as_uncolored("a,b,c,4\n"), "--columns U,V[,WEIGHT]"));
  EXPECT_TRUE(has_words(as_uncolored("a,b,c,4\n", {"1", "2", "3", "4"}), "two or three columns"));
}

TEST(BareColumns, AreDoubtedWhereTheyLookLikeSomethingElse) {
  EXPECT_TRUE(has_words(warnings_of("4 1 3\n2 0 5\n3 2 2\n"), "--format matrix"));
  EXPECT_TRUE(has_words(warnings_of(",0,1,2\n0,4,1,3\n1,2,0,5\n2,3,2,2\n"), "--format matrix"));
  EXPECT_TRUE(has_words(warnings_of("a b c\nb c a\nc a b\n"), "--format latin"));
  EXPECT_TRUE(has_words(reading("a b c d\nb c d a\nc d a b\nd a b c\n"), "--format latin"));
  EXPECT_TRUE(has_words(warnings_of("a b 2\nb c 2.5\n"), "--uncolored"));
  EXPECT_TRUE(has_words(warnings_of("a b 2\nb c 3\n", {.keep_least = true}), "every cost is 1; if what was read"));
  EXPECT_EQ(warnings_of("a b 2\nb c 3\n"), "");
  EXPECT_EQ(warnings_of("u v color\na b 2.5\n"), "");
}

TEST(LatinSquare, MayBeWrittenWithoutBlanks) {
  const std::string square = as_square("0 1 2\n1 2 .\n2 0 1\n");
  for (const char* text : {"01212.201", "012 12. 201\n", "012\n12.\n201\n", "order 3\n01212.201\n"})
    EXPECT_EQ(as_square(text), square) << text;
  EXPECT_EQ(as_square("10 11\n11 10\n"), "r1|c1|10|1;r2|c2|10|1;r1|c2|11|1;r2|c1|11|1;");
  EXPECT_TRUE(is_refusal(as_square("01212\n"), 1, "not the size of a square"));
  EXPECT_TRUE(is_refusal(as_square("012120201\n021102210\n"), 1, "one square a file"));
}

TEST(OtherFiles, AreRefusedByName) {
  EXPECT_TRUE(is_refusal(reading("# DATA TYPE: toc\n4: 2,{1,3}\n2: 1,3,2\n"), 2, "PrefLib"));
  EXPECT_TRUE(is_refusal(reading("%%MatrixMarket matrix coordinate integer general\n2 3 2\n1 3 1\n3 1 1\n"), 4,
                         "the row '3' is not from 1 to 2"));
  EXPECT_TRUE(is_refusal(reading("%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 0 1\n"), 3, "column '0'"));
  for (const char* start : {"BZh11AY&SY", "BZh51AY&SY", "BZh91AY&SY"}) EXPECT_TRUE(has_words(reading(start), "bzip2"));
}

TEST(BudgetsTable, IsReadAsForgivinglyAsAnInstance) {
  const Instance instance = parse_instance("a,b,Mon\n", "f").instance;
  const auto read = [&](std::string_view text) {
    std::vector<std::string> warnings;
    try {
      std::string said = std::to_string(parse_budgets(text, "b", instance, {}, &warnings).budget(ColorId{0}));
      for (const std::string& warning : warnings) said += " " + warning;
      return said;
    } catch (const Error& error) {
      return std::string(error.what());
    }
  };
  EXPECT_EQ(read("# rooms\n,Type,Name,Max\n0,Colour,Mon,2\n,Type,Name,Max\n"), "2");
  EXPECT_EQ(read("Rooms, for spring\n\nkind;label;budget\ncolor;Mon;2\n"),
            "2 b: line 1, 'Rooms, for spring', was skipped as a title");
  EXPECT_TRUE(has_words(read("kind,label,budget,floor\ncolor,Mon,2,1\n"), "2 b: the column 'floor' went unused"));
  EXPECT_EQ(read("kind,label,budget,min\ncolor,Mon,2,1\n"), "2");
  EXPECT_TRUE(has_words(read("colr,Mon,3\ncolor,Mon,2\n"), "line 1: the kind 'colr'")) << "a row is no title";
}

}  // namespace
}  // namespace rainbow
