// Tables of choices, ranges and fixed rows, from the command line.
#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

constexpr const char* bids_text = "paper,reviewer,score,note\np1,ann,5,\"a, b\"\np1,bob,4,\np2,ann,9,x\np2,bob,1,y\n";

std::vector<std::string> on_bids(std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--weight", "score", "--per", "paper=1..1", "--per", "reviewer=1"});
  return arguments;
}

TEST(ChoiceOptions, GiveBackPositionsAndWholeRows) {
  const auto result = run_for_json(on_bids({"solve", "-"}), bids_text);
  EXPECT_EQ(result.at("chosen"), nlohmann::json({2, 3}));
  EXPECT_FALSE(result.contains("matching"));
  EXPECT_EQ(run_rainbow(on_bids({"solve", "-", "--minimize", "-o", "-"}), bids_text).out,
            "paper,reviewer,score,note\np1,ann,5,\"a, b\"\np2,bob,1,y\n");
  EXPECT_TRUE(mentions(run_rainbow(on_bids({"solve", "-"}), bids_text).out, "  p2,ann,9,x\n"));
}

TEST(ChoiceOptions, CountEverySizeAndListTheRows) {
  const auto result = run_for_json(on_bids({"count", "-", "--list"}), bids_text);
  EXPECT_EQ(result.at("count"), 2);
  EXPECT_TRUE(result.at("size").is_null());
  EXPECT_EQ(result.at("choices").size(), 2U);
  EXPECT_TRUE(mentions(run_rainbow(on_bids({"count", "-", "--list"}), bids_text).out,
                       "choice,paper,reviewer,score,note\n1,p1,"));
}

TEST(ChoiceOptions, VerifyNamesTheBrokenLimit) {
  const ScratchDirectory folder;
  const std::string path = folder.write("bids.csv", bids_text);
  EXPECT_EQ(run_rainbow(on_bids({"verify", path, "-"}), R"({"value": 13, "chosen": [2, 3]})").exit_code, 0);
  EXPECT_TRUE(mentions(run_rainbow(on_bids({"verify", path, "-"}), R"({"value": 14, "chosen": [1, 3]})").out, "ann"));
  EXPECT_TRUE(refused(run_rainbow(on_bids({"verify", path, "-"}), R"({"value": 0, "chosen": [0]})"), "from 1"));
}

TEST(ChoiceOptions, WholeRowsAreRefusedWhereAFileHasNone) {
  for (const char* format : {"latin", "matrix"})
    EXPECT_TRUE(
        refused(run_rainbow({"solve", "-", "--format", format, "--whole-rows", "-o", "-"}, "0 1 2\n1 2 0\n2 0 1\n"),
                "a row for each edge"));
}

TEST(ChoiceOptions, AGraphTakesRangesAndFixedRows) {
  const std::string graph = "u,v,color,weight,pin\na,b,x,5,\nb,c,y,1,yes\nc,d,x,4,\nd,e,z,-2,\n";
  const std::vector<std::string> solve = {"solve", "-", "--columns", "u,v,color,weight"};
  const auto with = [&](std::initializer_list<std::string> more) {
    std::vector<std::string> arguments = solve;
    arguments.insert(arguments.end(), more);
    return arguments;
  };
  EXPECT_EQ(run_rainbow(with({"--fixed", "pin", "--whole-rows", "-o", "-"}), graph).out,
            "u,v,color,weight,pin\nb,c,y,1,yes\n");
  EXPECT_EQ(run_for_json(with({"--color-budget", "1..2", "--vertex-budget", "2"}), graph).at("value"), 8);
  EXPECT_EQ(run_for_json({"count", "-", "--columns", "u,v,color", "--vertex-budget", "2"}, graph).at("count"), 2);
}

}  // namespace
}  // namespace rainbow::testing
