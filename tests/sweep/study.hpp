// A sweep file and its database in a scratch directory.
#pragma once

#include <thread>

#include "bench/results/store.hpp"
#include "tests/cli/program.hpp"

namespace rainbow::testing {

// The best matching of square_csv, and a lesser one that claims to be the best.
inline constexpr const char* right_answer =
    R"({"status":"optimal","value":4.0,"matching":[{"u":"a","v":"b","color":"red","weight":1},)"
    R"({"u":"c","v":"d","color":"green","weight":3}],"stats":{"counters":{"nodes":7}}})";
inline constexpr const char* lesser_answer =
    R"({"status":"optimal","value":2,"matching":[{"u":"b","v":"c","color":"blue","weight":2}]})";
inline constexpr const char* square_table = "[[instances]]\nfiles = 'square.csv'\n";
inline constexpr const char* solve_table = "[[runs]]\ntask = 'solve'\n";

inline std::string shell_table(const std::string& name, const std::string& script) {
  return solve_table + ("name = '" + name + "'\ncommand = ['sh', '-c', '''" + script + " ''']\n");
}

inline int runs_made(const Finished& finished) {
  EXPECT_EQ(finished.exit_code, 0) << finished.err;
  return nlohmann::json::parse(finished.out).at("ran");
}

template <class Condition>
bool comes_true(const Condition& condition) {
  for (int tries = 0; tries < 3000 && !condition(); ++tries) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  return condition();
}

struct Study {
  Study() {
    folder.write("square.csv", square_csv);
    folder.write("right.json", right_answer);
    folder.write("lesser.json", lesser_answer);
  }

  [[nodiscard]] std::vector<std::string> command(const std::string& spec, const std::string& database = "r.db") const {
    return {RAINBOW_PROGRAM_PATH, "sweep", folder.write("s.toml", spec), "--db", folder.path(database), "--json"};
  }
  Finished sweep(const std::string& spec, const std::vector<std::string>& options = {},
                 const std::string& database = "r.db") const {
    auto words = command(spec, database);
    words.insert(words.end(), options.begin(), options.end());
    return run_process(words);
  }
  [[nodiscard]] std::vector<bench::RunRecord> runs(const std::string& database = "r.db") const {
    return bench::read_runs(folder.path(database));
  }
  [[nodiscard]] std::map<std::string, bench::RunRecord> by_solver() const {
    std::map<std::string, bench::RunRecord> found;
    for (const bench::RunRecord& run : runs()) found[run.solver] = run;
    return found;
  }

  ScratchDirectory folder;
};

}  // namespace rainbow::testing
