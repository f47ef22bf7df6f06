// Budgets, sizes, costs and counts in a sweep.
#include <filesystem>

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
  EXPECT_TRUE(refused(study.sweep(std::string(square_table) + solve_table + "minimize = true\n"),
                      R"(minimize = true needs size = K, size = "max", perfect = true or a lower limit)"));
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

TEST(SweepProblems, OurOwnRunsGetTheWholeMemoryLimit) {
  const Study study;
  std::filesystem::permissions(study.folder.write("other", "#!/bin/sh\necho \"$@\" > words\ncat right.json\n"),
                               std::filesystem::perms::owner_all);
  EXPECT_EQ(runs_made(study.sweep("memory_limit = '1GiB'\n" + std::string(square_table) + solve_table +
                                  "program = './other'\n")),
            1);
  EXPECT_TRUE(mentions(study.folder.read("words"), "--memory-limit 1073741824B"));
}

TEST(SweepProblems, TakeMatricesAndForbiddenCosts) {
  const Study study;
  study.folder.write("m.csv", "1e300,4.5,inf\n2,inf,7\n1e300,3,1\n");
  study.folder.write("e.csv", "a,b,2.5\nc,d,1e300\nb,c,1\na,d,6.5\n");
  const std::string instances =
      "[[instances]]\nfiles = 'm.csv'\nformat = 'matrix'\n[[instances]]\nfiles = 'e.csv'\nuncolored = true\n";
  EXPECT_EQ(runs_made(study.sweep(instances + solve_table + "perfect = true\nminimize = true\nproof = true\n")), 2);
  for (const bench::RunRecord& run : study.runs())
    EXPECT_EQ(run.status + ' ' + run.value.value_or(""), "optimal 7.5") << run.message;
}

TEST(SweepProblems, TheExampleOfAPeerRunsBesideUs) {
  const Study study;
  const std::string example = RAINBOW_SOURCE_DIR "/examples/peer/sweep.toml";
  EXPECT_EQ(runs_made(run_rainbow({"sweep", example, "--db", study.folder.path("r.db"), "--strict", "--json"})), 6);
  EXPECT_EQ(study.by_solver().at("greedy").status, "feasible");
  EXPECT_TRUE(study.by_solver().at("greedy").phase_seconds.contains("solver"));
}

}  // namespace
}  // namespace rainbow::testing
