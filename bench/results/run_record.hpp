// One finished run of a sweep: what ran, on what, and how it went.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

namespace rainbow::bench {

// Settings as the sweep file names them, with the values as text: {"b", "8"}, {"method", "dp"}.
using Settings = std::map<std::string, std::string>;

// A program's own figure for its solve time, the wall time of its process, or the CPU time of all its processes.
enum class Metric { solver, wall, cpu };

struct RunRecord {
  // A hash of all that defines the run except its repetition: the instance's recipe or bytes, the way it is read, the
  // run's settings and the limits. It holds no path of a machine, so databases from two machines can be matched.
  std::string cell;
  std::uint32_t repetition = 1;  // from 1
  std::uint32_t attempt = 1;     // A retry has the next number, and replaces the run.

  std::string sweep;           // the file's `name`
  std::string instance;        // such as "blocks b=8 blocks=1000 seed=1" or "data/a.csv"
  Settings instance_settings;  // "family" or "file", "seed", the parameters, the options for reading
  std::string instance_hash;
  std::uint64_t edges = 0;  // 0 if unknown

  std::string task;    // "solve", "kappa", ...
  std::string solver;  // the run's `name`, or else "rainbow"
  std::string method;  // as asked, "auto" by default; empty for another program
  unsigned threads = 1;
  Settings run_settings;           // the run's other keys, such as "class" and "prune"
  double time_limit = 0;           // 0 is none
  std::uint64_t memory_limit = 0;  // likewise, and also for a run from schema 1

  // "optimal", "within_gap", "feasible", "infeasible", "yes" or "no" if it finished; otherwise "timeout", "memory",
  // "crash", "error" (it refused, or its output was unusable) or "wrong" (its witness failed, or it contradicts a known
  // answer or another run).
  std::string status;
  std::optional<std::string> value;  // exact decimal text; also the best found after a time-out
  std::optional<std::string> bound;
  std::string message;  // why, if it did not finish
  std::string output;   // the end of what it printed then

  double wall_seconds = 0;
  double cpu_seconds = 0;
  std::uint64_t peak_bytes = 0;
  std::map<std::string, std::uint64_t> counters;  // from the program's `stats`
  std::map<std::string, double> real_counters;    // likewise: those that are fractional or negative
  std::map<std::string, double> phase_seconds;    // likewise

  std::string build;  // a hash of the executable that ran
  std::string commit;
  std::int64_t commit_time = 0;  // in seconds since 1970; 0 if unknown
  std::string compiler;
  std::string cpu;  // the model name
  unsigned cores = 0;
  std::string pinned;   // the processors that it was pinned to, such as "2,3"
  double load = 0;      // the machine's one-minute load average at the start
  std::string started;  // UTC, ISO 8601

  Metric wanted_metric = Metric::solver;  // by whoever reads the run; it is not stored

  // With the proof that was asked for.
  [[nodiscard]] bool solved() const {
    return status == "optimal" || status == "within_gap" || status == "infeasible" || status == "yes" || status == "no";
  }
  [[nodiscard]] bool finished() const { return solved() || status == "feasible"; }

  [[nodiscard]] std::map<std::string, double> all_counters() const {
    std::map<std::string, double> all = real_counters;
    for (const auto& [name, count] : counters) all[name] = static_cast<double>(count);
    return all;
  }
};

// A database has at most one run of each key.
[[nodiscard]] inline std::string run_key(const RunRecord& run) {
  return run.cell + ' ' + std::to_string(run.repetition) + ' ' + run.build;
}

[[nodiscard]] inline std::string setting_or(const Settings& settings, const std::string& key,
                                            const std::string& fallback = {}) {
  const auto found = settings.find(key);
  return found == settings.end() ? fallback : found->second;
}

// Whether a greater value is the better one.
[[nodiscard]] inline bool maximizes(const RunRecord& run) {
  return run.task != "kappa" && setting_or(run.run_settings, "minimize") != "true";
}

// The `program` of the sweep file, as it is spelled there. Empty for the program that ran the sweep, and for a command.
[[nodiscard]] inline std::string program_of(const RunRecord& run) { return setting_or(run.run_settings, "program"); }

}  // namespace rainbow::bench
