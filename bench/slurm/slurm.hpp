// A sweep as a Slurm job array. SQLite is not safe with several writers on network storage, so each task runs
//   PROGRAM sweep SPEC --db OWN_FILE --shard I/N --done-in DATABASE
// and the submitting process collects the files, which wait in the directory DATABASE.slurm.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace rainbow::bench {

inline constexpr std::size_t max_slurm_tasks = 1000;

struct SlurmSweep {
  std::string program;  // the path of `rainbow`, which the nodes must see too
  std::string spec;
  std::string database;  // no Store may have it open during the call

  std::size_t pending_runs = 0;
  // A shard is made of whole cells, so these bound a task's share of the runs. 0 if unknown.
  std::size_t cells = 0;  // of the whole sweep, pending or not
  std::size_t repetitions = 0;
  // Optional. Counts them again, once the results of an earlier array have been collected.
  std::function<std::size_t()> recount;
  double seconds = 0;              // of all pending runs in a row, at worst; 0 leaves the time limit to the partition
  unsigned threads = 1;            // the most that a run uses
  std::uint64_t memory_limit = 0;  // of one run, in bytes; 0 leaves it to the partition

  std::size_t tasks = 0;                     // 0 chooses; never more than the pending runs or max_slurm_tasks
  std::vector<std::string> sbatch_options;   // such as "--partition=short"; they override ours
  std::vector<std::string> sweep_arguments;  // appended to each task's command

  const std::atomic<bool>* cancel = nullptr;
  std::function<void(const std::string&)> message;  // gets one line at a time
};

// Waits for an earlier array of this database and collects it, then submits what is pending, waits and collects.
// `cancel` cancels the array; what had finished is still collected and the call returns. Tasks may be cancelled or
// fail, so read the database afterwards to see what is missing. Throws Error if Slurm refuses or cannot be reached.
void run_on_slurm(const SlurmSweep& sweep);

}  // namespace rainbow::bench
