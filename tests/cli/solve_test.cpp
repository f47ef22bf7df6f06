// rainbow solve, from the file to the summary, the JSON and the CSV.
#include <csignal>
#include <filesystem>

#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

TEST(SolveCommand, SummarizesTheExample) {
  const Finished finished = run_rainbow({"solve", example_path});
  EXPECT_EQ(finished.exit_code, 0);
  EXPECT_EQ(finished.err, "");
  for (const char* part : {"with a header", "12 edges", "25 (proved optimal)", "Method:", "Time:", "Tue 09:00"})
    EXPECT_TRUE(mentions(finished.out, part));
}

TEST(SolveCommand, EveryMethodProvesTheSameValue) {
  for (const char* method : {"auto", "branch", "blocks", "search"}) {
    const auto result = run_for_json({"solve", example_path, "--method", method, "--threads", "2"});
    EXPECT_EQ(result.at("status"), "optimal");
    EXPECT_EQ(result.at("value"), 25);
    EXPECT_EQ(result.at("bound"), 25);
    EXPECT_EQ(result.at("matching").size(), 4U);
    EXPECT_EQ(result.at("stats").at("threads"), 2);
    EXPECT_TRUE(result.at("stats").at("seconds").contains("reading"));
  }
}

TEST(SolveCommand, BranchesOverAGivenSetOnlyIfItWorks) {
  EXPECT_EQ(run_for_json({"solve", "-", "--deleted", "red,gray", "--no-prune"}, square_csv).at("value"), 4);
  EXPECT_TRUE(refused(run_rainbow({"solve", "-", "--deleted", ""}, square_csv), "hole"));
  EXPECT_TRUE(refused(run_rainbow({"solve", "-", "--deleted", "\"red,gray\""}, square_csv), "'red,gray'"));
}

TEST(SolveCommand, StopsWithinAGapAndSaysSo) {
  const std::string hard = run_rainbow({"generate", "uniform", "--edges", "4000", "--max-weight", "100"}).out;
  const ScratchDirectory folder;
  const std::string path = folder.write("hard.csv", hard);
  const Finished finished = run_rainbow({"solve", path, "--gap", "0.1", "--json"});
  EXPECT_EQ(finished.exit_code, 0);
  const auto result = nlohmann::json::parse(finished.out);
  EXPECT_EQ(result.at("status"), "within_gap");
  EXPECT_GE(result.at("value").get<double>(), 0.9 * result.at("bound").get<double>());
  EXPECT_EQ(run_rainbow({"verify", path, folder.write("result.json", finished.out)}).exit_code, 0);
  EXPECT_TRUE(mentions(run_rainbow({"solve", path, "--gap", "0.1"}).out, "within the gap of 0.1"));
  for (const char* gap : {"5", "1%", "nan"})
    EXPECT_TRUE(refused(run_rainbow({"solve", path, "--gap", gap}), "0.01 for 1%"));
}

TEST(SolveCommand, PrintsWeightsThatADoubleWouldRound) {
  const Finished finished = run_rainbow({"solve", "-", "--json"}, "u,v,color,weight\na,b,c,90071992547409.93\n");
  EXPECT_TRUE(mentions(finished.out, "\"value\": 90071992547409.93,"));
}

TEST(SolveCommand, CountsDroppedAndMergedRowsOnStandardError) {
  const Finished finished = run_rainbow({"solve", "-", "--skip-incomplete"}, "u,v,color\na,b,x\nb,a,x\nc,c,y\nd,e,\n");
  for (const char* part : {"1 self-loop", "1 repeated row", "1 incomplete row"})
    EXPECT_TRUE(mentions(finished.err, part));
}

TEST(SolveCommand, CutsALongMatchingShortWithAHint) {
  std::string rows = "u,v,color\n";
  for (int i = 0; i < 50; ++i)
    rows += "a" + std::to_string(i) + ",b" + std::to_string(i) + "," + std::to_string(i) + "\n";
  EXPECT_TRUE(mentions(run_rainbow({"solve", "-"}, rows).out, "and 30 more; -o"));
}

TEST(SolveCommand, AwkwardLabelsSurviveTheJsonTheCsvAndVerify) {
  const ScratchDirectory scratch;
  const std::string input = scratch.write(
      "in.csv", "u,v,color,weight\n\"#a,\"\"b\"\"\",=1+1,\"two\nlines\",1.5\nJos\xE9,''@x,back\\slash,2\n");
  const auto result = run_for_json({"solve", input, "-o", scratch.path("out.csv")});
  EXPECT_EQ(result.at("value"), 3.5);
  EXPECT_TRUE(mentions(result.dump(), "Jos\xC3\xA9"));
  EXPECT_TRUE(mentions(scratch.read("out.csv"), ",'=1+1,"));
  EXPECT_EQ(run_for_json({"solve", scratch.path("out.csv")}).at("matching"), result.at("matching"));
  EXPECT_EQ(run_rainbow({"verify", input, "-"}, result.dump()).exit_code, 0);
}

TEST(SolveCommand, NeverLosesAFile) {
  const ScratchDirectory scratch;
  const std::string input = scratch.write("in.csv", square_csv);
  std::filesystem::create_symlink(input, scratch.path("link.csv"));
  EXPECT_TRUE(refused(run_rainbow({"solve", input, "-o", scratch.path("link.csv")}), "it is the input"));
  EXPECT_TRUE(refused(run_rainbow({"solve", input, "-o", scratch.path("missing/out.csv")}), "cannot write"));
  EXPECT_EQ(run_rainbow({"solve", "-", "-o", input}, "u,v,color,weight\na,b,c,heavy\n").exit_code, 2);
  EXPECT_EQ(scratch.read("in.csv"), square_csv);
}

TEST(SolveCommand, ATimeLimitEndsAnInputThatNeverDoes) {
  Process process({RAINBOW_PROGRAM_PATH, "solve", "-", "--json", "--time-limit", "0.1"});
  process.send(square_csv);
  const Finished finished = process.wait();
  EXPECT_EQ(finished.exit_code, 3);
  const auto result = nlohmann::json::parse(finished.out);
  EXPECT_EQ(result.at("status"), "limit");
  EXPECT_TRUE(result.at("matching").empty());
  EXPECT_TRUE(result.at("bound").is_null());
  const ScratchDirectory scratch;
  EXPECT_EQ(run_rainbow({"verify", scratch.write("square", square_csv), "-"}, finished.out).exit_code, 0);
  const Finished relaxed = run_rainbow({"bound", example_path, "--json", "--time-limit", "1e-9"});
  EXPECT_TRUE(nlohmann::json::parse(relaxed.out).at("bound").is_null());
}

TEST(SolveCommand, ASignalStillPrintsAResult) {
  std::string rows = "u,v,color\n";
  while (rows.size() < 2'000'000) rows += "a,b,red\n";
  for (const int number : {SIGINT, SIGTERM}) {
    Process process({RAINBOW_PROGRAM_PATH, "solve", "-", "--json"});
    process.send(rows);  // More than a pipe holds, so the program is reading by now.
    process.signal(number);
    const Finished finished = process.wait();
    EXPECT_EQ(finished.exit_code, 3);
    EXPECT_TRUE(mentions(finished.err, "a signal"));
    EXPECT_EQ(nlohmann::json::parse(finished.out).at("status"), "limit");
  }
}

}  // namespace
}  // namespace rainbow::testing
