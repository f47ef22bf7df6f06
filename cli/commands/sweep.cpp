// rainbow sweep: runs what a sweep file asks for and the database lacks.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <sstream>
#include <unordered_map>

#include "bench/results/store.hpp"
#include "bench/slurm/slurm.hpp"
#include "bench/sweep/runner.hpp"
#include "cli/command.hpp"
#include "cli/progress_line.hpp"
#include "cli/result_reader.hpp"
#include "cli/results.hpp"
#include "cli/signals.hpp"
#include "cli/sweep_progress.hpp"
#include "cli/text.hpp"
#include "core/budget.hpp"

namespace rainbow::cli {
namespace {

bench::Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos) throw Error(fmt::format("'{}' is not I/N, such as 1/4", text));
  const auto count = static_cast<std::uint32_t>(parse_count(text.substr(slash + 1), 1, bench::max_sweep_runs));
  return {static_cast<std::uint32_t>(parse_count(text.substr(0, slash), 1, count)), count};
}

bench::Witness read_witness(const std::string& json, const Instance& instance) {
  Claim claim = parse_claim(json, instance, std::nullopt, {});
  if (auto* matching = std::get_if<MatchingClaim>(&claim)) return std::move(*matching);
  return std::move(std::get<KappaClaim>(claim).deletion);
}

class SweepCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.positional("SPEC", "The sweep file, in TOML", spec_);
    options.value("--db", "RESULTS.db", "Where the results go; runs that it holds are not repeated",
                  [this](const std::string& text) { database_ = text; });
    options.flag("--dry-run", "Check the file and list what would run", [this] { dry_run_ = true; });
    options.value(
        "-j,--jobs", "N", "Runs at a time, as far as the cores allow (default: 1)",
        [this](const std::string& text) { jobs_ = static_cast<unsigned>(parse_count(text, 1, max_threads)); });
    options.flag("--allow-mixed", "Add to results of another build, or of an instance that has changed",
                 [this] { allow_mixed_ = true; });
    options.value("--shard", "I/N", "Run only part I of N, from 1",
                  [this](const std::string& text) { shard_ = parse_shard(text); });
    options.value("--done-in", "MAIN.db", "Also skip the runs that this database holds, and share its instances",
                  [this](const std::string& text) { done_in_ = text; });
    options.flag("--slurm", "Run as a Slurm job array, wait, and collect the results", [this] { on_slurm_ = true; });
    options.value("--slurm-tasks", "N", "Tasks in the array (default: by the number of runs)",
                  [this](const std::string& text) { slurm_.tasks = parse_count(text, 1, bench::max_slurm_tasks); });
    options.value("--sbatch", "OPTIONS", "More options for sbatch, such as --sbatch='--partition=short --exclusive'",
                  [this](const std::string& text) {
                    std::istringstream words(text);
                    for (std::string word; words >> word;) slurm_.sbatch_options.push_back(word);
                  });
    options.flag("--json", "Print the summary as JSON", [this] { json_ = true; });
  }

  ExitCode run() override {
    check_usage();
    bench::Runner runner(jobs_, available_cores());
    limits_.cancel = &stop_on_signals();
    plan_ = bench::plan_sweep(spec_, self(), shard_);
    if (!done_in_.empty()) records_ = bench::read_runs(done_in_);
    foreign_ = records_.size();
    if (!dry_run_ && std::filesystem::exists(database_)) store_.emplace(database_);
    load();
    const std::size_t missing = pending_.size();
    prepare();
    if (dry_run_) return summarize(0);

    if (!store_) {
      store_.emplace(database_);
      load();
    }
    if (on_slurm_) {
      submit();
    } else if (!pending_.empty()) {
      run_here(runner);
    }
    store_->amend(bench::cross_check(std::span(records_).subspan(foreign_)));
    pending_ = bench::pending_runs(plan_, records_);
    return summarize(missing - pending_.size());
  }

 private:
  static std::string self() { return std::filesystem::read_symlink("/proc/self/exe"); }

  void check_usage() const {
    if (database_.empty() && !dry_run_) throw Error("give --db RESULTS.db, the file for the results");
    if (!dry_run_) check_output_path(database_, spec_);
    if (!on_slurm_ && (slurm_.tasks != 0 || !slurm_.sbatch_options.empty()))
      throw Error("--slurm-tasks and --sbatch need --slurm");
    if (on_slurm_ && (shard_.count > 1 || !done_in_.empty() || jobs_ > 1))
      throw Error("--slurm divides the runs itself; leave out --shard, --done-in and --jobs");
  }

  void load() {
    records_.resize(foreign_);
    if (std::filesystem::exists(database_))
      std::ranges::move(store_ ? store_->runs() : bench::read_runs(database_), std::back_inserter(records_));
    pending_ = bench::pending_runs(plan_, records_);
  }

  // Everything that can still refuse the sweep happens here, before any run.
  void prepare() {
    if (!allow_mixed_) bench::refuse_mixing(plan_, pending_, records_);
    const std::string cache = std::filesystem::absolute((done_in_.empty() ? database_ : done_in_) + ".instances");
    const ProgressLine line("preparing instances", std::chrono::steady_clock::now());
    for (const bench::PlannedRun& run : pending_) {
      bench::SweepInstance& instance = plan_.instances[run.cell->instance];
      if (dry_run_ && instance.recipe) continue;
      if (prepared_.insert(run.cell->instance).second) bench::prepare_instance(instance, cache, limits_);
      static_cast<void>(bench::command_line(plan_.solvers[run.cell->solver], instance));
    }
    if (!allow_mixed_) bench::refuse_mixing(plan_, pending_, records_);
  }

  [[nodiscard]] unsigned most_threads() const {
    unsigned most = 1;
    for (const bench::PlannedRun& run : pending_) most = std::max(most, plan_.solvers[run.cell->solver].record.threads);
    return most;
  }

  void run_here(bench::Runner& runner) {
    if (most_threads() > available_cores())
      note(fmt::format("warning: runs of up to {} threads have only {}; each of them runs alone", most_threads(),
                       counted(available_cores(), "core")));
    runner.identify_builds(plan_, *limits_.cancel);
    SweepProgress progress(pending_);
    runner.run(plan_, pending_, read_witness, *limits_.cancel, [&](bench::RunRecord record) {
      store_->add({&record, 1});
      progress.count(record);
      records_.push_back(std::move(record));
    });
  }

  void submit() {
    slurm_.program = self();
    slurm_.spec = std::filesystem::absolute(spec_);
    slurm_.database = std::filesystem::absolute(database_);
    slurm_.pending_runs = pending_.size();
    slurm_.cells = plan_.cells.size();
    slurm_.repetitions = plan_.most_repetitions();
    slurm_.recount = [this] { return bench::pending_runs(plan_, bench::read_runs(database_)).size(); };
    const auto limit_of = [&](const bench::PlannedRun& run) {
      return plan_.solvers[run.cell->solver].record.time_limit;
    };
    if (!pending_.empty() && limit_of(std::ranges::min(pending_, {}, limit_of)) > 0)
      slurm_.seconds = pending_.size() * (limit_of(std::ranges::max(pending_, {}, limit_of)) * 1.05 + 2);
    slurm_.threads = most_threads();
    slurm_.memory_limit = plan_.file.memory_limit;
    if (allow_mixed_) slurm_.sweep_arguments = {"--allow-mixed"};
    slurm_.cancel = limits_.cancel;
    slurm_.message = [](const std::string& text) { note(printable(text)); };
    store_.reset();
    bench::run_on_slurm(slurm_);
    store_.emplace(database_);
    load();
  }

  // Counts the plan's runs by status, and names the wrong ones.
  [[nodiscard]] std::map<std::string, std::uint64_t> count_statuses() const {
    std::unordered_map<std::string_view, std::uint32_t> repetitions;
    for (const bench::SweepCell& cell : plan_.cells) repetitions[cell.id] = plan_.repetitions_of(cell);
    std::map<std::string, std::uint64_t> statuses;
    for (const bench::RunRecord& record : std::span(records_).subspan(foreign_)) {
      const auto planned = repetitions.find(record.cell);
      if (planned == repetitions.end() || record.repetition > planned->second) continue;
      if (++statuses[record.status] <= 20 && record.status == "wrong")
        note(printable(fmt::format("wrong: {}: {}", bench::describe_run(record), record.message)));
    }
    return statuses;
  }

  [[nodiscard]] ExitCode summarize(std::size_t ran) const {
    const auto statuses = count_statuses();
    std::size_t planned = 0;
    for (const bench::SweepCell& cell : plan_.cells) planned += plan_.repetitions_of(cell);
    const std::size_t earlier = planned - ran - pending_.size();
    Output out;
    if (json_) {
      JsonWriter json(out);
      json.begin_object().key("name").string(plan_.file.name).key("planned").integer(planned);
      json.key("already_done").integer(earlier).key("ran").integer(ran).key("pending").integer(pending_.size());
      json.key("statuses").begin_object();
      for (const auto& [status, count] : statuses) json.key(status).integer(count);
      json.end().end();
    } else {
      if (dry_run_)
        for (const bench::PlannedRun& run : pending_)
          out.write(printable(bench::describe_run(bench::planned_record(plan_, run))) + "\n");
      summary_line(out, "Sweep", plan_.file.name);
      summary_line(
          out, "Runs",
          fmt::format("{} planned: {} done before, {} run now, {} to run", planned, earlier, ran, pending_.size()));
      std::vector<std::string> parts;
      parts.reserve(statuses.size());
      for (const auto& [status, count] : statuses) parts.push_back(fmt::format("{} {}", count, status));
      if (!parts.empty()) summary_line(out, "Results", fmt::format("{}", fmt::join(parts, ", ")));
      out.flush();
    }
    if (dry_run_) return ExitCode::finished;
    if (!pending_.empty()) note("stopped early; the same command resumes");
    if (statuses.contains("wrong")) return ExitCode::check_failed;
    return pending_.empty() ? ExitCode::finished : ExitCode::stopped;
  }

  std::string spec_;
  std::string database_;
  std::string done_in_;
  bench::Shard shard_;
  bench::SlurmSweep slurm_;
  unsigned jobs_ = 1;
  bool dry_run_ = false;
  bool allow_mixed_ = false;
  bool on_slurm_ = false;
  bool json_ = false;

  Limits limits_;
  bench::SweepPlan plan_;
  std::optional<bench::Store> store_;
  std::vector<bench::RunRecord> records_;
  std::size_t foreign_ = 0;  // the first so many records are from --done-in
  std::vector<bench::PlannedRun> pending_;
  std::set<std::size_t> prepared_;
};

const Registration<SweepCommand> sweep_registration({
    .position = 100,
    .name = "sweep",
    .summary = "Run every solver of a sweep file on every instance, and record the results",
    .examples = "  rainbow sweep study.toml --dry-run\n"
                "  rainbow sweep study.toml --db results.db\n"
                "  rainbow sweep study.toml --db part2.db --shard 2/8\n"
                "  rainbow sweep study.toml --db results.db --slurm --sbatch=--partition=short",
});

}  // namespace
}  // namespace rainbow::cli
