// Tables of choices, other programs' models and lower limits in a sweep.
#include "tests/sweep/study.hpp"

namespace rainbow::testing {
namespace {

constexpr const char* bids_csv = "paper,reviewer,score,pin\np1,ann,5,\np1,bob,1,\np2,ann,4,\np2,bob,2,no\n";
constexpr const char* bids_table = "[[instances]]\nfiles = 'bids.csv'\nweight = 'score'\n";

std::string outcome(const bench::RunRecord& run) { return run.status + ' ' + run.value.value_or(run.message); }

TEST(SweepTables, AnInnerListRepeatsAnOptionAndTheOuterOneIsAnAxis) {
  const Study study;
  study.folder.write("bids.csv", bids_csv);
  const std::string spec =
      std::string(bids_table) + "per = [['paper=1', 'reviewer=1'], ['paper=1']]\n" + solve_table + "proof = true\n";
  EXPECT_EQ(runs_made(study.sweep(spec)), 2);
  for (const bench::RunRecord& run : study.runs())
    EXPECT_EQ(outcome(run), run.instance_settings.at("per") == "paper=1" ? "optimal 9" : "optimal 7");
  EXPECT_EQ(runs_made(study.sweep(spec)), 0);
}

TEST(SweepTables, MistakesAreRefusedWithTheirLine) {
  const Study study;
  study.folder.write("bids.csv", bids_csv);
  const auto sweep = [&](const std::string& keys) { return study.sweep(bids_table + keys + solve_table); };
  EXPECT_TRUE(refused(sweep("per = ['paper=1', 'reviewer=1']\n"), "line 4: a list is an axis"));
  EXPECT_TRUE(refused(sweep("per = 'paper=3..1'\n"), "line 4: per 'paper=3..1'"));
  EXPECT_TRUE(refused(sweep("per = 'topic=1'\n"), "no column is named 'topic'"));
  EXPECT_TRUE(refused(study.sweep(std::string(square_table) + solve_table + "color_budget = '2..1'\n"), "line 5"));
}

TEST(SweepTables, ClaimsAreHeldToFixedRowsAndLowerLimits) {
  const Study study;
  study.folder.write("bids.csv", bids_csv);
  study.folder.write("banned.json", R"({"status":"optimal","value":3,"chosen":[2,4]})");
  study.folder.write("none.json", R"({"status":"infeasible"})");
  const std::string costs = "minimize = true\n";
  EXPECT_EQ(study
                .sweep(std::string(bids_table) + "per = 'paper=1..1'\nfixed = 'pin'\n" + solve_table + costs +
                       shell_table("banned", "cat banned.json") + costs + shell_table("none", "cat none.json") + costs)
                .exit_code,
            1);
  const auto runs = study.by_solver();
  EXPECT_EQ(outcome(runs.at("rainbow")), "optimal 5");
  EXPECT_EQ(runs.at("banned").status, "wrong");
  EXPECT_TRUE(mentions(runs.at("none").message, "has a verified witness"));
}

TEST(SweepTables, AModelBringsItsOwnSense) {
  const Study study;
  study.folder.write("m.lp", "min\n 2 a + 3 b\nst\n a + b = 1\nbin\n a b\nend\n");
  study.folder.write("dear.json", R"({"status":"optimal","value":3,"chosen":[2]})");
  const std::string spec = std::string("[[instances]]\nfiles = 'm.lp'\n") + solve_table;
  EXPECT_EQ(study.sweep(spec + shell_table("dear", "cat dear.json")).exit_code, 1);
  EXPECT_EQ(outcome(study.by_solver().at("rainbow")), "optimal 2");
  EXPECT_TRUE(mentions(study.by_solver().at("dear").message, "nothing beats 3"));
}

TEST(SweepTables, CountingEveryChoiceIsAnotherProblemThanCountingTheLargest) {
  const Study study;
  study.folder.write("bids.csv", bids_csv);
  const std::string count = "[[runs]]\ntask = 'count'\n";
  EXPECT_EQ(runs_made(study.sweep(std::string(bids_table) + "per = 'paper=1'\n" + count + count + "size = 'max'\n")),
            2);
  for (const bench::RunRecord& run : study.runs())
    EXPECT_EQ(outcome(run), run.run_settings.at("size") == "max" ? "optimal 4" : "optimal 9");
}

TEST(SweepTables, GeneratedTablesAreReadAsSuchAndHeldToTheirAnswers) {
  const Study study;
  study.folder.write("nothing.json", R"({"status":"optimal","value":0,"chosen":[]})");
  const std::string spec = "[[instances]]\nfamily = ['intervals', 'set-packing']\nk = 2\nb = 4\nblocks = 3\n";
  EXPECT_EQ(study.sweep(spec + solve_table + shell_table("idle", "cat nothing.json")).exit_code, 1);
  ASSERT_EQ(study.runs().size(), 4);
  for (const bench::RunRecord& run : study.runs())
    EXPECT_TRUE(run.solver == "idle" ? mentions(run.message, "known answer is 10")
                                     : mentions(outcome(run), "optimal 10"));
}

TEST(SweepTables, BudgetsOfAGraphMayBeRanges) {
  const Study study;
  study.folder.write("budgets.csv", "color,blue,1..1\n");
  const std::string spec = std::string(square_table) + solve_table + "vertex_budget = '1..2'\nminimize = true\n" +
                           solve_table + "name = 'none'\ncolor_budget = '1..'\n" + solve_table +
                           "name = 'file'\nbudgets = 'budgets.csv'\nminimize = true\n";
  EXPECT_EQ(runs_made(study.sweep(spec)), 3);
  EXPECT_EQ(outcome(study.by_solver().at("rainbow")), "optimal 3");
  EXPECT_EQ(study.by_solver().at("none").status, "infeasible");
  EXPECT_EQ(outcome(study.by_solver().at("file")), "optimal 2");
}

}  // namespace
}  // namespace rainbow::testing
