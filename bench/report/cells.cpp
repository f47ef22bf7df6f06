// Pools repetitions into cells. Runs of different builds, machines or limits never share a cell.
#include "bench/report/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "bench/results/median.hpp"

#include "rainbow/text.hpp"

namespace rainbow::bench::report {
namespace {

std::string machine_of(const RunRecord& run) { return run.cpu + " ×" + std::to_string(run.cores); }

// What differs among the runs, and so has to be said of each.
class Variety {
 public:
  explicit Variety(std::span<const RunRecord> runs) {
    for (const RunRecord& run : runs) {
      builds_[run.solver + '\t' + program_of(run)].insert(run.build);
      machines_.insert(machine_of(run));
      time_limits_.insert(run.time_limit);
      // A run from the first schema has none recorded, so only a run's own cell can say what it was.
      if (run.memory_limit > 0) memory_limits_[run.cell] = run.memory_limit;
      if (metric_of(run) == Metric::solver) self_timed_.insert(run.solver);
      if (run.instance_settings.contains("file")) readings_[run.instance].insert(reading_of(run));
      hashes_[run.instance].insert(run.instance_hash);
    }
    std::set<std::uint64_t> limits;
    for (const RunRecord& run : runs) limits.insert(memory_limit_of(run));
    memory_limits_differ_ = limits.size() > 1;
  }

  [[nodiscard]] std::string instance_of(const RunRecord& run) const {
    constexpr std::size_t short_hash = 8;
    std::string label = run.instance;
    if (const auto found = readings_.find(run.instance); found != readings_.end() && found->second.size() > 1)
      label += reading_of(run);
    return hashes_.at(run.instance).size() > 1 ? label + " hash=" + run.instance_hash.substr(0, short_hash) : label;
  }

  [[nodiscard]] Settings configuration_of(const RunRecord& run) const {
    Settings configuration = run.run_settings;
    configuration.erase("group");
    configuration["solver"] = run.solver;
    configuration["method"] = run.method;
    configuration["threads"] = std::to_string(run.threads);
    if (builds_.at(run.solver + '\t' + program_of(run)).size() > 1) configuration["build"] = run.build;
    if (machines_.size() > 1) configuration["machine"] = machine_of(run);
    if (time_limits_.size() > 1)
      configuration["time_limit"] = run.time_limit > 0 ? fmt::format("{}s", run.time_limit) : "none";
    if (memory_limits_differ_ && memory_limit_of(run) > 0)
      configuration["memory_limit"] = fmt::format("{:g}MiB", memory_limit_of(run) / 0x1p20);
    if (self_timed_.contains(run.solver)) configuration["clock"] = "self-timed";
    return configuration;
  }

 private:
  static std::string reading_of(const RunRecord& run) {
    std::string text;
    for (const auto& [key, value] : run.instance_settings) {
      if (key != "file" && key != "group") text += ' ' + key + '=' + value;
    }
    return text;
  }

  [[nodiscard]] std::uint64_t memory_limit_of(const RunRecord& run) const {
    const auto found = memory_limits_.find(run.cell);
    return found == memory_limits_.end() ? 0 : found->second;
  }

  std::map<std::string, std::set<std::string_view>> builds_;  // by solver and program
  std::set<std::string> machines_;
  std::set<double> time_limits_;
  std::unordered_map<std::string_view, std::uint64_t> memory_limits_;  // by cell
  bool memory_limits_differ_ = false;
  std::set<std::string_view> self_timed_;                                    // solvers
  std::unordered_map<std::string_view, std::set<std::string>> readings_;     // by instance
  std::unordered_map<std::string_view, std::set<std::string_view>> hashes_;  // likewise
};

}  // namespace

const RunRecord& Cell::representative() const {
  for (const RunRecord* run : runs)
    if (run->finished()) return *run;
  for (const RunRecord* run : runs)
    if (run->status == "timeout" && run->value) return *run;
  return first();
}

std::map<std::string, std::size_t> Cell::failures() const {
  std::map<std::string, std::size_t> counts;
  for (const RunRecord* run : runs)
    if (!run->finished()) ++counts[run->status];
  return counts;
}

std::vector<Cell> pool_cells(std::span<const RunRecord> runs, Builds builds) {
  std::vector<Cell> cells;
  std::unordered_map<std::string, std::size_t> places;
  for (const RunRecord& run : runs) {
    const auto [place, fresh] = places.try_emplace(run.cell + '\t' + run.build + '\t' + machine_of(run), cells.size());
    if (fresh) cells.emplace_back();
    cells[place->second].runs.push_back(&run);
  }
  const Variety variety(runs);
  std::unordered_map<std::string, std::vector<std::string_view>> versions;  // the ids of the cells of one label
  std::vector<std::pair<std::string, std::size_t>> order;
  for (Cell& cell : cells) {
    const RunRecord& run = cell.first();
    cell.timing = timing_of(cell.runs);
    cell.instance = variety.instance_of(run);
    cell.configuration = variety.configuration_of(run);
    const std::string program = setting_or(cell.configuration, "program");
    if (builds == Builds::unlabeled) {
      cell.configuration.erase("build");
      cell.configuration.erase("program");
    }
    // The last resort, for cells that differ in something that was not recorded.
    const std::string label = cell.instance + '\t' + run.task + '\t' + label_of(cell.configuration);
    std::vector<std::string_view>& ids = versions[label + '\t' + program + '\t' + group_of(run)];
    const auto version = std::ranges::find(ids, run.cell) - ids.begin();
    if (version == std::ssize(ids)) ids.push_back(run.cell);
    if (version > 0) cell.configuration["version"] = std::to_string(version + 1);
    order.emplace_back(natural_key(label), order.size());
  }
  std::ranges::sort(order);
  std::vector<Cell> sorted;
  sorted.reserve(cells.size());
  for (const auto& [key, place] : order) sorted.push_back(std::move(cells[place]));
  return sorted;
}

std::string group_of(const RunRecord& run) {
  const std::string family = setting_or(run.instance_settings, "family", "files");
  return setting_or(run.run_settings, "group", setting_or(run.instance_settings, "group", family));
}

Spread spread_of(std::vector<double> values) {
  if (values.empty()) return {};
  const auto [least, greatest] = std::ranges::minmax(values);
  return {sample_median(std::move(values)), least, greatest};
}

Timing timing_of(const Runs& runs) {
  std::vector<double> seconds;
  for (const RunRecord* run : runs)
    if (run->finished()) seconds.push_back(seconds_of(*run));
  Timing timing{.seconds = {}, .finished = seconds.size()};
  for (const RunRecord* run : runs)
    if (run->status == "timeout") seconds.push_back(seconds_of(*run));
  timing.timeouts = seconds.size() - timing.finished;
  timing.failed = runs.size() - seconds.size();
  for (const RunRecord* run : runs) {
    if (metric_of(*run) != Metric::wall) timing.metric = metric_of(*run);
  }
  timing.seconds = spread_of(std::move(seconds));
  return timing;
}

std::optional<double> verified_value(const RunRecord& run) {
  return run.value && (run.finished() || run.status == "timeout") ? parse_double(*run.value) : std::nullopt;
}

std::string label_of(const Settings& settings) {
  std::string label;
  const auto add = [&](const std::string& word) { label += label.empty() || word.empty() ? word : ' ' + word; };
  const std::string solver = setting_or(settings, "solver", "");
  const std::string method = setting_or(settings, "method", "");
  const bool is_usual = method.empty() || method == "auto";
  if (solver != "rainbow" || is_usual) add(solver);
  if (solver.empty() || !is_usual) add(method);
  for (const auto& [key, value] : settings)
    if (key != "solver" && key != "method") add(key == "clock" ? '[' + value + ']' : key + '=' + value);
  return label;
}

bool asks(const std::string& task, const std::string& key) {
  if (task == "solve") return false;
  if (task == "kappa") return key == "class" || key == "forbid" || key == "at_most";
  static const std::set<std::string> how = {"group",   "solver",  "method",     "threads",      "build", "machine",
                                            "program", "command", "time_limit", "memory_limit", "clock", "version"};
  return !how.contains(key) && !key.starts_with("env.");
}

std::string question_of(const RunRecord& run) {
  std::string question = run.task;
  for (const auto& [key, value] : run.run_settings)
    if (asks(run.task, key)) question += ' ' + key + '=' + value;
  return question;
}

std::string natural_key(const std::string& label) {
  std::string key;
  for (std::size_t at = 0; at < label.size();) {
    std::size_t end = at;
    while (end < label.size() && label[end] >= '0' && label[end] <= '9') ++end;
    if (end == at)
      ++end;
    else if (at == 0 || label[at - 1] != '.')
      key += static_cast<char>('0' + std::min<std::size_t>(end - at, 40));
    key.append(label, at, end - at);
    at = end;
  }
  return key;
}

}  // namespace rainbow::bench::report
