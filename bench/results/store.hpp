// The results of sweeps, in an SQLite file with a schema version.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "bench/results/run_record.hpp"

namespace rainbow::bench {

// Everything here throws Error, naming the file and the cause. A file of a newer schema, or one that is not ours, is
// refused untouched.
class Store {
 public:
  // Creates the file if there is none. Refuses one that another Store has open, in any process.
  explicit Store(const std::string& path);
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  ~Store();

  [[nodiscard]] std::vector<RunRecord> runs() const;
  // All or none, and safe from a kill once it returns. Skips runs whose cell and repetition are there already, and
  // returns how many it added.
  std::size_t add(std::span<const RunRecord> runs);
  // Sets the status and message of runs that are there already.
  void amend(std::span<const RunRecord> runs);

 private:
  struct Connection;
  std::unique_ptr<Connection> connection_;
};

// Reads without changing anything, also while a sweep writes and where the directory is read-only.
[[nodiscard]] std::vector<RunRecord> read_runs(const std::string& path);

}  // namespace rainbow::bench
