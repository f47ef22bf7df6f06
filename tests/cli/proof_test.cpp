// solve --proof and verify --proof.
#include <filesystem>

#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

class ProofCommands : public ::testing::Test {
 protected:
  [[nodiscard]] Finished verify(const std::string& result, std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"verify", input_, "-", "--proof", proof_});
    return run_rainbow(options, result);
  }

  const ScratchDirectory scratch_;
  std::string input_ = scratch_.write("in.csv", square_csv);
  const std::string proof_ = scratch_.path("p.vipr");
};

TEST_F(ProofCommands, AnOptimumIsConfirmedAndALesserClaimIsNot) {
  const Finished valid = verify(run_for_json({"solve", input_, "--proof", proof_}).dump());
  EXPECT_EQ(valid.exit_code, 0);
  EXPECT_TRUE(mentions(valid.out, "the proof shows that it is optimal"));
  const Finished lesser =
      verify(R"({"status":"optimal","value":2,"matching":[{"u":"b","v":"c","color":"blue","weight":2}]})");
  EXPECT_EQ(lesser.exit_code, 1);
  EXPECT_TRUE(mentions(lesser.out, "its value is 4, but the result says 2"));
}

TEST_F(ProofCommands, InfeasibilityIsConfirmedOnlyForItsOwnProblem) {
  const std::string result = run_for_json({"solve", input_, "--size", "3", "--proof", proof_}).dump();
  EXPECT_TRUE(mentions(verify(result, {"--size", "3"}).out, "the proof shows that there is none"));
  EXPECT_TRUE(mentions(verify(result, {"--size", "2"}).out, "differs in the size"));
}

TEST_F(ProofCommands, ASizeBoundIsHeldToTheProof) {
  nlohmann::json result = run_for_json({"solve", input_, "--size", "max", "--proof", proof_});
  EXPECT_TRUE(mentions(verify(result.dump(), {"--size", "max"}).out, "no matching has more than 2 edges"));
  result["size_bound"] = 1;
  EXPECT_TRUE(mentions(verify(result.dump(), {"--size", "max"}).out, "no step shows that the size is at most 1"));
}

TEST_F(ProofCommands, NoOutputReplacesTheBudgets) {
  const std::string budgets = scratch_.write("budgets.csv", "vertex,a,2\n");
  for (const char* option : {"--proof", "-o"})
    EXPECT_TRUE(refused(run_rainbow({"solve", input_, "--budgets", budgets, option, budgets}), "it is the input"));
  EXPECT_TRUE(refused(run_rainbow({"export", input_, "--to", "lp", "--budgets", budgets, "-o", budgets}), "the input"));
}

TEST_F(ProofCommands, ALimitLeavesAProofOfTheBound) {
  input_ = scratch_.write("hard.csv", run_rainbow({"generate", "uniform", "--edges", "3000"}).out);
  const Finished stopped = run_rainbow({"solve", input_, "--time-limit", "1", "--proof", proof_, "--json"});
  EXPECT_EQ(stopped.exit_code, 3);
  EXPECT_TRUE(mentions(verify(stopped.out).out, "the proof shows that the optimum is at most"));
}

TEST_F(ProofCommands, BadPathsAreRefusedBeforeAnyWork) {
  EXPECT_TRUE(refused(run_rainbow({"solve", input_, "--proof", "-"}), "needs a file"));
  EXPECT_TRUE(refused(run_rainbow({"solve", input_, "--proof", input_}), "it is the input"));
  EXPECT_TRUE(refused(run_rainbow({"solve", input_, "--proof", "/dev/null"}), "not a regular file"));
  EXPECT_TRUE(refused(run_rainbow({"solve", input_, "--proof", scratch_.path("no/p")}), "No such file"));
  EXPECT_TRUE(refused(run_rainbow({"solve", input_, "--proof", proof_, "-o", proof_}), "the same file"));
  EXPECT_TRUE(refused(verify(run_for_json({"solve", input_}).dump()), "p.vipr: cannot open"));
  EXPECT_TRUE(refused(verify(run_for_json({"kappa", input_}).dump()), "--proof belongs to a result of solve"));
}

TEST_F(ProofCommands, AFullDiskLeavesNoPartOfAProof) {
  input_ = scratch_.write("square.csv", run_rainbow({"generate", "latin", "--order", "20"}).out);
  const Finished failed = run_process({"sh", "-c", R"(trap '' XFSZ; ulimit -f 8; exec "$0" solve "$1" --proof "$2")",
                                       RAINBOW_PROGRAM_PATH, input_, proof_});
  EXPECT_TRUE(refused(failed, "cannot write " + proof_));
  EXPECT_FALSE(std::filesystem::exists(proof_));
}

}  // namespace
}  // namespace rainbow::testing
