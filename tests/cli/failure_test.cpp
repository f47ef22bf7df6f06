// What the program does when the machine says no.
#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

// Runs a shell line in which $0 is the program.
Finished in_shell(const std::string& line) { return run_process({"/bin/sh", "-c", line, RAINBOW_PROGRAM_PATH}); }

constexpr const char* large_instance = "\"$0\" generate blocks --blocks 3000 --b 6 2>/dev/null";

TEST(Failure, AFileThatCannotGrowLeavesTheOldOneWhole) {
  const ScratchDirectory scratch;
  const std::string out = scratch.write("out.csv", "old");
  const Finished finished = in_shell(std::string(large_instance) + " | (ulimit -f 8; \"$0\" solve - -o " + out + ")");
  EXPECT_EQ(finished.exit_code, 2);
  EXPECT_TRUE(mentions(finished.err, "cannot write"));
  EXPECT_TRUE(mentions(finished.out, "proved optimal"));
  EXPECT_EQ(scratch.read("out.csv"), "old");
  EXPECT_EQ(in_shell("ls -A " + scratch.path("")).out, "out.csv\n");
}

#ifndef __SANITIZE_ADDRESS__  // The sanitizer needs terabytes of address space.
TEST(Failure, ASemidefiniteBoundEndsUnderEveryCapOnMemory) {
  for (const int kilobytes : {60'000, 120'000, 180'000, 240'000, 420'000, 2'000'000}) {
    const Finished finished = in_shell("ulimit -v " + std::to_string(kilobytes) + "; timeout -s KILL 60 \"$0\" bound " +
                                       example_path + " --relaxation theta --without squeeze --threads 2");
    EXPECT_TRUE(finished.exit_code == 0 || (finished.exit_code == 3 && kilobytes < 400'000))
        << kilobytes << finished.err;
  }
}

TEST(Failure, EveryCommandEndsInOrderUnderEveryCapOnMemory) {
  const ScratchDirectory scratch;
  const std::string prefix = "cd " + scratch.path("") + "; ";
  ASSERT_EQ(in_shell(prefix + "\"$0\" generate two-sided --side 8000 --max-weight 9 -o g && "
                              "\"$0\" solve g --proof p --json >r")
                .exit_code,
            0);
  for (int megabytes = 16; megabytes < 600; megabytes += megabytes / 4) {
    for (const std::string command :
         {"solve g --json --proof q", "solve g --size max -o o", "verify g r --proof p", "count g", "kappa g",
          "bound g", "rank g", "inspect g", "export g --to metis", "generate uniform --edges 50000"}) {
      const Finished finished = in_shell(
          prefix + "ulimit -v " + std::to_string(megabytes << 10) + "; exec \"$0\" " + command +
          (command.starts_with("verify") || command.starts_with("solve g --json") ? "" : " --time-limit 0.05"));
      if (finished.err.find("error while loading shared libraries") != std::string::npos) continue;
      EXPECT_TRUE(finished.exit_code == 0 || finished.exit_code == 3) << command << ' ' << megabytes << finished.err;
      if (!command.starts_with("solve g --json")) continue;
      EXPECT_TRUE(mentions(finished.out, "\"matching\"")) << megabytes << finished.err;
    }
  }
}

TEST(Failure, ThePeakStaysCloseToTheMemoryLimit) {
  const ScratchDirectory scratch;
  const std::string graph = scratch.path("graph");
  ASSERT_EQ(run_rainbow({"generate", "uniform", "--edges", "500000", "--max-weight", "1000", "-o", graph}).exit_code,
            0);
  for (const std::uint64_t mebibytes : {70, 100, 150}) {
    for (std::vector<std::string> command : std::vector<std::vector<std::string>>{
             {"bound"}, {"solve", "--proof", scratch.path("proof")}, {"solve", "--size", "max"}}) {
      command.insert(command.end(),
                     {graph, "--time-limit", "0.6", "--memory-limit", std::to_string(mebibytes) + "MiB"});
      const Finished finished = run_rainbow(command);
      EXPECT_EQ(finished.exit_code, 3) << finished.err;
      EXPECT_LE(finished.peak_bytes, (mebibytes << 20) * 115 / 100) << command[0] << command[1] << mebibytes;
    }
  }
}

TEST(Failure, AHugeStackLimitCostsOnlyThreads) {
  const std::string generate = "\"$0\" generate uniform --edges 20000 --seed 1 --threads 2";
  const std::string limits = "ulimit -s 4000000 && ulimit -v 3000000 || exit 77; ";
  const Finished finished = in_shell(limits + generate);
  if (finished.exit_code == 77) GTEST_SKIP() << "the stack limit cannot be raised";
  EXPECT_EQ(finished.out, in_shell(generate).out) << finished.err;
  EXPECT_EQ(
      in_shell(limits + "\"$0\" bound " + example_path + " --relaxation theta --without squeeze --threads 2").exit_code,
      0);
}
#endif

TEST(Failure, OpenMpsBindingLeavesTheProgramItsCores) {
  const std::string solve = std::string("\"$0\" solve --json ") + example_path;
  const auto threads = [](const Finished& finished) {
    return nlohmann::json::parse(finished.out).at("stats").at("threads");
  };
  for (const std::string variable : {"OMP_PROC_BIND=true ", "OMP_PLACES=threads "})
    EXPECT_EQ(threads(in_shell(variable + solve)), threads(in_shell(solve))) << variable;
}

TEST(Failure, AFullDiskIsAnErrorAndAClosedPipeIsQuiet) {
  EXPECT_TRUE(refused(in_shell(std::string(large_instance) + " | \"$0\" solve - >/dev/full"), "No space left"));
  const Finished piped = in_shell(std::string(large_instance) + " | (trap - PIPE; \"$0\" solve - --json) | head -c 9");
  EXPECT_EQ(piped.out, "{\"status\"");
}

TEST(Failure, AMemoryLimitEndsWithAMessageAndAResult) {
  const Finished finished = in_shell(std::string(large_instance) + " | \"$0\" solve - --memory-limit 1MB --json");
  EXPECT_EQ(finished.exit_code, 3);
  EXPECT_TRUE(mentions(finished.err, "memory"));
  EXPECT_EQ(nlohmann::json::parse(finished.out).at("stats").at("out_of_memory"), 1);
}

TEST(Failure, ABoundBeyondEveryDoubleIsStillJson) {
  const Finished finished = run_rainbow({"bound", "-", "--json"}, "u,v,color,weight\na,b,x,1.7976931348623157e308\n");
  EXPECT_NE(finished.out.find("\"bound\": 1e999"), std::string::npos) << finished.out;
  EXPECT_EQ(finished.out.find("inf"), std::string::npos) << finished.out;
}

TEST(Failure, ControlCharactersInLabelsDoNotReachTheTerminal) {
  const std::string table = "u,v,color\na,b\x1B[2J,r\nb\x1B[2J,c,g\nc,d,x\nd,a,y\n";
  for (const auto& arguments : std::vector<std::vector<std::string>>{
           {"solve", "-"}, {"inspect", "-"}, {"bound", "-"}, {"solve", "-", "--deleted", ""}}) {
    const Finished finished = run_rainbow(arguments, table);
    EXPECT_EQ((finished.out + finished.err).find('\x1B'), std::string::npos) << arguments[0];
  }
}

}  // namespace
}  // namespace rainbow::testing
