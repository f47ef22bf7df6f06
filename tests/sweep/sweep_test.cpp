// rainbow sweep from end to end: planning, resuming, limits, and the checks of answers.
#include <csignal>
#include <filesystem>

#include "tests/sweep/study.hpp"

namespace rainbow::testing {
namespace {

TEST(Sweep, ANewValueOnAnAxisRunsOnlyItsCells) {
  const Study study;
  const std::string head = "repetitions = 2\n[[instances]]\nfamily = 'blocks'\nblocks = 5\nb = [3, 4]\n";
  EXPECT_EQ(runs_made(study.sweep(head + "[[runs]]\ntask = 'kappa'\n")), 4);
  const std::string wider = head + "[[runs]]\ntask = 'kappa'\nprune = [true, false]\nmethod = 'auto'\n";
  EXPECT_EQ(runs_made(study.sweep(wider, {"--jobs", "2"})), 4);
  EXPECT_EQ(runs_made(study.sweep(wider)), 0);
  for (const bench::RunRecord& run : study.runs()) {
    EXPECT_EQ(run.status, "optimal") << run.message;
    EXPECT_TRUE(run.edges > 0 && run.peak_bytes > 0 && run.phase_seconds.contains("total"));
    EXPECT_NE(run.compiler, "unknown");
  }
}

TEST(Sweep, ARunWithinItsGapHasFinishedAndOneOutsideIsWrong) {
  const Study study;
  const std::string hard = "[[instances]]\nfamily = 'uniform'\nedges = 4000\nmax_weight = 100\n";
  EXPECT_EQ(runs_made(study.sweep(hard + solve_table + "gap = 0.1\n")), 1);
  EXPECT_EQ(study.runs().at(0).status, "within_gap");
  EXPECT_TRUE(refused(study.sweep(hard + solve_table + "gap = 5\n"), "gap must be a fraction"));

  study.folder.write(
      "far.json",
      R"({"status":"within_gap","value":2,"bound":4,"matching":[{"u":"b","v":"c","color":"blue","weight":2}]})");
  const std::string far = shell_table("far", "cat " + study.folder.path("far.json")) + "gap = 0.1\n";
  EXPECT_EQ(study.sweep(square_table + far, {}, "far.db").exit_code, 1);
  EXPECT_TRUE(mentions(study.runs("far.db").at(0).message, "not within the gap"));
}

TEST(Sweep, ARunMayHaveItsOwnRepetitionsAndTimeLimit) {
  const Study study;
  const std::string head = std::string("repetitions = 2\ntime_limit = 50\n") + square_table + solve_table + solve_table;
  EXPECT_EQ(runs_made(study.sweep(head + "name = 'own'\nrepetitions = 3\ntime_limit = 7\n")), 5);
  EXPECT_EQ(study.by_solver().at("own").time_limit, 7);
  EXPECT_EQ(study.by_solver().at("rainbow").time_limit, 50);
  EXPECT_EQ(runs_made(study.sweep(head + "name = 'own'\nrepetitions = 4\ntime_limit = 7\n")), 1);
  EXPECT_TRUE(refused(study.sweep(head + "time_limit = 'soon'\n"), "line 9: time_limit must be"));
}

TEST(Sweep, GroupsAndPlantedSetsReachTheirRuns) {
  const Study study;
  EXPECT_EQ(
      runs_made(study.sweep(square_table + std::string("[[instances]]\nfamily = 'planted'\nk = 3\ngroup = 'p'\n") +
                            solve_table + solve_table + "group = 'p'\ndeleted = 'planted'\n")),
      3);
  for (const bench::RunRecord& run : study.runs()) EXPECT_EQ(run.status, "optimal") << run.message;
}

TEST(Sweep, ShardsPartitionTheCells) {
  const Study study;
  const std::string spec =
      "repetitions = 2\n[[instances]]\nfamily = 'latin'\norder = 3\nseed = [1, 2, 3]\n" + std::string(solve_table);
  EXPECT_EQ(runs_made(study.sweep(spec, {"--shard", "1/2"})), 2);
  EXPECT_EQ(runs_made(study.sweep(spec, {"--shard", "2/2"}, "two.db")), 4);
  EXPECT_EQ(runs_made(study.sweep(spec, {"--done-in", study.folder.path("r.db")}, "rest.db")), 4);
  for (const bench::RunRecord& run : study.runs("two.db")) EXPECT_NE(run.cell, study.runs().at(0).cell);
}

TEST(Sweep, AMistakeIsReportedWithItsLineBeforeAnythingRuns) {
  const Study study;
  const std::string square = square_table, solve = solve_table;
  for (const auto& [spec, line] : std::vector<std::pair<std::string, int>>{
           {"name = 'x'\nrepetitions = 'many'\n" + square + solve, 2},
           {"memory_limit = '4 parsecs'\n" + square + solve, 1},
           {square + solve + "thread = 2\n", 5},
           {square + solve + "threads = [1, 0]\n", 5},
           {square + solve + "method = 'dp'\n", 5},
           {square + solve + "group = 'none'\n", 5},
           {square + solve + "command = ['sh', '{nothing}']\n", 5},
           {square + solve + "command = ['./absent']\n", 5},
           {square + "[[runs]]\ntask = 'kappa'\nclass = 'split'\nmethod = 'dp'\n", 6},
           {solve + "[[instances]]\nfiles = '*.tsv'\n", 4},
           {solve + "[[instances]]\nfamily = 'blocks'\nblocks = 3\nb = [4, -1]\n", 6},
           {solve + "[[instances]\n", 3}}) {
    EXPECT_TRUE(refused(study.sweep(spec), "s.toml, line " + std::to_string(line) + ":")) << spec;
    EXPECT_FALSE(std::filesystem::exists(study.folder.path("r.db")));
  }
}

TEST(Sweep, FailuresAreResults) {
  const Study study;
  EXPECT_EQ(runs_made(study.sweep("memory_limit = '400MiB'\n" + (square_table + shell_table("crash", "kill -SEGV $$")) +
                                  shell_table("flood", "yes") + shell_table("prose", "echo hello") +
                                  shell_table("hog", "tail /dev/zero; true") + shell_table("fine", "cat right.json"))),
            5);
  auto runs = study.by_solver();
  EXPECT_EQ(runs["crash"].status, "crash");
  EXPECT_EQ(runs["flood"].status, "error");
  EXPECT_EQ(runs["prose"].status, "error");
  EXPECT_EQ(runs["hog"].status, "memory");
  EXPECT_EQ(runs["fine"].value, "4");
  EXPECT_EQ(runs["fine"].counters["nodes"], 7U);
  EXPECT_LT(runs["fine"].peak_bytes, runs["hog"].peak_bytes / 2);
  EXPECT_EQ(runs_made(study.sweep("time_limit = 0.1\n" + (square_table + shell_table("slow", "sleep 600")))), 1);
  EXPECT_EQ(study.by_solver()["slow"].status, "timeout");
}

TEST(Sweep, AVerifiedWitnessRefutesAnEarlierClaim) {
  const Study study;
  const std::string spec = square_table + shell_table("lesser", "cat lesser.json");
  EXPECT_EQ(runs_made(study.sweep(spec)), 1);
  EXPECT_EQ(study.sweep(spec + solve_table + shell_table("boast", "sed s/4.0/9/ right.json")).exit_code, 1);
  auto runs = study.by_solver();
  EXPECT_EQ(runs["lesser"].status, "wrong");
  EXPECT_EQ(runs["boast"].status, "wrong");
  EXPECT_EQ(runs["rainbow"].status, "optimal");
}

TEST(Sweep, AKnownAnswerRefutesALoneSolver) {
  const Study study;
  study.folder.write("empty.json", R"({"status":"optimal","value":0,"matching":[]})");
  const Finished finished =
      study.sweep("[[instances]]\nfamily = 'latin'\norder = 5\n" + shell_table("x", "cat empty.json"));
  EXPECT_EQ(finished.exit_code, 1);
  EXPECT_TRUE(mentions(finished.err, "known answer is 5"));
}

TEST(Sweep, ChangedScriptsAndInstancesAreNotMixedSilently) {
  const Study study;
  const std::string spec = square_table + std::string(solve_table) + "command = ['sh', 'solver.sh']\n";
  study.folder.write("solver.sh", "cat right.json");
  EXPECT_EQ(runs_made(study.sweep(spec)), 1);
  study.folder.write("square.csv", square_csv + std::string("a,c,red,1\n"));
  EXPECT_TRUE(refused(study.sweep(spec), "square.csv has changed"));
  study.folder.write("square.csv", square_csv);
  study.folder.write("solver.sh", "cat ./right.json");
  EXPECT_TRUE(refused(study.sweep("repetitions = 2\n" + spec), "another build"));
  EXPECT_EQ(runs_made(study.sweep("repetitions = 2\n" + spec, {"--allow-mixed"})), 1);
}

TEST(Sweep, ASignalLeavesNoRecordAndNoProcess) {
  for (const int number : {SIGINT, SIGKILL}) {
    const Study study;
    Process sweep(study.command(square_table + shell_table("stuck", "setsid sleep 600 & echo $! > p; mv p pid; wait")));
    ASSERT_TRUE(comes_true([&] { return std::filesystem::exists(study.folder.path("pid")); }));
    const pid_t grandchild = std::stoi(study.folder.read("pid"));
    sweep.signal(number);
    EXPECT_EQ(sweep.wait().exit_code, number == SIGINT ? 3 : -SIGKILL);
    EXPECT_TRUE(comes_true([&] { return kill(grandchild, 0) != 0; }));
    EXPECT_TRUE(study.runs().empty());
  }
}

TEST(Sweep, AProgramThatUsesTheUnroundedWeightsIsNotWrong) {
  const Study study;
  study.folder.write("square.csv", "u,v,color,weight\na,b,r,0.0006666666666666666\nc,d,g,2\ne,f,NA,9\n");
  study.folder.write("own.json",
                     R"({"status":"optimal","value":2.0006666666666666,"matching":[{"u":"a","v":"b",)"
                     R"("color":"r","weight":0.0006666666666666666},{"u":"c","v":"d","color":"g","weight":2}]})");
  const std::string instances = square_table + std::string("missing = 'NA'\nskip_incomplete = true\n");
  EXPECT_EQ(runs_made(study.sweep(instances + solve_table + shell_table("peer", "cat own.json"))), 2);
  EXPECT_EQ(study.by_solver().at("peer").status, "optimal");
  EXPECT_EQ(runs_made(study.sweep(instances + "round = 3\n" + solve_table, {}, "rounded.db")), 1);
  EXPECT_EQ(study.runs("rounded.db").at(0).value, "2.001");
}

}  // namespace
}  // namespace rainbow::testing
