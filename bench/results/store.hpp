// The results of sweeps, in an SQLite file with a schema version.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "bench/results/run_record.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::bench {

// What is written to a file that has lost its name would be lost too.
class StoreLost : public Error {
 public:
  using Error::Error;
};

struct Relabeled {
  const RunRecord* run;
  std::string old_cell;
};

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
  // All or none, and safe from a kill once it returns. Of two runs of one key it keeps the first, unless the second is
  // a later attempt. Returns how many it took. Like amend(), it may throw StoreLost.
  std::size_t add(std::span<const RunRecord> runs);
  // Sets the status and message of runs that are there already.
  void amend(std::span<const RunRecord> runs);
  // Sets the cell and the settings of runs that are there already.
  void relabel(std::span<const Relabeled> runs);

 private:
  void prepare_to_write();
  void check_in_place() const;

  struct Connection;
  std::unique_ptr<Connection> connection_;
};

// Reads without changing anything, also while a sweep writes and where the directory is read-only.
[[nodiscard]] std::vector<RunRecord> read_runs(const std::string& path);

}  // namespace rainbow::bench
