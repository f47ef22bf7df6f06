// Ranges, in options and in a table of budgets.
#include "tests/io/table_reading.hpp"

namespace rainbow {
namespace {

// The range of the color red, and then those of the vertices a and b.
std::string graph_ranges(const std::string& text, const Problem& usual = {}) {
  try {
    const Problem problem = parse_budgets(text, "f", parse_instance("u,v,color\na,b,red\n", "g").instance, usual);
    return to_text(problem.range(ColorId{0})) + ' ' + to_text(problem.range(VertexId{0})) + ' ' +
           to_text(problem.range(VertexId{1}));
  } catch (const Error& error) {
    return cli::with_options(error.diagnostic());
  }
}

std::string table_ranges(const std::string& text) {
  const Instance table = parse_instance("a,b\nx,1\ny,1\n", "t", {.per = {"a=1..1", "a,b=1"}}).instance;
  try {
    return limits_text(table, parse_budgets(text, "f", table));
  } catch (const Error& error) {
    return cli::with_options(error.diagnostic());
  }
}

TEST(BudgetRanges, HaveThreeForms) {
  EXPECT_EQ(parse_budget("3"), (Budget{0, 3}));
  EXPECT_EQ(parse_budget("2..8"), (Budget{2, 8}));
  EXPECT_EQ(parse_budget("2.."), (Budget{2, Budget::unlimited}));
  for (const char* text : {"", "..", "-1", "1.5", "3..2", "1...2", "1..2..3", "4294967296"})
    EXPECT_THROW(static_cast<void>(parse_budget(text)), Error) << text;
}

TEST(BudgetRanges, OfAFileOverruleBothEnds) {
  EXPECT_EQ(graph_ranges("color,red,1..2\nvertex,a,2..\n"), "1..2 2.. 1");
  EXPECT_EQ(graph_ranges("color,red,4\nvertex,a,0\n", {.color_min = 1, .vertex_min = 1}), "4 0 1..1");
}

TEST(BudgetRanges, TheColumnMinIsTheLowerEnd) {
  EXPECT_EQ(graph_ranges("kind,label,min,max\ncolor,red,1.0,3\nvertex,a,2,\nvertex,b,,5\n"), "1..3 2.. 5");
  EXPECT_EQ(graph_ranges("kind,label,budget,min\ncolor,red,2,\nvertex,a,,1\n"), "2 1.. 1");
}

TEST(BudgetRanges, ContradictionsAreRefusedWithTheirLine) {
  EXPECT_TRUE(refuses_at(graph_ranges("color,red,3..2\n"), 1, "'3..2' is empty"));
  EXPECT_TRUE(refuses_at(graph_ranges("kind,label,budget,min\ncolor,red,2,3\n"), 2, "the min 3 contradicts"));
  EXPECT_TRUE(refuses_at(graph_ranges("color,red,1..2\ncolor,red,2\n"), 2, "the budget 1..2 on line 1"));
}

TEST(BudgetRanges, TheKindsOfATableAreItsKeys) {
  const std::string changed = "a x 2: 1;a y 1..1: 2;a,b x,1 1: 1;a,b y,1 1..: 2;";
  EXPECT_EQ(table_ranges("a,x,2\n\"a,b\",\"y,1\",1..\n"), changed);
  EXPECT_EQ(table_ranges("kind;label;budget\nA;x;2\na, b;y,1;1..\n"), changed);
  EXPECT_TRUE(
      refuses_at(table_ranges("kind,label,budget\nb,1,2\n"), 2, "'b' is no key of a --per; those are 'a', 'a,b'"));
  EXPECT_TRUE(refuses_at(table_ranges("a,z,2\n"), 1, "no row has the a 'z'"));
  EXPECT_TRUE(refuses_at(table_ranges("kind,label,budget\na,b,y,1,2\n"), 2, "in quotes"));
}

}  // namespace
}  // namespace rainbow
