// One finished run of a sweep: what ran, on what, and how it went.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

namespace rainbow::bench {

// Settings as the sweep file names them, with the values as text: {"b", "8"}, {"method", "dp"}.
using Settings = std::map<std::string, std::string>;

struct RunRecord {
  // A hash of all that defines the run except its repetition: the instance's recipe or bytes, the way it is read, the
  // run's settings and the limits. It holds no path of a machine, so databases from two machines can be matched.
  std::string cell;
  std::uint32_t repetition = 1;  // from 1

  std::string sweep;           // the file's `name`
  std::string instance;        // such as "blocks b=8 blocks=1000 seed=1" or "data/a.csv"
  Settings instance_settings;  // "family" or "file", "seed", the parameters, the options for reading
  std::string instance_hash;
  std::uint64_t edges = 0;  // 0 if unknown

  std::string task;    // "solve", "kappa", ...
  std::string solver;  // the run's `name`, or else "rainbow"
  std::string method;  // as asked, "auto" by default; empty for another program
  unsigned threads = 1;
  Settings run_settings;  // the run's other keys, such as "class" and "prune"
  double time_limit = 0;  // 0 is none

  // "optimal", "within_gap", "yes" or "no" if it finished; otherwise "timeout", "memory", "crash", "error" (it refused,
  // or its output was unusable) or "wrong" (its witness failed, or it contradicts a known answer or another run).
  std::string status;
  std::optional<std::string> value;  // exact decimal text; also the best found after a time-out
  std::optional<std::string> bound;
  std::string message;  // why, if it did not finish

  double wall_seconds = 0;
  double cpu_seconds = 0;
  std::uint64_t peak_bytes = 0;
  std::map<std::string, std::uint64_t> counters;  // from the program's `stats`
  std::map<std::string, double> phase_seconds;    // likewise

  std::string build;  // a hash of the executable that ran
  std::string commit;
  std::string compiler;
  std::string cpu;  // the model name
  unsigned cores = 0;
  double load = 0;      // the machine's one-minute load average at the start
  std::string started;  // UTC, ISO 8601

  [[nodiscard]] bool finished() const {
    return status == "optimal" || status == "within_gap" || status == "yes" || status == "no";
  }
};

}  // namespace rainbow::bench
