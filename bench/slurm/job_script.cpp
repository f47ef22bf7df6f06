// Sizes the job array, and writes its script and the command that submits it.
#include "bench/slurm/job_script.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>

namespace rainbow::bench {
namespace {

constexpr std::size_t default_slurm_tasks = 100;
constexpr std::uint64_t runner_mebibytes = 256;

std::string with_replaced(const std::string& text, char special, const char* replacement) {
  std::string result;
  for (const char byte : text) byte == special ? result += replacement : result += byte;
  return result;
}

std::string shell_word(const std::string& text) { return "'" + with_replaced(text, '\'', "'\\''") + "'"; }
std::string shell_path(const std::string& path) { return shell_word(std::filesystem::absolute(path)); }

// A task's share of the worst case, and a margin for generating instances and verifying answers.
std::uint64_t task_minutes(const SlurmSweep& sweep, const JobArray& array) {
  const double per_run = sweep.seconds / static_cast<double>(std::max<std::size_t>(sweep.pending_runs, 1));
  const auto per_task = [&](std::size_t count) { return (count + array.tasks - 1) / array.tasks; };
  const std::size_t most_runs = std::max(per_task(array.runs), per_task(sweep.cells) * sweep.repetitions);
  const double share = per_run * static_cast<double>(std::min(most_runs, array.runs));
  return static_cast<std::uint64_t>(std::min(std::ceil(share * 1.25 / 60) + 5, 365.0 * 24 * 60));
}

}  // namespace

std::size_t slurm_task_count(std::size_t asked, std::size_t runs) {
  return std::min({asked == 0 ? default_slurm_tasks : asked, runs, max_slurm_tasks});
}

std::string clusters_asked_for(const SlurmSweep& sweep) {
  std::string clusters;
  for (const char* variable : {"SLURM_CLUSTERS", "SBATCH_CLUSTERS"}) {
    if (const char* value = std::getenv(variable)) clusters = value;
  }
  const std::vector<std::string>& options = sweep.sbatch_options;
  for (std::size_t at = 0; at < options.size(); ++at) {
    const std::string& option = options[at];
    if (option == "-M" || option == "--clusters" || option == "--cluster") {
      if (at + 1 < options.size()) clusters = options[at + 1];
    } else if (option.starts_with("--clusters=") || option.starts_with("--cluster=")) {
      clusters = option.substr(option.find('=') + 1);
    } else if (option.starts_with("-M")) {
      clusters = option.substr(2);
    }
  }
  return clusters;
}

std::string job_script(const SlurmSweep& sweep, const JobArray& array) {
  std::string script = "#!/bin/sh\nexec " + shell_path(sweep.program) + " sweep " + shell_path(sweep.spec);
  script += " --db " + shell_word(array.directory) + "/task-\"$SLURM_ARRAY_TASK_ID\".db";
  script += " --shard \"$SLURM_ARRAY_TASK_ID\"/" + std::to_string(array.tasks);
  script += " --done-in " + shell_path(sweep.database);
  for (const std::string& argument : sweep.sweep_arguments) script += " " + shell_word(argument);
  return script + "\n";
}

std::vector<std::string> sbatch_command(const SlurmSweep& sweep, const JobArray& array) {
  // In a log's name Slurm expands %, and has no way to keep a backslash.
  const std::string log = array.directory.find('\\') == std::string::npos
                              ? with_replaced(array.directory, '%', "%%") + "/task-%a.log"
                              : "/dev/null";
  std::vector<std::string> command = {"sbatch", "--nodes=1", "--ntasks=1",
                                      "--cpus-per-task=" + std::to_string(sweep.threads), "--output=" + log};
  if (sweep.seconds > 0) command.push_back("--time=" + std::to_string(task_minutes(sweep, array)));
  // Slurm refuses --mem beside --mem-per-cpu.
  const bool own_memory = std::ranges::any_of(
      sweep.sbatch_options, [](const std::string& option) { return option.starts_with("--mem-per-"); });
  if (sweep.memory_limit > 0 && !own_memory)
    command.push_back("--mem=" + std::to_string((sweep.memory_limit >> 20) + runner_mebibytes) + "M");
  command.insert(command.end(), sweep.sbatch_options.begin(), sweep.sbatch_options.end());
  // Later options win, and collecting depends on these.
  command.insert(command.end(), {"--parsable", "--job-name=" + array.name, "--array=1-" + std::to_string(array.tasks),
                                 array.script_path()});
  return command;
}

}  // namespace rainbow::bench
