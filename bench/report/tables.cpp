// The table of cells and the warnings, which the terminal and the page share.
#include "bench/report/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "bench/report/plot.hpp"

namespace rainbow::bench::report {

std::string time_text(double seconds) {
  return seconds < 1 ? fmt::format("{:.2f} ms", seconds * 1000) : fmt::format("{:.2f} s", seconds);
}

std::string bytes_text(double bytes) { return fmt::format("{:.1f} MiB", bytes / (1 << 20)); }

std::vector<const RunRecord*> failed_runs(std::span<const RunRecord> runs) {
  std::vector<const RunRecord*> failed;
  for (const RunRecord& run : runs) {
    if (!run.finished() && (run.status != "timeout" || !run.output.empty())) failed.push_back(&run);
  }
  std::ranges::stable_sort(failed, {}, [](const RunRecord* run) {
    return run->status == "wrong" ? 0 : run->status == "timeout" ? 2 : 1;
  });
  return failed;
}

Table cell_table(std::span<const Cell> cells) {
  Table table{{"instance", "task", "run", "runs", "median", "spread", "value", "failures"}};
  for (const Cell& cell : cells) {
    const RunRecord& run = cell.representative();
    const Timing& timing = cell.timing;
    std::string median = "-", spread = "-", value = "-", failures;
    if (timing.known()) median = fmt::format("{}{}", timing.exact() ? "" : ">", time_text(timing.seconds.median));
    if (timing.metric != Metric::wall) median += timing.metric == Metric::cpu ? " (CPU)" : " (self-timed)";
    if (timing.finished > 0 && timing.finished + timing.timeouts > 1)
      spread =
          time_text(timing.seconds.least) + (timing.timeouts > 0 ? " to >" : " to ") + time_text(timing.seconds.most);
    if (run.finished()) value = run.status == "optimal" ? run.value.value_or("-") : run.status;
    if ((run.status == "timeout" || run.status == "feasible") && run.value) value = *run.value + " (unproved)";
    if (run.status == "within_gap" && run.value) value = *run.value + " (within the gap)";
    for (const auto& [status, count] : cell.failures())
      failures += fmt::format("{}{} {}", failures.empty() ? "" : ", ", count, status);
    table.push_back({cell.instance, run.task, label_of(cell.configuration), std::to_string(cell.runs.size()), median,
                     spread, value, failures.empty() ? "-" : failures});
  }
  return table;
}

std::string aligned(const Table& table) {
  constexpr std::size_t widest = 80;  // one long label must not widen every row
  std::vector<std::size_t> widths(table.front().size());
  for (const Row& row : table)
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::clamp(character_count(row[i]), widths[i], widest);
  std::string text;
  for (const Row& row : table) {
    for (std::size_t i = 0; i + 1 < row.size(); ++i)
      text.append(row[i]).append(2 + widths[i] - std::min(widths[i], character_count(row[i])), ' ');
    text += row.back() + '\n';
  }
  return text;
}

std::vector<std::string> warnings_about(std::span<const RunRecord> runs, Builds builds_shown) {
  std::map<std::string, std::set<std::string>> builds;
  std::set<std::pair<std::string, unsigned>> machines;
  std::size_t wrong = 0;
  std::size_t retried = 0;
  for (const RunRecord& run : runs) {
    builds[run.solver].insert(run.build);
    machines.emplace(run.cpu, run.cores);
    wrong += run.status == "wrong" ? 1 : 0;
    retried += run.attempt > 1 ? 1 : 0;
  }
  std::vector<std::string> warnings;
  if (wrong > 0) warnings.push_back(fmt::format("{} of {} runs gave a wrong answer", wrong, runs.size()));
  if (retried > 0)
    warnings.push_back(fmt::format("{} of {} runs are retries of runs that had failed", retried, runs.size()));
  if (machines.size() > 1) warnings.push_back(fmt::format("the runs come from {} different machines", machines.size()));
  for (const auto& [solver, hashes] : builds)
    if (builds_shown == Builds::labeled && hashes.size() > 1 && warnings.size() < 10)
      warnings.push_back(fmt::format("the runs of {} come from {} different builds", solver, hashes.size()));
  return warnings;
}

}  // namespace rainbow::bench::report
