// Budgets, sizes, costs and counts in a sweep.
#include "tests/sweep/study.hpp"

namespace rainbow::testing {
namespace {

TEST(SweepProblems, EachProblemIsJudgedOnItsOwn) {
  const Study study;
  study.folder.write("budgets.csv", "vertex,a,0\n");
  const std::string spec = std::string(square_table) + solve_table + solve_table + "name = 'all'\nvertex_budget = 2\n" +
                           solve_table + "name = 'least'\nperfect = true\nminimize = true\n" + solve_table +
                           "name = 'none'\nsize = 3\n" + solve_table + "name = 'file'\nbudgets = 'budgets.csv'\n" +
                           "[[runs]]\nname = 'count'\ntask = 'count'\n";
  EXPECT_EQ(runs_made(study.sweep(spec)), 6);
  const auto runs = study.by_solver();
  for (const auto& [name, value] :
       {std::pair("rainbow", "4"), {"all", "7"}, {"least", "3"}, {"file", "3"}, {"count", "2"}})
    EXPECT_EQ(runs.at(name).value, value) << name << runs.at(name).message;
  EXPECT_EQ(runs.at("none").status, "infeasible");
  study.folder.write("budgets.csv", "vertex,c,0\n");
  EXPECT_EQ(runs_made(study.sweep(spec)), 1);
  EXPECT_TRUE(refused(study.sweep(std::string(square_table) + solve_table + "minimize = true\n"), "--minimize needs"));
}

TEST(SweepProblems, FalseClaimsAreRefuted) {
  const Study study;
  study.folder.write("none.json", R"({"status":"infeasible"})");
  const std::string costs = "perfect = true\nminimize = true\n";
  const std::string most = "size = 'max'\nminimize = true\n";
  EXPECT_EQ(study
                .sweep(square_table + (solve_table + costs) + shell_table("dear", "cat right.json") + costs +
                       shell_table("none", "cat none.json") + costs + solve_table + "name = 'most'\n" + most +
                       shell_table("small", "cat lesser.json") + most)
                .exit_code,
            1);
  const auto runs = study.by_solver();
  EXPECT_EQ(runs.at("rainbow").status, "optimal");
  EXPECT_EQ(runs.at("most").status, "optimal");
  EXPECT_TRUE(mentions(runs.at("dear").message, "nothing beats 4"));
  EXPECT_TRUE(mentions(runs.at("none").message, "says infeasible"));
  EXPECT_TRUE(mentions(runs.at("small").message, "edges are the most"));
}

TEST(SweepProblems, LongCountsAreKeptWholeAndCompared) {
  const Study study;
  const std::string spec = "[[instances]]\nfamily = 'timeline'\nslots = 4000\n[[runs]]\ntask = 'count'\n";
  EXPECT_EQ(runs_made(study.sweep(spec)), 1);
  EXPECT_GT(study.runs().at(0).value.value_or("").size(), 400U);
  study.folder.write("one.json", R"({"status":"optimal","count":1})");
  EXPECT_EQ(study.sweep(spec + "[[runs]]\ntask = 'count'\ncommand = ['cat', 'one.json']\n").exit_code, 1);
}

}  // namespace
}  // namespace rainbow::testing
