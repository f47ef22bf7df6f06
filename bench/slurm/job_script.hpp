// What is handed to sbatch. Paths and labels appear only as arguments or in single quotes, never in #SBATCH lines.
#pragma once

#include <string>
#include <vector>

#include "bench/slurm/slurm.hpp"

namespace rainbow::bench {

struct JobArray {
  std::string directory;  // absolute
  std::string name;       // unique; squeue and scancel find the array by it
  std::size_t runs = 0;
  std::size_t tasks = 0;

  [[nodiscard]] std::string script_path() const { return directory + "/job.sh"; }
};

[[nodiscard]] std::size_t slurm_task_count(std::size_t asked, std::size_t runs);
// What the options or the environment give sbatch as --clusters, or nothing.
[[nodiscard]] std::string clusters_asked_for(const SlurmSweep& sweep);
[[nodiscard]] std::string job_script(const SlurmSweep& sweep, const JobArray& array);
[[nodiscard]] std::vector<std::string> sbatch_command(const SlurmSweep& sweep, const JobArray& array);

}  // namespace rainbow::bench
