// What a sweep takes as done: other builds, retries, regrouped runs, and a database that goes away.
#include <csignal>
#include <filesystem>

#include "rainbow/export.hpp"
#include "tests/sweep/study.hpp"

namespace rainbow::testing {
namespace {

const std::string scripted =
    "repetitions = 2\n" + (square_table + std::string(solve_table)) + "command = ['sh', 'solver.sh']\n";

TEST(Resuming, AFinishedSweepIsNotTakenForAnotherBuilds) {
  const Study study;
  study.folder.write("solver.sh", "cat right.json");
  EXPECT_EQ(runs_made(study.sweep(scripted)), 2);
  study.folder.write("solver.sh", "cat ./right.json");
  EXPECT_TRUE(refused(study.sweep(scripted), "another build"));
  EXPECT_TRUE(refused(study.sweep(scripted, {"--dry-run"}), "another build"));
  EXPECT_EQ(runs_made(study.sweep(scripted, {"--allow-mixed"})), 0);
}

TEST(Resuming, TrackingRunsEachBuildOnce) {
  const Study study;
  for (const auto& [script, runs] : {std::pair("cat right.json", 2), {"cat ./right.json", 2}, {"cat right.json", 0}}) {
    study.folder.write("solver.sh", script);
    EXPECT_EQ(runs_made(study.sweep(scripted, {"--track"})), runs);
  }
  EXPECT_EQ(study.runs().size(), 4U);
}

TEST(Resuming, AnEarlierBuildsWrongAnswerDoesNotFailALaterOne) {
  const Study study;
  study.folder.write("solver.sh", "sed s/4.0/9/ right.json");
  EXPECT_EQ(study.sweep(scripted, {"--track"}).exit_code, 1);
  study.folder.write("solver.sh", "cat right.json");
  EXPECT_EQ(runs_made(study.sweep(scripted, {"--track", "--strict"})), 2);
}

TEST(Resuming, ARetryReplacesOnlyTheNamedFailuresAndStrictCountsThem) {
  const Study study;
  const std::string spec = square_table + shell_table("flaky", "test -e mended || kill -SEGV $$; cat right.json") +
                           shell_table("mute", "test ! -e mended || cat right.json") + solve_table;
  EXPECT_EQ(runs_made(study.sweep(spec)), 3);
  EXPECT_EQ(study.sweep(spec, {"--strict"}).exit_code, 1);
  EXPECT_EQ(runs_made(study.sweep(spec, {"--retry", "crash"})), 1);
  study.folder.write("mended", "");
  EXPECT_EQ(runs_made(study.sweep(spec, {"--retry", "crash"})), 1);
  EXPECT_EQ(study.by_solver().at("flaky").attempt, 3U);
  EXPECT_EQ(study.by_solver().at("mute").status, "error");
  EXPECT_EQ(runs_made(study.sweep(spec, {"--retry", "crash,error", "--strict"})), 1);
  EXPECT_EQ(study.runs().size(), 3U);
  EXPECT_TRUE(refused(study.sweep(spec, {"--retry", "optimal"}), "not a list of failures"));
}

TEST(Resuming, AGroupCanBeAddedRenamedAndRemoved) {
  const Study study;
  const auto spec = [](const std::string& group) {
    return square_table + group + "[[instances]]\nfamily = 'path'\nedges = 4\n" + group + solve_table + group;
  };
  EXPECT_EQ(runs_made(study.sweep(spec(""))), 2);
  for (const std::string group : {"a", "b", ""}) {
    EXPECT_EQ(runs_made(study.sweep(spec(group.empty() ? "" : "group = '" + group + "'\n"))), 0);
    ASSERT_EQ(study.runs().size(), 2U);
    for (const auto& run : study.runs()) EXPECT_EQ(bench::setting_or(run.instance_settings, "group"), group);
  }
}

TEST(Resuming, ADeletedOrReplacedDatabaseIsAnErrorAndItsRunsAreSaved) {
  for (const std::string mishap : {"rm r.db*", "mv r.db away; touch r.db"}) {
    const Study study;
    const std::string spec = square_table + std::string(solve_table) + shell_table("last", mishap + "; cat right.json");
    EXPECT_TRUE(refused(study.sweep(spec), "r.db.rescued"));
    EXPECT_EQ(study.runs("r.db.rescued").size(), 2U);
  }
}

TEST(Resuming, ADraftLeavesNothingAndAnOldOneIsCleared) {
  const Study study;
  const std::string cache = study.folder.path("r.db.instances");
  const auto drafts = [&] {
    return std::count_if(std::filesystem::directory_iterator(cache), {},
                         [](const auto& file) { return file.path().extension() == ".part"; });
  };
  Process sweep(study.command("[[instances]]\nfamily = 'path'\nedges = 3000000\n" + std::string(solve_table)));
  ASSERT_TRUE(comes_true([&] { return std::filesystem::exists(cache); }));
  sweep.signal(SIGKILL);
  EXPECT_EQ(sweep.wait().exit_code, -SIGKILL);
  study.folder.write("r.db.instances/path-1.csv.2f.part", "u,v");
  DraftFile in_use(cache + "/other.csv");
  EXPECT_EQ(runs_made(study.sweep(square_table + std::string(solve_table))), 1);
  in_use.publish();
  EXPECT_EQ(drafts(), 0);
}

}  // namespace
}  // namespace rainbow::testing
