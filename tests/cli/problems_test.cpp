// Budgets, sizes, costs and counts, from the command line.
#include <filesystem>

#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

constexpr const char* interviews_path = RAINBOW_SOURCE_DIR "/examples/interviews.csv";
constexpr const char* rooms_path = RAINBOW_SOURCE_DIR "/examples/rooms.csv";

TEST(ProblemOptions, TheSecondExampleNeedsItsBudgetsToVerify) {
  const Finished solved = run_rainbow({"solve", interviews_path, "--budgets", rooms_path, "--json"});
  EXPECT_EQ(nlohmann::json::parse(solved.out).at("value"), 45);
  EXPECT_EQ(run_rainbow({"verify", interviews_path, "-", "--budgets", rooms_path}, solved.out).exit_code, 0);
  EXPECT_TRUE(mentions(run_rainbow({"verify", interviews_path, "-"}, solved.out).out, "is used twice"));
  EXPECT_TRUE(mentions(
      run_rainbow({"verify", interviews_path, "-", "--budgets", rooms_path, "--size", "2"}, solved.out).out, "not 2"));
}

TEST(ProblemOptions, CostsKeepTheLeastOfRepeatedRows) {
  const Finished finished =
      run_rainbow({"solve", "-", "--minimize", "--size", "1", "--json"}, "u,v,color,weight\na,b,x,5\nb,a,x,2\n");
  EXPECT_EQ(nlohmann::json::parse(finished.out).at("value"), 2);
  EXPECT_TRUE(mentions(finished.err, "the least weight is kept"));
}

TEST(ProblemOptions, AnInfeasibleProblemFinishesAndWritesNoFile) {
  const ScratchDirectory folder;
  const std::string path = folder.write("path.csv", "u,v,color\na,b,x\nb,c,y\n");
  const auto result = run_for_json({"solve", path, "--perfect", "-o", folder.path("out.csv")});
  EXPECT_EQ(result.at("status"), "infeasible");
  EXPECT_TRUE(result.at("value").is_null() && result.at("matching").empty());
  EXPECT_FALSE(std::filesystem::exists(folder.path("out.csv")));
  EXPECT_TRUE(mentions(run_rainbow({"solve", path, "--perfect"}).out, "odd number of vertices"));
  EXPECT_EQ(run_rainbow({"verify", path, "-", "--perfect"}, result.dump()).exit_code, 0);
  EXPECT_EQ(run_rainbow({"verify", path, "-"}, result.dump()).exit_code, 1);
}

TEST(ProblemOptions, AStoppedRunSaysThatItHasNoSolution) {
  const Finished finished = run_rainbow({"solve", example_path, "--size", "4", "--time-limit", "1e-9"});
  EXPECT_EQ(finished.exit_code, 3);
  EXPECT_TRUE(mentions(finished.out, "no solution yet"));
}

TEST(ProblemOptions, WhatCannotHonorOneRefusesItByName) {
  EXPECT_TRUE(
      refused(run_rainbow({"solve", example_path, "--method", "branch", "--color-budget", "2"}), "--color-budget"));
  EXPECT_TRUE(refused(run_rainbow({"solve", example_path, "--minimize"}), "--minimize needs"));
  EXPECT_TRUE(refused(run_rainbow({"solve", example_path, "--size", "-1"}), "--size"));
  EXPECT_TRUE(refused(run_rainbow({"export", example_path, "--to", "metis", "--perfect"}), "--perfect"));
  EXPECT_TRUE(refused(run_rainbow({"export", example_path, "--to", "lp", "--size", "max"}), "--size max"));
  EXPECT_TRUE(refused(run_rainbow({"bound", example_path, "--relaxation", "theta", "--perfect"}), "--perfect"));
  for (const char* command : {"kappa", "rank", "inspect"})
    EXPECT_TRUE(refused(run_rainbow({command, example_path, "--vertex-budget", "2"}), "--vertex-budget"));
}

TEST(ProblemOptions, ATableOfBudgetsIsReadAsPeopleSaveIt) {
  const ScratchDirectory folder;
  const std::string star = folder.write("star.csv", "u,v,color\n1,1,x\n1,2,x\n1,3,x\n2,1,y\n");
  const auto with = [&](const std::string& table) {
    return run_rainbow({"solve", star, "--two-sided", "--budgets", "-", "--json"}, table);
  };
  for (const char* table : {"kind,label,budget\ncolor,x,3\nu,1,3\n", "u\t1\t3e+00\ncolor\tx\t3.0",
                            "\xEF\xBB\xBF"
                            "Budget;Label;Kind\r\n3;\"x\";Color\r\n1;1;v\r\n3;1;vertex\r\n\r\n"})
    EXPECT_EQ(nlohmann::json::parse(with(table).out).at("value"), 3) << table;
  EXPECT_TRUE(refused(with("color,x,2\ncolor,z,2\n"), "line 2: no edge has the color 'z'"));
  EXPECT_TRUE(refused(with("color,x,2\ncolor,x,3\n"), "has the budget 2 on line 1"));
  EXPECT_TRUE(refused(with("color,x,1.5\n"), "'1.5' is not a whole number"));
  EXPECT_TRUE(refused(with("color,x,1.000\n"), "'1.000' is not a whole number"));
  EXPECT_TRUE(refused(with(""), "it is empty"));
  EXPECT_TRUE(refused(with("room,x,1\n"), "the kind 'room'"));
  EXPECT_TRUE(refused(with("color,x\n"), "line 1: expected the columns"));
  EXPECT_TRUE(refused(run_rainbow({"solve", star, "--budgets", "-"}, "u,1,2\n"), "--two-sided"));
}

TEST(CountCommand, CountsAndLists) {
  const auto result = run_for_json({"count", "-", "--list"}, square_csv);
  EXPECT_EQ(result.at("status"), "optimal");
  EXPECT_EQ(result.at("size"), 2);
  EXPECT_EQ(result.at("count"), 2);
  EXPECT_EQ(result.at("matchings").at(1).at(0).at("color"), "blue");
  EXPECT_EQ(run_rainbow({"count", "-", "--list"}, square_csv).out,
            "matching,u,v,color,weight\n1,a,b,red,1\n1,c,d,green,3\n2,b,c,blue,2\n2,d,a,gray,1\n");
  EXPECT_TRUE(mentions(run_rainbow({"count", "-", "--size", "1"}, square_csv).out, "4 matchings"));
}

TEST(CountCommand, AStoppedCountIsMarkedAsALowerBound) {
  const std::string square = run_rainbow({"generate", "latin", "--order", "31"}).out;
  const Finished finished = run_rainbow({"count", "-", "--perfect", "--time-limit", "0.2"}, square);
  EXPECT_EQ(finished.exit_code, 3);
  EXPECT_TRUE(mentions(finished.out, "a lower bound"));
}

}  // namespace
}  // namespace rainbow::testing
