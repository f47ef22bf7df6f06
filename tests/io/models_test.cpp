// Other programs' models. The texts are small ones in the manner of those programs.
#include "tests/io/table_reading.hpp"

namespace rainbow {
namespace {

const ReadOptions as_mps{.format = InputFormat::mps};
const ReadOptions as_lp{.format = InputFormat::lp};
const ReadOptions as_dlx{.format = InputFormat::dlx};
const ReadOptions as_hgr{.format = InputFormat::hgr};
const ReadOptions as_cats{.format = InputFormat::cats};
const ReadOptions as_orlib{.format = InputFormat::orlib};

std::string replaced(std::string text, const std::string& old, const std::string& with) {
  return text.replace(text.find(old), old.size(), with);
}

constexpr const char* highs_mps = R"(NAME
OBJSENSE
  MAX
ROWS
 N  Obj
 L  one
 L  some
 G  neg
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    a         Obj       3
    a         one       1
    a         some      1
    b         Obj       2.5
    b         one       1
    b         some      1
    b         neg       -1
    c         Obj       -1
    c         some      1
    c         neg       -1
    MARK0001  'MARKER'                 'INTEND'
RHS
    RHS_V     one       1
    RHS_V     some      2
    RHS_V     neg       -1
RANGES
    RANGE     some      1
BOUNDS
 BV BOUND     a
 BV BOUND     b
 BV BOUND     c
ENDATA
)";

constexpr const char* highs_lp = R"(\ File written by HiGHS .lp file handler
max
 obj: +3 a +2.5 b -1 c
st
 one: +1 a +1 b <= +1
 somelo: +1 a +1 b +1 c >= +1
 neg: -1 b -1 c >= -1
bounds
 a <= 1
 b <= 1
 c <= 1
bin
 a
 b
 c
gen
semi
end
)";

TEST(Mps, IsReadAsHighsWritesIt) {
  EXPECT_EQ(limits_read(highs_mps, as_mps), "constraint neg 1: 2 3;constraint one 1: 1 2;constraint some 1..2: 1 2 3;");
  EXPECT_EQ(objective_read(highs_mps, as_mps), "max 3 2.5 -1");
  EXPECT_EQ(objective_read(replaced(highs_mps, "OBJSENSE\n  MAX", "OBJSENSE MAXIMIZE"), as_mps), "max 3 2.5 -1");
  EXPECT_EQ(objective_read(replaced(highs_mps, "OBJSENSE\n  MAX\n", ""), as_mps), "min 3 2.5 -1");
}

TEST(Mps, IsReadAsPulpWritesIt) {
  const char* const text = R"(*SENSE:Maximize
NAME          MODEL
ROWS
 N  OBJ
 E  _C1
COLUMNS
    MARK      'MARKER'                 'INTORG'
    x_('a',_1)  _C1        1.000000000000e+00
    x_('a',_1)  OBJ        1.250000000000e+01
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    y         _C1        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
RHS
    RHS       _C1        1.000000000000e+00
BOUNDS
 BV BND       x_('a',_1)
 FX BND       y          0.000000000000e+00
ENDATA
)";
  EXPECT_EQ(limits_read(text, as_mps), "constraint _C1 1..1: 1 2;");
  EXPECT_EQ(objective_read(text, as_mps), "max 12.5 0x");
}

TEST(Mps, IsReadAsMiplibHasIt) {
  const char* const text =
      "*NAME:  tiny\r\nNAME  tiny  by hand\r\nROWS\r\n E  r1\r\n N  cost\r\n N  spare\r\n G  r2\r\nCOLUMNS\r\n"
      "    M1  'MARKER'  'INTORG'\r\n    x1  cost  7.  r1  1.\r\n    x1  spare  5.5\r\n    x2  r2  1  cost  .5\r\n"
      "    M2  'MARKER'  'INTEND'\r\nRHS\r\n    r1  1.  r2  1\r\nBOUNDS\r\n UP  bnd  x2  1.\r\nENDATA\r\n";
  EXPECT_EQ(limits_read(text, as_mps), "constraint r1 1..1: 1;constraint r2 1..: 2;");
  EXPECT_EQ(objective_read(text, as_mps), "min 7 0.5") << "x1 is 0 or 1 by its constraint";
}

TEST(Mps, ARangeReachesAsTheTypeOfItsRowSays) {
  for (const auto& [type, range, budget] : std::vector<std::array<std::string, 3>>{
           {"L", "-2", "1..3"}, {"G", "-2", "3..5"}, {"E", "2", "3..5"}, {"E", "-2", "1..3"}, {"L", "1.5", "2..3"}}) {
    const std::string text = "ROWS\nN obj\n" + type + " r\nCOLUMNS\nname r 1\nRHS\nrhs r 3\nRANGES\nrng r " + range +
                             "\nBOUNDS\nBV bnd name\nENDATA\n";
    EXPECT_EQ(limits_read(text, as_mps), "constraint r " + budget + ": 1;");
  }
}

TEST(Mps, WhatATableCannotSayIsRefusedByName) {
  const auto changed = [](const char* old, const char* with) {
    return limits_read(replaced(highs_mps, old, with), as_mps);
  };
  EXPECT_TRUE(refuses_at(changed("b         one       1", "b one 2"), 15, "'one' has the coefficient 2 on 'b'"));
  EXPECT_TRUE(refuses_at(changed("c         neg       -1", "c neg 1"), 20, "'neg' has the coefficient 1 on 'c'"));
  EXPECT_TRUE(refuses_at(changed("RHS\n", " z some 1\nRHS\n"), 22, "'z' is continuous"));
  EXPECT_TRUE(refuses_at(changed("    MARK0001", " z some 1\n MARK0001"), 21, "'z' may be above 1"));
  EXPECT_TRUE(refuses_at(changed("BV BOUND     a", "MI BOUND a"), 11, "'a' may be negative"));
  EXPECT_TRUE(refuses_at(changed("BV BOUND     a", "SC BOUND a 1"), 29, "the type 'SC'"));
  EXPECT_TRUE(refuses_at(changed("RANGES", " RHS_V Obj 4\nRANGES"), 26, "the objective has a constant"));
  EXPECT_TRUE(refuses_at(changed("ENDATA", "QUADOBJ"), 32, "the section 'QUADOBJ'"));
  EXPECT_TRUE(refuses_at(changed("a         one", "a two"), 12, "no row named 'two'"));
  EXPECT_TRUE(has_words(changed("ENDATA", ""), "cut short"));
}

TEST(Lp, IsReadAsHighsWritesIt) {
  EXPECT_EQ(limits_read(highs_lp, as_lp), "constraint neg 1: 2 3;constraint one 1: 1 2;constraint somelo 1..: 1 2 3;");
  EXPECT_EQ(objective_read(highs_lp, as_lp), "max 3 2.5 -1");
}

TEST(Lp, IsReadAsPulpWritesIt) {
  const char* const text = R"(\* plan *\
Minimize
OBJ: 1e-05 e1 + x_(1,_'a')
 - 2 end_day
Subject To
_C1: e1 + x_(1,_'a')
 + end_day = 2
min: - e1 - end_day <= -1
Bounds
 0 <= e1 <= 1
 end_day = 1
Generals
e1
end_day
Binaries
x_(1,_'a')
End
)";
  EXPECT_EQ(limits_read(text, as_lp), "constraint _C1 2..2: 1 2 3;constraint min 1..: 1 3;");
  EXPECT_EQ(objective_read(text, as_lp), "min 0.00001 1 -2!");
}

TEST(Lp, TakesRangesAndConstraintsWithoutNames) {
  EXPECT_EQ(limits_read("MAX 2a+b\ns.t.\n1<=a+b<=2\n-a>=-1\nhalf: a + b =< 1.5\nBINARY a b\nEND", as_lp),
            "constraint R1 1..2: 1 2;constraint R2 1: 1;constraint half 1: 1 2;");
}

TEST(Lp, AConstraintThatCannotHoldNeedsARowAndHasNone) {
  EXPECT_EQ(limits_read("max\n a\nst\n c: a = 0.5\n d: a <= -1\nbin\n a\nend\n", as_lp),
            "constraint c 1..1:;constraint d 1..1:;");
}

TEST(Lp, WhatATableCannotSayIsRefusedByName) {
  const auto changed = [](const char* old, const char* with) {
    return limits_read(replaced(highs_lp, old, with), as_lp);
  };
  EXPECT_TRUE(refuses_at(changed("+1 b <=", "+3 b <="), 5, "'one' has the coefficient 3 on 'b'"));
  EXPECT_TRUE(refuses_at(changed("+1 b <=", "+1 a <="), 3, "'a' comes twice in 'one'"));
  EXPECT_TRUE(refuses_at(changed("\n c\n", "\n"), 3, "'c' is continuous"));
  EXPECT_TRUE(refuses_at(changed("-1 c\n", "-1 c +4\n"), 3, "the objective has a constant"));
  EXPECT_TRUE(refuses_at(changed("-1 c\n", "+ [ a * b ] / 2\n"), 3, "quadratic"));
  EXPECT_TRUE(refuses_at(changed("one:", "one: c = 1 ->"), 5, "indicator"));
  EXPECT_TRUE(refuses_at(changed("semi\n", "sos\n s1: S1:: a:1 b:2\n"), 17, "special ordered sets"));
  EXPECT_TRUE(refuses_at(changed("<= +1", "<= c"), 5, "expected a number, but found 'c'"));
  EXPECT_TRUE(has_words(changed("end\n", ""), "cut short"));
}

TEST(Dlx, HasPrimaryAndSecondaryItemsBoundsAndCosts) {
  const char* const text = "| a comment\nA 2|B 1:3|C | x\nA x\nB C\n";
  EXPECT_EQ(limits_read(text, as_dlx), "item A 1..1: 1;item B 2..2: 2;item C 1..3: 2;item x 1: 1;");
  EXPECT_EQ(objective_read(text, as_dlx), "max 1 1");
  EXPECT_EQ(objective_read("A B\nA |7\nB\n", as_dlx), "min 7 0");
}

TEST(Dlx, AnOptionWithoutAPrimaryItemIsNeverChosen) {
  EXPECT_EQ(objective_read("A | x\nx\nA\n", as_dlx), "max 1x 1");
  EXPECT_TRUE(has_words(warnings_of("A | x\nx\nA\n", as_dlx), "line 2"));
}

TEST(Dlx, ColorsAndUnknownItemsAreRefused) {
  EXPECT_TRUE(refuses_at(limits_read("A | x\nA x:red\n", as_dlx), 2, "'x:red' gives a secondary item a color"));
  EXPECT_TRUE(refuses_at(limits_read("A\nA B\n", as_dlx), 2, "no item named 'B'"));
  EXPECT_TRUE(refuses_at(limits_read("A A\n", as_dlx), 1, "two items named 'A'"));
  EXPECT_TRUE(refuses_at(limits_read("3:2|A\nA\n", as_dlx), 1, "'3:2' are the wrong way round"));
}

TEST(Hmetis, HasWeightsOfHyperedgesAndOfVertices) {
  EXPECT_EQ(limits_read("% two nets\n2 3\n1 2 2\n2 3\n", as_hgr), "vertex 1 1: 1;vertex 2 1: 1 2;vertex 3 1: 2;");
  const char* const text = "2 2 11\n5 1 2\n7 2\n1\n2\n";
  EXPECT_EQ(limits_read(text, as_hgr), "vertex 1 1: 1;vertex 2 2: 1 2;");
  EXPECT_EQ(objective_read(text, as_hgr), "max 5 7");
  EXPECT_TRUE(refuses_at(limits_read("1 2\n1 3\n", as_hgr), 2, "3 is not a vertex from 1 to 2"));
  EXPECT_TRUE(has_words(limits_read("1000000000 1000000000\n1\n", as_hgr), "states 1000000000 hyperedges, but has 1"));
}

TEST(Cats, DummyGoodsAreGoods) {
  const std::string text = "%% made by hand\n\ngoods 2\nbids 2\ndummy 1\n\n0\t1.5\t0\t2\t#\n1\t2\t1\t2\t#\n";
  EXPECT_EQ(limits_read(text, as_cats), "good 0 1: 1;good 1 1: 2;good 2 1: 1 2;");
  EXPECT_EQ(objective_read(text, as_cats), "max 1.5 2");
  EXPECT_TRUE(refuses_at(limits_read(text + "2 1 3 #\n", as_cats), 9, "3 is not a good from 0 to 2"));
  EXPECT_TRUE(refuses_at(limits_read(text + "2 1 0\n", as_cats), 9, "its goods and #"));
}

TEST(OrLibrary, EveryRowIsCoveredOnce) {
  const char* const text = " 3 2\n 10 2 1\n 2\n 4 1 2\n";
  EXPECT_EQ(limits_read(text, as_orlib), "row 1 1..1: 1;row 2 1..1: 1 2;row 3 1..1:;");
  EXPECT_EQ(objective_read(text, as_orlib), "min 10 4");
  EXPECT_TRUE(has_words(limits_read("3 2\n10 2 1\n", as_orlib), "cut short"));
}

TEST(Models, AreKnownByTheirExtensionAndGiveBackTheirNames) {
  const ReadResult read = parse_instance(highs_lp, "plan.LP", {.keep_rows = true});
  EXPECT_EQ(read.report.format, "LP");
  EXPECT_EQ(read.report.whole_rows.header, "name,weight");
  EXPECT_EQ(read.report.whole_rows[EdgeId{1}], "b,2.5");
  EXPECT_EQ(parse_instance(highs_mps, "plan.mps.gz").report.format, "MPS");
}

}  // namespace
}  // namespace rainbow
