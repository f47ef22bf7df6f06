// Tables of choices: keys, weights, fixed rows and whole rows.
#include "rainbow/table.hpp"
#include "tests/io/table_reading.hpp"

namespace rainbow {
namespace {

constexpr const char* games = "home,away,round,gate\nA,B,1,5\nB,C,1,2.5\nA,B,2,-1\nC,C,2,0\n";

TEST(Choices, EachLabelOfAKeyIsALimit) {
  EXPECT_EQ(limits_read(games, {.per = {"home=1..2", "round=1.."}}),
            "home A 1..2: 1 3;home B 1..2: 2;home C 1..2: 4;round 1 1..: 1 2;round 2 1..: 3 4;");
  EXPECT_EQ(limits_read(games, {.per = {"home,away=1"}}),
            "home,away A,B 1: 1 3;home,away B,C 1: 2;home,away C,C 1: 4;");
  EXPECT_EQ(limits_read(games, {.color = "round"}), "round 1 1: 1 2;round 2 1: 3 4;");
}

TEST(Choices, APoolBindsTighterAndCountsALabelOnce) {
  EXPECT_EQ(limits_read(games, {.per = {"1+2,3=1"}}),
            "1+2,3 A,1 1: 1;1+2,3 A,2 1: 3;1+2,3 B,1 1: 1 2;1+2,3 B,2 1: 3;1+2,3 C,1 1: 2;1+2,3 C,2 1: 4;");
  EXPECT_EQ(limits_read("a,b\nx,\n,\"\"\n,x\n", {.per = {"a+b=1"}}), "a+b x 1: 1 2;");
}

TEST(Choices, AColumnMayHaveAJoiningMarkInItsName) {
  EXPECT_EQ(limits_read("\"a,b\",c+d\nx,y\n", {.per = {"a,b=1", "c+d=2"}}), "a,b x 1: 1;c+d y 2: 1;");
}

TEST(Choices, ASplitCellListsAnyNumberOfLabels) {
  const ReadOptions options{.per = {"who=1"}, .split = {"who"}};
  EXPECT_EQ(limits_read("id,who\n1,ann; bob;ann\n2,\n3,;bob;\n", options), "who ann 1: 1;who bob 1: 1 3;");
  EXPECT_EQ(limits_read("id;who\n1;\"ann;bob\"\n2;bob\n", options), "who ann 1: 1;who bob 1: 1 2;");
  EXPECT_EQ(limits_read("who\nann;bob\nbob;cy lee\n", options), "who ann 1: 1;who bob 1: 1 2;who cy lee 1: 2;");
  EXPECT_TRUE(has_words(warnings_of("id,who\n1,ann;bob\n", {.per = {"who=1"}}), "give --split who"));
}

TEST(Choices, NothingIsMergedAndEveryWeightIsKept) {
  EXPECT_EQ(objective_read(games, {.per = {"home=1"}, .weight = "gate"}), "max 5 2.5 -1 0");
  EXPECT_EQ(objective_read("a,w\nx,1\nx,1\n", {.color = "a"}), "max 1 1");
  EXPECT_EQ(objective_read("a;w\nx;1,5\ny;2\nx;3\n", {.color = "a", .weight = "w"}), "max 1.5 2 3");
}

TEST(Choices, AreReadAsForgivinglyAsEdges) {
  const ReadOptions options{.per = {"paper=1"}, .weight = "score"};
  for (const char* text : {"\xEF\xBB\xBFPaper,Score\r\np,1\r\n\r\nq,2\r\n", "Bids for May\n\npaper;score\np;1\nq;2\n",
                           "# paper score\np 1\nq 2\n", "paper\tscore\np\t1\npaper\tscore\n q \t2\n",
                           "\"paper\" \"score\"\n\"1\" \"p\" 1\n\"2\" \"q\" 2\n", ",paper,score,\n0,p,1,\n1,q,2,\n"}) {
    EXPECT_EQ(limits_read(text, options), "paper p 1: 1;paper q 1: 2;") << text;
  }
  EXPECT_EQ(limits_read("p,1\nq,2\n", {.per = {"1=1"}}), "1 p 1: 1;1 q 1: 2;");
  EXPECT_EQ(limits_read("paper,score\n", options), "");
}

TEST(Choices, LabelsThatLookAlikeGetAWarningUnderAnyKindOfKey) {
  const char* const text = "a,b,from,to\nx,North,1,2\nx,north,1,2\n";
  for (const ReadOptions& options : {ReadOptions{.per = {"b=1"}}, ReadOptions{.per = {"a,b=1"}},
                                     ReadOptions{.at_once = {"b=1"}, .during = {"from,to"}}})
    EXPECT_TRUE(has_words(warnings_of(text, options), "'North' and 'north' look alike"));
  EXPECT_EQ(warnings_of("a,b\n1,23\n12,3\n", {.per = {"a,b=1"}}), "");
}

TEST(Choices, ADroppedRowKeepsItsPositionAndItsLabels) {
  const char* const text = "a,w\nx,\ny,-inf\nz,1\n";
  const ReadOptions options{.skip_incomplete = true, .per = {"a=1..1"}, .weight = "w"};
  EXPECT_EQ(limits_read(text, options), "a x 1..1:;a y 1..1:;a z 1..1: 3;");
  const ReadReport report = parse_instance(text, "f", options).report;
  EXPECT_EQ(report.incomplete, 1);
  EXPECT_EQ(report.forbidden, 1);
}

TEST(Choices, AFaultOfARowNamesItsLineAndColumn) {
  const ReadOptions options{.per = {"a=1"}, .weight = "w", .fixed = "pin"};
  const auto read = [&](const std::string& row) { return limits_read("a,w,pin\nx,1,\n" + row + "\n", options); };
  EXPECT_TRUE(refuses_at(read(",1,"), 3, "column 'a' has no value"));
  EXPECT_TRUE(refuses_at(read("y,NA,"), 3, "--skip-incomplete"));
  EXPECT_TRUE(refuses_at(read("y,much,"), 3, "'much'"));
  EXPECT_TRUE(refuses_at(read("y,inf,"), 3, "leaves no optimum"));
  EXPECT_TRUE(refuses_at(read("y,1,maybe"), 3, "column 'pin' has 'maybe'"));
  EXPECT_TRUE(refuses_at(read("y,-inf,yes"), 3, "must be chosen"));
  EXPECT_TRUE(refuses_at(read("y,1,,4"), 3, "the row has 4 fields"));
}

TEST(Choices, AFaultOfAnOptionNamesIt) {
  for (const auto& [options, words] : std::vector<std::pair<ReadOptions, std::string>>{
           {{.per = {"host=1"}}, "no column is named 'host'; found 4 columns"},
           {{.per = {"9=1"}}, "there is no column '9'"},
           {{.per = {"home"}}, "--per 'home': expected KEY=RANGE"},
           {{.per = {"home=3..2"}}, "the range '3..2' is empty"},
           {{.per = {"home=1-2"}}, "'1-2' is not a range"},
           {{.at_once = {"1"}}, "--at-once needs --during"},
           {{.at_once = {"1..2"}, .during = {"3,4"}}, "only an upper limit"},
           {{.at_once = {"1"}, .during = {"3"}}, "expected two columns"},
           {{.color = "home", .split = {"home"}}, "cannot be split"},
           {{.weight = "gate"}, "--weight needs --per"},
           {{.two_sided = true, .per = {"home=1"}}, "--two-sided belongs to a graph"}}) {
    EXPECT_TRUE(has_words(limits_read(games, options), words));
  }
}

TEST(Choices, ManyRowsReadAlikeAtAnyThreadCount) {
  std::string text = "a,b,note\n";
  for (int row = 0; row < 30'000; ++row)
    text +=
        std::to_string(row % 97) + ",x" + std::to_string(row % 5) + (row > 20'000 ? ";y" : "") + ",\"two\nlines\"\n";
  ReadOptions options{.per = {"a,b=2"}, .color = "a", .split = {"b"}};
  options.limits.threads = 1;
  const std::string limits = limits_read(text, options);
  EXPECT_EQ(std::ranges::count(limits, ';'), 97 * 7);
  options.limits.threads = 4;
  EXPECT_TRUE(limits_read(text, options) == limits);
  EXPECT_TRUE(refuses_at(limits_read(text + ",x,\n", options), 60'002, "column 'a' has no value"));
}

TEST(FixedRows, AreSaidInSeveralWays) {
  EXPECT_EQ(objective_read("a,pin\nx,1\ny,No\nx,\ny,TRUE\nx,0.0\ny,NaN\n", {.color = "a", .fixed = "pin"}),
            "max 1! 1x 1 1! 1x 1");
}

TEST(FixedRows, OfAGraphHoldForTheEdgeThatTheyAreMergedInto) {
  const std::string text = "u,v,color,weight,pin\na,b,red,1,yes\nb,a,red,4,\nc,d,blue,2,no\n";
  const ReadOptions options{.fixed = "pin"};
  EXPECT_EQ(objective_read(text, options), "max 4! 2x");
  EXPECT_TRUE(refuses_at(reading(text + "d,c,blue,2,yes\n", options), 5, "line 4 has the same edge"));
  EXPECT_TRUE(refuses_at(reading(text + "e,e,blue,2,yes\n", options), 5, "must be chosen, but is dropped"));
  EXPECT_EQ(objective_read("u,v,weight,pin\na,a,9,\na,b,1,\na,b,2,1\n", {.uncolored = true, .fixed = "pin"}),
            "max 1 2!");
}

TEST(WholeRows, AreAsTheFileHasThem) {
  const ReadResult table =
      parse_instance("a;note\r\nx;\"1;\"\"2\"\r\ny; b\r\nx;c", "f", {.color = "a", .keep_rows = true});
  EXPECT_EQ(table.report.whole_rows.header, "a;note");
  EXPECT_EQ(table.report.whole_rows[EdgeId{0}], "x;\"1;\"\"2\"");
  EXPECT_EQ(table.report.whole_rows[EdgeId{1}], "x;c");
  EXPECT_EQ(table.report.whole_rows[EdgeId{2}], "y; b");
  const ReadResult graph = parse_instance("u,v,color,weight,note\na,a,red,9,loop\na,b,red,1,light\nb,a,red,2,heavy\n",
                                          "f", {.keep_rows = true});
  EXPECT_EQ(graph.report.whole_rows[EdgeId{0}], "b,a,red,2,heavy");
}

TEST(BuildTable, TakesRowsFromMemoryAndNamesTheFirstBadOne) {
  const TableShape shape{.names = {"a", "w"}, .per = {{{"a", {{0}}}, {1, 2}}}, .weight = 1};
  const RowFiller fill = [](std::size_t row, std::span<std::string> cells) {
    cells[0] = row % 2 == 0 ? "x" : "y";
    cells[1] = row < 9000 ? "2" : "two";
  };
  EXPECT_EQ(limits_text(build_table(shape, 3, fill).instance), "a x 1..2: 1 3;a y 1..2: 2;");
  try {
    static_cast<void>(build_table(shape, 20'000, fill));
    ADD_FAILURE();
  } catch (const RowError& error) {
    EXPECT_EQ(error.row(), 9000);
  }
}

}  // namespace
}  // namespace rainbow
