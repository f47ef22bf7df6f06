// rainbow sweep: runs what a sweep file asks for and the database lacks.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <sstream>

#include "bench/results/store.hpp"
#include "bench/slurm/slurm.hpp"
#include "bench/sweep/resumption.hpp"
#include "bench/sweep/runner.hpp"
#include "cli/command.hpp"
#include "cli/progress_line.hpp"
#include "cli/result_reader.hpp"
#include "cli/results.hpp"
#include "cli/signals.hpp"
#include "cli/sweep_progress.hpp"
#include "cli/text.hpp"
#include "rainbow/export.hpp"

namespace rainbow::cli {
namespace {

bench::Shard parse_shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos) throw Error(fmt::format("'{}' is not I/N, such as 1/4", text));
  const auto count = static_cast<std::uint32_t>(parse_count(text.substr(slash + 1), 1, bench::max_sweep_runs));
  return {static_cast<std::uint32_t>(parse_count(text.substr(0, slash), 1, count)), count};
}

std::set<std::string> parse_failures(const std::string& text) {
  const std::set<std::string> failures = {"crash", "error", "memory", "timeout", "wrong"};
  const std::vector<std::string> given = parse_list(text);
  if (given.empty() ||
      !std::ranges::all_of(given, [&](const std::string& status) { return failures.contains(status); }))
    throw Error(fmt::format("'{}' is not a list of failures; they are {}", text, fmt::join(failures, ", ")));
  return {given.begin(), given.end()};
}

bench::Witness read_witness(const std::string& json, const Instance& instance) {
  Claim claim = parse_claim(json, instance, std::nullopt, {});
  if (auto* answer = std::get_if<KappaClaim>(&claim)) return std::move(answer->deletion);
  std::optional<MatchingClaim>& matching = std::get<SolveClaim>(claim).matching;
  if (!matching) throw Error("it gives a value without a matching");
  return std::move(*matching);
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
    options.flag("--allow-mixed",
                 "Count results of another build as done, and add to those of an instance that has changed",
                 [this] { allow_mixed_ = true; });
    options.flag("--track", "Run everything for a new build, and keep the earlier builds' runs beside it",
                 [this] { track_ = true; });
    options.value("--retry", "S1,S2", "Run again the runs of these statuses, such as crash,error",
                  [this](const std::string& text) { retry_ = parse_failures(text); });
    options.flag("--strict", "Exit with 1 also if a run crashed or gave an error", [this] { strict_ = true; });
    options.flag("--pin", "Give each run a processor of its own for each thread", [this] { pin_ = true; });
    options.values("--program", "PATH", "Run this build in place of this program; repeat it to interleave several",
                   programs_);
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
    bench::Runner runner(jobs_, available_cores(), pin_);
    limits_.cancel = &stop_on_signals();
    for (std::string& program : programs_) program = std::filesystem::absolute(program).lexically_normal();
    plan_ = bench::plan_sweep(spec_, self(), shard_, programs_);
    if (!done_in_.empty()) records_ = bench::read_runs(done_in_);
    foreign_ = records_.size();
    if (!dry_run_ && std::filesystem::exists(database_)) store_.emplace(database_);
    load();
    resumption_.emplace(plan_, bench::ResumeRules{allow_mixed_ && !track_, retry_}, records_);
    take_stock();
    const std::size_t missing = pending_.size();
    prepare();
    if (dry_run_) return summarize(0);

    if (!store_) {
      store_.emplace(database_);
      load();
      take_stock();
    }
    try {
      if (on_slurm_) {
        submit();
      } else if (!pending_.empty()) {
        run_here(runner);
      }
      store_->amend(bench::cross_check(std::span(records_).subspan(foreign_)));
    } catch (const bench::StoreLost& lost) {
      throw Error(fmt::format("{}; its runs so far are saved in {}", lost.what(), rescue()));
    }
    take_stock();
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
    std::vector<bench::Relabeled> own;
    for (auto& [at, old_cell] : bench::regroup(plan_, records_)) {
      if (at >= foreign_) own.push_back({&records_[at], std::move(old_cell)});
    }
    if (store_ && !own.empty()) store_->relabel(own);
  }

  void take_stock() { pending_ = resumption_->standing(records_).pending; }

  // Returns the new file's path.
  [[nodiscard]] std::string rescue() const {
    std::string path = database_ + ".rescued";
    for (int number = 2; std::filesystem::exists(path); ++number)
      path = fmt::format("{}.rescued-{}", database_, number);
    std::error_code error;
    if (access(std::filesystem::absolute(path).parent_path().c_str(), W_OK) != 0)
      path = std::filesystem::temp_directory_path(error) / fmt::format("rainbow-{}.rescued", getpid());
    bench::Store(path).add(std::span(records_).subspan(foreign_));
    return path;
  }

  // Everything that can still refuse the sweep happens here, before any run.
  void prepare() {
    if (!allow_mixed_ && !track_) bench::refuse_other_builds(plan_, pending_, records_);
    if (!allow_mixed_) bench::refuse_changed_instances(plan_, pending_, records_);
    const std::string cache = std::filesystem::absolute((done_in_.empty() ? database_ : done_in_) + ".instances");
    if (!dry_run_) remove_abandoned_drafts(cache);
    const ProgressLine line("preparing instances", std::chrono::steady_clock::now());
    for (const bench::PlannedRun& run : pending_) {
      bench::SweepInstance& instance = plan_.instances[run.cell->instance];
      if (dry_run_ && instance.recipe) continue;
      if (prepared_.insert(run.cell->instance).second)
        bench::prepare_instance(instance, cache, plan_.solvers[run.cell->solver].problem.minimize, limits_);
      static_cast<void>(bench::command_line(plan_.solvers[run.cell->solver], instance));
    }
    if (!allow_mixed_) bench::refuse_changed_instances(plan_, pending_, records_);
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
      records_.push_back(std::move(record));
      store_->add({&records_.back(), 1});
      progress.count(records_.back());
    });
    if (!retry_.empty()) load();  // without the runs that were replaced
  }

  void submit() {
    slurm_.program = self();
    slurm_.spec = std::filesystem::absolute(spec_);
    slurm_.database = std::filesystem::absolute(database_);
    slurm_.pending_runs = pending_.size();
    slurm_.cells = plan_.cells.size();
    slurm_.repetitions = plan_.most_repetitions();
    slurm_.recount = [this] { return resumption_->standing(bench::read_runs(database_)).pending.size(); };
    const auto limit_of = [&](const bench::PlannedRun& run) {
      return plan_.solvers[run.cell->solver].record.time_limit;
    };
    if (!pending_.empty() && limit_of(std::ranges::min(pending_, {}, limit_of)) > 0)
      slurm_.seconds = pending_.size() * (limit_of(std::ranges::max(pending_, {}, limit_of)) * 1.05 + 2);
    slurm_.threads = most_threads();
    const auto memory_of = [&](const bench::PlannedRun& run) {
      return plan_.solvers[run.cell->solver].record.memory_limit;
    };
    if (!pending_.empty() && memory_of(std::ranges::min(pending_, {}, memory_of)) > 0)
      slurm_.memory_limit = memory_of(std::ranges::max(pending_, {}, memory_of));
    std::vector<std::string>& arguments = slurm_.sweep_arguments;
    if (allow_mixed_) arguments.emplace_back("--allow-mixed");
    if (track_) arguments.emplace_back("--track");
    if (pin_) arguments.emplace_back("--pin");
    if (!retry_.empty()) arguments.push_back(fmt::format("--retry={}", fmt::join(retry_, ",")));
    for (const std::string& program : programs_) arguments.push_back("--program=" + program);
    slurm_.cancel = limits_.cancel;
    slurm_.message = [](const std::string& text) { note(printable(text)); };
    store_.reset();
    bench::run_on_slurm(slurm_);
    store_.emplace(database_);
    load();
  }

  // Counts the plan's runs by status, and names the wrong ones.
  [[nodiscard]] std::map<std::string, std::uint64_t> count_statuses() const {
    constexpr std::uint64_t most_named = 20;
    std::map<std::string, std::uint64_t> statuses;
    for (const bench::RunRecord* record : resumption_->standing(records_).done) {
      if (record < records_.data() + foreign_) continue;
      if (++statuses[record->status] <= most_named && record->status == "wrong")
        note(printable(fmt::format("wrong: {}: {}", bench::describe_run(*record), record->message)));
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
    if (statuses.contains("wrong") || (strict_ && (statuses.contains("crash") || statuses.contains("error"))))
      return ExitCode::check_failed;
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
  bool track_ = false;
  bool strict_ = false;
  bool pin_ = false;
  std::set<std::string> retry_;
  std::vector<std::string> programs_;
  bool on_slurm_ = false;
  bool json_ = false;

  Limits limits_;
  bench::SweepPlan plan_;
  std::optional<bench::Resumption> resumption_;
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
                "  rainbow sweep study.toml --db history.db --track --strict\n"
                "  rainbow sweep study.toml --db part2.db --shard 2/8\n"
                "  rainbow sweep study.toml --db results.db --slurm --sbatch=--partition=short",
});

}  // namespace
}  // namespace rainbow::cli
