// Pools repetitions into cells. Runs of different builds or machines never share a cell.
#include "bench/report/cells.hpp"

#include <algorithm>
#include <set>

namespace rainbow::bench::report {
namespace {

std::string machine_of(const RunRecord& run) { return run.cpu + " ×" + std::to_string(run.cores); }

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

std::vector<Cell> pool_cells(std::span<const RunRecord> runs) {
  std::map<std::string, std::set<std::string>> builds;
  std::set<std::string> machines;
  for (const RunRecord& run : runs) {
    builds[run.solver].insert(run.build);
    machines.insert(machine_of(run));
  }
  std::map<std::string, Cell> ordered;
  for (const RunRecord& run : runs) {
    Settings configuration = run.run_settings;
    configuration.erase("group");
    configuration["solver"] = run.solver;
    configuration["method"] = run.method;
    configuration["threads"] = std::to_string(run.threads);
    if (builds[run.solver].size() > 1) configuration["build"] = run.build;
    if (machines.size() > 1) configuration["machine"] = machine_of(run);
    Cell& cell =
        ordered[natural_key(run.instance + '\t' + run.task + '\t' + label_of(configuration)) + '\t' + run.cell];
    cell.runs.push_back(&run);
    cell.configuration = std::move(configuration);
  }
  std::vector<Cell> cells;
  cells.reserve(ordered.size());
  for (auto& [key, cell] : ordered) {
    cell.timing = timing_of(cell.runs);
    cells.push_back(std::move(cell));
  }
  return cells;
}

Spread spread_of(std::vector<double> values) {
  if (values.empty()) return {};
  std::sort(values.begin(), values.end());
  return {(values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2, values.front(), values.back()};
}

Timing timing_of(const Runs& runs) {
  std::vector<double> seconds;
  for (const RunRecord* run : runs)
    if (run->finished()) seconds.push_back(seconds_of(*run));
  Timing timing{.seconds = {}, .finished = seconds.size()};
  for (const RunRecord* run : runs)
    if (run->status == "timeout") seconds.push_back(seconds_of(*run));
  timing.timeouts = seconds.size() - timing.finished;
  timing.seconds = spread_of(std::move(seconds));
  return timing;
}

double seconds_of(const RunRecord& run) {
  const auto solver = run.phase_seconds.find("solver");
  const double seconds = solver == run.phase_seconds.end() ? run.wall_seconds : solver->second;
  // The time that a run takes to stop is no evidence of work left.
  return run.status == "timeout" && run.time_limit > 0 ? std::min(seconds, run.time_limit) : seconds;
}

std::string setting_or(const Settings& settings, const std::string& key, const std::string& fallback) {
  const auto found = settings.find(key);
  return found == settings.end() ? fallback : found->second;
}

std::string label_of(const Settings& settings) {
  std::string label;
  const auto add = [&](const std::string& word) { label += label.empty() || word.empty() ? word : ' ' + word; };
  const std::string solver = setting_or(settings, "solver", "");
  const std::string method = setting_or(settings, "method", "");
  if (solver != "rainbow" || method.empty()) add(solver);
  add(method);
  for (const auto& [key, value] : settings)
    if (key != "solver" && key != "method") add(key + '=' + value);
  return label;
}

bool asks(const std::string& task, const std::string& key) {
  if (task == "solve") return false;
  if (task == "kappa") return key == "class" || key == "forbid" || key == "at_most";
  return key != "group" && key != "solver" && key != "method" && key != "threads" && key != "build" && key != "machine";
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
