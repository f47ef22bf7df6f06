// Help, and the messages for bad usage.
#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

TEST(Usage, EveryCommandIsListedAndHasExamples) {
  const Finished overview = run_rainbow({"--help"});
  EXPECT_EQ(overview.exit_code, 0);
  for (const std::string command : {"solve", "kappa", "inspect", "verify"}) {
    EXPECT_TRUE(mentions(overview.out, "\n  " + command + " "));
    const Finished help = run_rainbow({command, "--help"});
    EXPECT_EQ(help.exit_code, 0);
    EXPECT_TRUE(mentions(help.out, "  rainbow " + command + " "));
    EXPECT_TRUE(mentions(help.out, "--time-limit"));
  }
}

TEST(Usage, MistakesAreRefusedWithTheirCause) {
  EXPECT_TRUE(refused(run_rainbow({}), "no command"));
  EXPECT_TRUE(refused(run_rainbow({"slove"}), "'slove' is not a command"));
  EXPECT_TRUE(refused(run_rainbow({"solve"}), "FILE"));
  EXPECT_TRUE(refused(run_rainbow({"solve", "no-such-file.csv"}), "no-such-file.csv"));
  EXPECT_TRUE(refused(run_rainbow({"solve", example_path, "--fast"}), "--fast"));
  EXPECT_TRUE(refused(run_rainbow({"solve", example_path, "--method", "greedy"}), "auto, branch, blocks, search"));
  EXPECT_TRUE(refused(run_rainbow({"solve", example_path, "--threads", "0"}), "--threads"));
  EXPECT_TRUE(refused(run_rainbow({"solve", example_path, "--columns", "1,2"}), "U,V,COLOR"));
  EXPECT_TRUE(refused(run_rainbow({"solve", example_path, "--header", "--no-header"}), "contradict"));
  for (const char* seconds : {"10m", "nan", "-1"})
    EXPECT_TRUE(refused(run_rainbow({"solve", example_path, "--time-limit", seconds}), "--time-limit"));
}

}  // namespace
}  // namespace rainbow::testing
