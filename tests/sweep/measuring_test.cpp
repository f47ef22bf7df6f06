// What a sweep records of other people's solvers, and the surroundings that it gives them.
#include <filesystem>

#include "bench/sweep/printed_result.hpp"
#include "rainbow/instance.hpp"
#include "tests/sweep/study.hpp"

namespace rainbow::testing {
namespace {

TEST(Measuring, TheMemoryOfConcurrentChildrenAddsUp) {
  const Study study;
  // Each dd holds its block while it waits to write. All are let go half a second after the last has begun to.
  const std::string hold =
      "hold() { dd if=/dev/zero bs=60M count=1 | { head -c 1 > $1; until [ -e go ]; do sleep 0.05; done; }; }; ";
  const std::string three =
      "hold a & hold b & hold c & until [ -s a -a -s b -a -s c ]; do sleep 0.05; done; sleep 0.5; touch go; wait; ";
  EXPECT_EQ(runs_made(study.sweep(square_table + shell_table("three", hold + three + "cat right.json"))), 1);
  EXPECT_NEAR(study.runs().at(0).peak_bytes / 0x1p20, 190, 10);
}

TEST(Measuring, TwoStarsMatchAnyDepth) {
  const Study study;
  std::filesystem::create_directories(study.folder.path("data/one/two"));
  int weight = 0;
  for (const char* name : {"data/a.csv", "data/one/b.csv", "data/one/two/c.csv"})
    study.folder.write(name, "u,v,color,weight\na,b,red," + std::to_string(++weight) + "\n");
  std::filesystem::create_directory_symlink("..", study.folder.path("data/one/loop"));
  EXPECT_EQ(runs_made(study.sweep("[[instances]]\nfiles = 'data/**/*.csv'\n" + std::string(solve_table))), 3);
  EXPECT_EQ(runs_made(study.sweep("[[instances]]\nfiles = 'data/*/*.csv'\n" + std::string(solve_table), {}, "one.db")),
            1);
}

TEST(Measuring, FractionalAndNegativeCountersAreKept) {
  const Study study;
  EXPECT_EQ(runs_made(study.sweep(square_table +
                                  shell_table("x", R"(sed 's/"nodes"/"share":0.25,"drift":-3,&/' right.json)"))),
            1);
  EXPECT_EQ(study.runs().at(0).all_counters(),
            (std::map<std::string, double>{{"drift", -3}, {"nodes", 7}, {"share", 0.25}}));
}

TEST(Measuring, TheResultIsFoundAmongLogLines) {
  for (const std::string text :
       {"Presolve {rows: 3}\n{\"status\":\"optimal\",\"value\":4}\nbye {\n",
        "result: {\n \"status\": \"optimal\",\n \"note\": \"}\\\"\",\n \"value\": 4\n}\n{\"log\":1}",
        "{\"status\":\"feasible\",\"value\":3}\r\n{\"status\":\"optimal\",\"value\":4}\r\n"})
    EXPECT_EQ(bench::parse_printed_result(text).fields.at("value"), "4") << text;
  for (const std::string text : {"no result\n", "{\"status\":\"optimal\",\n\"stats\":{\"nodes\":1}"})
    EXPECT_THROW((void)bench::parse_printed_result(text), Error) << text;
  const Study study;
  EXPECT_EQ(runs_made(study.sweep(square_table + shell_table("chatty", "echo start; cat right.json; echo; echo end"))),
            1);
  EXPECT_EQ(study.runs().at(0).status, "optimal");
}

TEST(Measuring, AHeuristicIsVerifiedButClaimsNoOptimum) {
  const Study study;
  const std::string spec =
      square_table + std::string(solve_table) + shell_table("greedy", "sed s/optimal/feasible/ lesser.json");
  EXPECT_EQ(runs_made(study.sweep(spec, {"--strict"})), 2);
  EXPECT_EQ(study.by_solver().at("greedy").status, "feasible");
  EXPECT_EQ(study.sweep(spec + shell_table("boast", "sed 's/optimal/feasible/; s/4.0/9/' right.json")).exit_code, 1);
  EXPECT_EQ(study.by_solver().at("boast").status, "wrong");
}

TEST(Measuring, TheEndOfAFailuresOutputReachesTheReport) {
  const Study study;
  EXPECT_EQ(runs_made(study.sweep(square_table +
                                  shell_table("x", "seq 100000; echo no licence >&2; echo sorry >&2; exit 9"))),
            1);
  const std::string output = study.runs().at(0).output;
  EXPECT_LT(output.size(), 5000U);
  EXPECT_TRUE(mentions(output, "99999\n100000\n"));
  for (const std::vector<std::string>& options :
       {std::vector<std::string>{}, {"--json"}, {"--csv", "-"}, {"--html", "-"}}) {
    std::vector<std::string> arguments = {"report", study.folder.path("r.db")};
    arguments.insert(arguments.end(), options.begin(), options.end());
    EXPECT_TRUE(mentions(run_rainbow(arguments).out, "no licence"));
  }
}

TEST(Measuring, ARunHasItsOwnVariablesAndMemoryLimit) {
  const Study study;
  const std::string spec = square_table + shell_table("set", "echo $WORKERS $MODE >> seen; cat right.json") +
                           "threads = 2\nenv = { WORKERS = '{threads}', MODE = ['a', 'b'] }\n" +
                           shell_table("unset", "echo none$MODE >> seen; cat right.json") +
                           shell_table("hog", "tail /dev/zero; true") + "memory_limit = '50MiB'\n";
  EXPECT_EQ(runs_made(study.sweep(spec)), 4);
  EXPECT_EQ(study.folder.read("seen"), "2 a\n2 b\nnone\n");
  EXPECT_EQ(study.by_solver().at("hog").status, "memory");
  EXPECT_EQ(study.by_solver().at("set").memory_limit, 0U);
  EXPECT_TRUE(
      refused(study.sweep(square_table + std::string(solve_table) + "env = 'A=1'\n"), "line 5: env must be a table"));
}

TEST(Measuring, PinnedRunsAtOneTimeShareNoProcessor) {
  const Study study;
  const std::string note = "sed -n 's/Cpus_allowed_list:\\s*//p' /proc/$$/status > ";
  const auto waiting = [&](const std::string& name, const std::string& other) {
    return shell_table(
        name, note + name + "; for i in $(seq 40); do [ -s " + other + " ] || sleep 0.05; done; cat right.json");
  };
  EXPECT_EQ(runs_made(study.sweep(square_table + waiting("a", "b") + waiting("b", "a"), {"--pin", "--jobs", "2"})), 2);
  const auto runs = study.by_solver();
  for (const auto& [name, run] : runs) EXPECT_EQ(study.folder.read(name), run.pinned + '\n');
  EXPECT_EQ(runs.at("a").pinned == runs.at("b").pinned, runs.at("a").cores == 1);
}

}  // namespace
}  // namespace rainbow::testing
