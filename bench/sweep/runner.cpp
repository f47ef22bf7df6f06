// One thread for each launcher takes the runs in order, and holds its cores until the witness is verified.
#include "bench/sweep/runner.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <condition_variable>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <thread>

#include "bench/sweep/processors.hpp"
#include "bench/sweep/scratch_folder.hpp"
#include "bench/sweep/thread_group.hpp"

namespace rainbow::bench {
namespace {

std::string cpu_model() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);)
    if (const std::size_t colon = line.find(": "); line.starts_with("model name") && colon != std::string::npos)
      return line.substr(colon + 2);
  return "unknown";
}

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&now, &parts));
  return text.data();
}

LaunchLimits launch_limits(const SweepSolver& solver, const SweepInstance& instance, std::span<const int> processors) {
  LaunchLimits limits;
  for (const int processor : processors) CPU_SET(processor, &limits.processors);
  limits.seconds = solver.record.time_limit;
  // A program that knows the limit gets a while to print its best result, and an interpreter to start.
  if (limits.seconds > 0 && solver.is_told_time_limit())
    limits.seconds = limits.seconds * 1.05 + (solver.is_rainbow() ? 1 : 2);
  limits.memory_bytes = solver.record.memory_limit;
  limits.output_bytes = (16 << 20) + 128 * instance.edges + 6 * std::filesystem::file_size(instance.file.path());
  return limits;
}

// A scheduler signals the runner and its child together, and the child may end before the runner hears of it.
bool may_be_interrupted(const Usage& usage, double time_limit) {
  if (usage.ending == Ending::signaled) return usage.code == SIGTERM || usage.code == SIGINT || usage.code == SIGKILL;
  if (usage.ending != Ending::exited) return false;
  return usage.code == 128 + SIGTERM || (usage.code == 3 && (time_limit == 0 || usage.wall_seconds < time_limit));
}

RunRecord carry_out(const SweepPlan& plan, const PlannedRun& run, std::span<const int> processors, Launcher& launcher,
                    Judge& judge, const std::atomic<bool>& stop) {
  const SweepInstance& instance = plan.instances[run.cell->instance];
  const SweepSolver& solver = plan.solvers[run.cell->solver];
  RunRecord record = planned_record(plan, run);
  record.started = utc_now();
  record.pinned = fmt::format("{}", fmt::join(processors, ","));
  getloadavg(&record.load, 1);
  std::vector<std::string> words = command_line(solver, instance);
  std::optional<ScratchFolder> scratch;
  const std::string proof = solver.writes_proof ? scratch.emplace().path() + "/proof.vipr" : "";
  if (solver.writes_proof) words.insert(words.end(), {"--proof", proof});
  const Launched launched = launcher.run({words, plan.file.directory, launch_limits(solver, instance, processors),
                                          variables_of(solver, instance), scratch ? scratch->path() : ""},
                                         stop);
  if (may_be_interrupted(launched.usage, record.time_limit))
    std::this_thread::sleep_for(std::chrono::milliseconds(250));
  instance.file.check();
  for (const WatchedFile& file : solver.program->files) file.check();
  judge.judge(launched, solver, instance, proof, record);
  return record;
}

}  // namespace

Runner::Runner(unsigned jobs, unsigned cores, bool pin)
    : launchers_(std::min(jobs, cores)), cores_(cores), processors_(pin ? usable_processors() : std::vector<int>()) {}

void Runner::identify_builds(SweepPlan& plan, const std::atomic<bool>& cancel) {
  for (const SweepSolver& solver : plan.solvers) {
    SweepProgram& program = *solver.program;
    if (!solver.is_rainbow() || !program.commit.empty()) continue;
    const Launched answer = launchers_[0].run(
        {{program.files[0].path(), "build-info", "--json"}, plan.file.directory, {.seconds = 10}}, cancel);
    try {
      const Settings fields = parse_printed_result(answer.out).fields;
      program.commit = setting_or(fields, "commit", "unknown");
      program.commit_time = std::strtoll(setting_or(fields, "commit_time").c_str(), nullptr, 10);
      program.compiler = setting_or(fields, "compiler", "unknown");
    } catch (const Error&) {
      program.commit = program.compiler = "unknown";
    }
  }
}

void Runner::run(const SweepPlan& plan, std::span<const PlannedRun> runs, const WitnessReader& reader,
                 const std::atomic<bool>& cancel, const std::function<void(RunRecord)>& keep) {
  remove_abandoned_scratch_folders();
  const std::string cpu = cpu_model();
  std::atomic<bool> stop = cancel.load();
  Judge judge(reader, stop);
  std::mutex mutex;
  std::condition_variable changed;
  std::size_t next = 0;
  std::size_t working = launchers_.size();
  unsigned free_cores = cores_;
  std::vector<int> free_processors = processors_;  // in order of preference
  std::exception_ptr failure;
  const auto cores_for = [&](std::size_t i) {
    return std::min(plan.solvers[runs[i].cell->solver].record.threads, cores_);
  };

  const auto take_runs = [&](Launcher& launcher) {
    while (true) {
      std::unique_lock lock(mutex);
      changed.wait(lock, [&] { return stop || next == runs.size() || cores_for(next) <= free_cores; });
      if (stop || next == runs.size()) return;
      const std::size_t mine = next++;
      free_cores -= cores_for(mine);
      const auto first_spare =
          free_processors.begin() + std::min<std::ptrdiff_t>(cores_for(mine), std::ssize(free_processors));
      const std::vector<int> pinned(free_processors.begin(), first_spare);
      free_processors.erase(free_processors.begin(), first_spare);
      lock.unlock();
      RunRecord record = carry_out(plan, runs[mine], pinned, launcher, judge, stop);
      record.cpu = cpu;
      record.cores = cores_;
      lock.lock();
      if (cancel) throw Stopped();
      keep(std::move(record));
      free_cores += cores_for(mine);
      free_processors.insert(free_processors.end(), pinned.begin(), pinned.end());
      std::ranges::sort(free_processors, {}, [&](int processor) { return std::ranges::find(processors_, processor); });
      changed.notify_all();
    }
  };
  const auto work = [&](Launcher& launcher) {
    std::exception_ptr thrown;
    try {
      take_runs(launcher);
    } catch (const Stopped&) {
      stop = true;
    } catch (...) {
      thrown = std::current_exception();
      stop = true;
    }
    const std::lock_guard lock(mutex);
    if (!failure) failure = thrown;
    --working;
    changed.notify_all();
  };
  {
    ThreadGroup workers;
    for (Launcher& launcher : launchers_) workers.start([&] { work(launcher); });
    std::unique_lock lock(mutex);
    while (working > 0) {
      changed.wait_for(lock, std::chrono::milliseconds(20));
      if (cancel) stop = true;
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace rainbow::bench
