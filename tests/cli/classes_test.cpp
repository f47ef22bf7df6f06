// The classes on the command line: --class, --forbid and --at-most, and what verify makes of their results.
#include <map>

#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

Finished verify_for_square(const nlohmann::json& result) {
  const ScratchDirectory directory;
  return run_rainbow({"verify", directory.write("square.csv", square_csv), "-"}, result.dump());
}

TEST(ClassOptions, EveryClassIsReachedSolvedInspectedAndVerified) {
  const auto classes = run_for_json({"inspect", "-"}, square_csv).at("classes");
  const std::map<std::string, int> kappas = {{"chordal", 1}, {"perfect", 0}, {"bipartite", 0}, {"cluster", 2},
                                             {"cograph", 0}, {"split", 1},   {"threshold", 1}};
  for (const auto& [name, kappa] : kappas) {
    SCOPED_TRACE(name);
    const auto result = run_for_json({"kappa", "-", "--class", name, "--method", "hitting-set"}, square_csv);
    EXPECT_EQ(result.at("kappa"), kappa);
    EXPECT_EQ(result.at("method"), "hitting-set");
    EXPECT_EQ(verify_for_square(result).exit_code, 0);
    EXPECT_EQ(classes.at(name).at("member"), kappa == 0);
    EXPECT_EQ(classes.at(name).contains("obstruction"), kappa > 0);
    EXPECT_EQ(run_for_json({"solve", "-", "--method", "branch", "--class", name}, square_csv).at("value"), 4);
  }
}

TEST(ClassOptions, ForbiddenGraphsTravelWithTheResult) {
  const ScratchDirectory directory;
  const std::string path = directory.write("p3.g6", "Bg\n");
  auto result = run_for_json({"kappa", "-", "--forbid", path}, square_csv);
  EXPECT_EQ(result.at("class"), "forbidden");
  EXPECT_EQ(result.at("forbidden"), nlohmann::json::array({"Bg"}));
  EXPECT_EQ(result.at("kappa"), 2);
  EXPECT_EQ(verify_for_square(result).exit_code, 0);
  result["forbidden"].push_back("@");
  EXPECT_EQ(verify_for_square(result).exit_code, 1);
  result.erase("forbidden");
  EXPECT_TRUE(refused(verify_for_square(result), "at least one graph"));
  EXPECT_TRUE(refused(run_rainbow({"kappa", "-", "--forbid", path, "--class", "chordal"}), "give one of them"));
  EXPECT_TRUE(refused(run_rainbow({"kappa", "-", "--forbid", directory.path("absent.g6")}), "absent.g6"));
}

TEST(ClassOptions, AtMostDecidesAndVerifyChecksTheCount) {
  const auto no = run_for_json({"kappa", "-", "--at-most", "0"}, square_csv);
  EXPECT_EQ(no.at("status"), "no");
  EXPECT_EQ(verify_for_square(no).exit_code, 0);
  auto yes = run_for_json({"kappa", "-", "--at-most", "1"}, square_csv);
  EXPECT_EQ(yes.at("status"), "yes");
  EXPECT_EQ(yes.at("at_most"), 1);
  EXPECT_EQ(verify_for_square(yes).exit_code, 0);
  yes["at_most"] = 0;
  EXPECT_EQ(verify_for_square(yes).exit_code, 1);
  EXPECT_TRUE(mentions(run_rainbow({"kappa", "-", "--at-most", "0"}, square_csv).out, "no, kappa is more than 0"));
  EXPECT_TRUE(refused(run_rainbow({"kappa", "-", "--at-most", "few"}), "whole number"));
}

TEST(ClassOptions, AnUnknownTechniqueIsRefused) {
  EXPECT_TRUE(refused(run_rainbow({"kappa", "-", "--without", "magic"}, square_csv), "magic"));
}

}  // namespace
}  // namespace rainbow::testing
