// rainbow verify: 0 for a right result, 1 for a wrong one, 2 for one that cannot be read.
#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

Finished verify_on_square(std::string_view result) {
  const ScratchDirectory scratch;
  return run_rainbow({"verify", scratch.write("in.csv", square_csv), scratch.write("result.json", result)});
}

TEST(VerifyCommand, AcceptsWhatSolveAndKappaPrint) {
  EXPECT_EQ(verify_on_square(run_for_json({"solve", "-", "--method", "branch"}, square_csv).dump()).exit_code, 0);
  EXPECT_EQ(verify_on_square(run_for_json({"kappa", "-"}, square_csv).dump()).exit_code, 0);
}

TEST(VerifyCommand, GivesTheReasonForAWrongResult) {
  const Finished matching =
      verify_on_square(R"({"value": 2, "matching": [{"u": "a", "v": "b", "color": "red", "weight": 2}]})");
  EXPECT_EQ(matching.exit_code, 1);
  EXPECT_TRUE(mentions(matching.out, "weighs 1, not 2"));
  const Finished deletion = verify_on_square(R"({"kappa": 0, "deleted": []})");
  EXPECT_EQ(deletion.exit_code, 1);
  EXPECT_TRUE(mentions(deletion.out, "not chordal"));
}

TEST(VerifyCommand, RefusesWhatIsNoResult) {
  EXPECT_TRUE(refused(verify_on_square("{\"value\": "), "result.json: not JSON"));
  EXPECT_TRUE(refused(verify_on_square("[]"), "not a JSON object"));
  EXPECT_TRUE(refused(verify_on_square("{}"), "neither"));
  EXPECT_TRUE(refused(verify_on_square(R"({"matching": []})"), "\"value\" is missing"));
  EXPECT_TRUE(refused(verify_on_square(R"({"value": 0, "matching": {}})"), "not a list"));
  EXPECT_TRUE(refused(verify_on_square(R"({"value": 1, "matching": [{"u": "a"}]})"), "edge 1 of the matching"));
  EXPECT_TRUE(refused(verify_on_square(R"({"kappa": 0, "deleted": [], "class": "round"})"), "'round'"));
}

}  // namespace
}  // namespace rainbow::testing
