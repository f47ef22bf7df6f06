// Submits a job array, waits for it and collects its results, in steps that may each be killed and repeated.
//
// The array's name is on disk before it is submitted, so a later call always finds an array that is still running. A
// task's file is removed only after its runs are in the database, where a second copy of a run is skipped.
#include "bench/slurm/slurm.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <optional>
#include <random>
#include <sstream>
#include <thread>

#include "bench/results/merge.hpp"
#include "bench/results/store.hpp"
#include "bench/results/store_lock.hpp"
#include "bench/slurm/client.hpp"
#include "bench/slurm/job_script.hpp"
#include "rainbow/export.hpp"

namespace rainbow::bench {
namespace {

constexpr int most_failed_polls = 8;

std::string last_line_of(const std::string& path) {
  std::ifstream file(path);
  std::string last;
  for (std::string line; std::getline(file, line);) {
    if (!line.empty()) last = line;
  }
  return last;
}

void write_job_file(const std::string& path, const std::string& text) {
  DraftFile file(path);
  file.write(text);
  file.publish();
}

// Such as "2 running, 8 pending (Resources)", from squeue's lines of a state and a reason.
std::string queue_summary(const std::string& lines) {
  std::map<std::string, std::size_t> counts;
  std::istringstream stream(lines);
  for (std::string state, reason; stream >> state && std::getline(stream, reason);) {
    for (char& letter : state) letter = static_cast<char>(std::tolower(letter));
    ++counts[state == "pending" && reason.size() > 1 && reason != " None" ? "pending (" + reason.substr(1) + ")"
                                                                          : state];
  }
  std::string summary;
  for (const auto& [state, count] : counts)
    summary += (summary.empty() ? "" : ", ") + std::to_string(count) + " " + state;
  return summary;
}

// Where to ask about an array.
struct Submitted {
  std::string name;
  std::string clusters;  // empty for the local one

  [[nodiscard]] std::vector<std::string> command(std::vector<std::string> words) const {
    words.insert(words.end(), {"--user=" + std::to_string(getuid()), "--name=" + name});
    if (!clusters.empty()) words.push_back("--clusters=" + clusters);
    return words;
  }
};

// With --clusters, squeue names each cluster on a line of its own, even if it has no job.
std::string without_cluster_lines(const std::string& lines) {
  std::string kept;
  std::istringstream stream(lines);
  for (std::string line; std::getline(stream, line);) {
    if (!line.empty() && !line.starts_with("CLUSTER:")) kept += line + '\n';
  }
  return kept;
}

class ArraySupervisor {
 public:
  ArraySupervisor(const SlurmSweep& sweep, std::string directory) : sweep_(sweep), directory_(std::move(directory)) {}

  // Returns whether the directory holds nothing more of use.
  bool run() {
    Submitted earlier;
    std::istringstream(last_line_of(name_path())) >> earlier.name >> earlier.clusters;
    if (!earlier.name.empty()) {
      say("looking for the earlier job array " + earlier.name);
      wait_for(earlier);
    }
    const bool changed = collect() > 0;
    const std::size_t runs = changed && sweep_.recount ? sweep_.recount() : sweep_.pending_runs;
    if (runs == 0) return true;
    if (cancelled()) return false;

    wait_for(submit(runs));
    if (collect() >= runs) return true;
    for (const auto& log : files_ending(".log")) {
      const std::string line = last_line_of(log);
      if (line.empty() || cancelled()) continue;
      say("some runs are missing; the tasks' logs are in " + directory_ + ", and " + log.filename().string() +
          " ends: " + line);
      break;
    }
    return false;
  }

  [[nodiscard]] std::vector<std::filesystem::path> files_ending(const char* extension) const {
    std::vector<std::filesystem::path> paths;
    for (const auto& entry : std::filesystem::directory_iterator(directory_)) {
      if (entry.path().filename().string().starts_with("task-") && entry.path().extension() == extension)
        paths.push_back(entry.path());
    }
    std::ranges::sort(paths);
    return paths;
  }

 private:
  [[nodiscard]] std::string name_path() const { return directory_ + "/job-name"; }
  [[nodiscard]] bool cancelled() const { return sweep_.cancel != nullptr && sweep_.cancel->load(); }
  void say(const std::string& line) const {
    if (sweep_.message) sweep_.message(line);
  }

  [[nodiscard]] Submitted submit(std::size_t runs) const {
    std::random_device random;
    const JobArray array{directory_, "rainbow-" + std::to_string(std::uint64_t{random()} << 32 | random()), runs,
                         slurm_task_count(sweep_.tasks, sweep_.cells == 0 ? runs : std::min(runs, sweep_.cells))};
    for (const auto& log : files_ending(".log")) std::filesystem::remove(log);
    write_job_file(array.script_path(), job_script(sweep_, array));
    Submitted submitted{array.name, clusters_asked_for(sweep_)};
    remember(submitted);
    const SlurmReply reply = call_slurm(sbatch_command(sweep_, array));
    if (!reply.ok) throw Error("Slurm refused the job array: " + reply.err);
    if (!reply.err.empty()) say(reply.err);
    // The last line is "JOB" or "JOB;CLUSTER".
    const std::string line = reply.out.substr(reply.out.rfind('\n') + 1);
    const std::size_t semicolon = line.find(';');
    if (semicolon != std::string::npos) {
      submitted.clusters = line.substr(semicolon + 1);
      remember(submitted);
    }
    say("submitted Slurm job " + line.substr(0, semicolon) +
        (submitted.clusters.empty() ? "" : " on " + submitted.clusters) + " with " + std::to_string(runs) +
        " runs in " + std::to_string(array.tasks) + " tasks");
    return submitted;
  }

  void remember(const Submitted& array) const { write_job_file(name_path(), array.name + ' ' + array.clusters + '\n'); }

  // Polls often at first, for short sweeps, and then seldom, to spare the controller.
  void wait_for(const Submitted& array) const {
    using std::chrono_literals::operator""ms;
    auto pause = 200ms;
    std::string shown;
    bool cancel_sent = false;
    for (int failures = 0;; pause = std::min(pause * 11 / 10, 15'000ms)) {
      const bool stopping = cancelled();
      if (stopping && !cancel_sent) {
        say("cancelling the job array");
        cancel_sent = call_slurm(array.command({"scancel"})).ok;
        pause = 200ms;
      }
      SlurmReply reply = call_slurm(array.command({"squeue", "--all", "--noheader", "--array", "--format=%T %r"}));
      reply.out = without_cluster_lines(reply.out);
      if (reply.ok && reply.out.empty()) break;
      failures = reply.ok && stopping == cancel_sent ? 0 : failures + 1;
      if (failures >= most_failed_polls || (stopping && !reply.ok)) {
        throw Error("Slurm does not answer about the job array " + array.name +
                    ", which may still be running; run this " + "command again to collect it. " + reply.err);
      }
      const std::string summary = reply.ok ? "Slurm tasks: " + queue_summary(reply.out) : reply.err;
      if (summary != shown) say(shown = summary);
      for (auto slept = 0ms; slept < pause && cancelled() == stopping; slept += 50ms) std::this_thread::sleep_for(50ms);
    }
    std::filesystem::remove(name_path());
  }

  // Returns how many runs it added.
  [[nodiscard]] std::size_t collect() const {
    std::vector<MergeInput> inputs;
    std::vector<std::string> collected;
    for (const std::string path : files_ending(".db")) {
      try {
        inputs.push_back({path, read_runs(path)});
        collected.push_back(path);
      } catch (const Error& error) {
        const std::string aside = path + "." + std::to_string(std::random_device()()) + ".unreadable";
        say(std::string(error.what()) + "; its runs will be repeated, and it is kept as " + aside);
        std::filesystem::rename(path, aside);
        if (std::filesystem::exists(path + "-wal")) std::filesystem::rename(path + "-wal", aside + "-wal");
      }
    }
    // This also creates the database, which the tasks read. They checked their build against it when they started.
    const MergeResult merged = merge_runs(sweep_.database, std::move(inputs), true);
    for (const std::string& line : merged.mixed_builds) say(line);
    for (const std::string& line : merged.disagreements) say(line);
    for (const std::string& path : collected) {
      for (const char* suffix : {"", "-wal", "-shm"}) std::filesystem::remove(path + suffix);
      std::filesystem::remove(marker_path(path));
    }
    if (merged.added > 0) say("collected " + std::to_string(merged.added) + " runs");
    return merged.added;
  }

  const SlurmSweep& sweep_;
  std::string directory_;
};

}  // namespace

void run_on_slurm(const SlurmSweep& sweep) {
  const std::string directory = std::filesystem::weakly_canonical(std::filesystem::absolute(sweep.database)) +=
      ".slurm";
  std::error_code error;
  std::filesystem::create_directory(directory, error);
  if (error) throw Error(directory + ": cannot create: " + error.message());
  std::optional<WriterLock> lock(directory + "/lock");
  ArraySupervisor supervisor(sweep, directory);
  if (!supervisor.run()) return;
  for (const auto& log : supervisor.files_ending(".log")) std::filesystem::remove(log, error);
  for (const char* name : {"/job.sh", "/lock"}) std::filesystem::remove(directory + name, error);
  lock.reset();
  std::filesystem::remove(directory, error);
}

}  // namespace rainbow::bench
