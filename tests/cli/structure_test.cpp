// rainbow kappa and rainbow inspect.
#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

TEST(KappaCommand, DeletesOneColorOfAHole) {
  const auto result = run_for_json({"kappa", "-", "--class", "chordal", "--method", "dp"}, square_csv);
  EXPECT_EQ(result.at("status"), "optimal");
  EXPECT_EQ(result.at("class"), "chordal");
  EXPECT_EQ(result.at("kappa"), 1);
  EXPECT_EQ(result.at("lower_bound"), 1);
  EXPECT_EQ(result.at("deleted").size(), 1U);
  EXPECT_TRUE(mentions(run_rainbow({"kappa", "-"}, square_csv).out, "1 (proved optimal)"));
}

TEST(InspectCommand, CountsBlocksAndShowsAHoleInTheFilesLabels) {
  const std::string rows = std::string(square_csv) + "x,y,red,1\ny,z,pink,1\np,q,alone,1\n";
  const auto result = run_for_json({"inspect", "-"}, rows);
  EXPECT_EQ(result.at("vertices"), 9);
  EXPECT_EQ(result.at("edges"), 7);
  EXPECT_EQ(result.at("colors"), 6);
  EXPECT_EQ(result.at("blocks"), 3);
  EXPECT_EQ(result.at("largest_block"), 4);
  EXPECT_EQ(result.at("articulation_colors"), 1);
  EXPECT_EQ(result.at("components"), 2);
  EXPECT_EQ(result.at("classes").at("chordal").at("member"), false);
  EXPECT_EQ(result.at("classes").at("chordal").at("obstruction").at("edges").size(), 4U);
  EXPECT_TRUE(mentions(run_rainbow({"inspect", "-"}, rows).out, "green"));
}

TEST(InspectCommand, ReportsAsUnknownWhatALimitCutShort) {
  const Finished finished = Process({RAINBOW_PROGRAM_PATH, "inspect", "-", "--json", "--time-limit", "0.05"}).wait();
  EXPECT_EQ(finished.exit_code, 3);
  EXPECT_TRUE(nlohmann::json::parse(finished.out).at("classes").at("chordal").at("member").is_null());
}

}  // namespace
}  // namespace rainbow::testing
