#include "bench/report/contenders.hpp"

#include <algorithm>

namespace rainbow::bench::report {

double solving_seconds(const Cell& cell) {
  constexpr double clock_resolution = 1e-6;  // Keeps every ratio finite.
  const auto solved = static_cast<std::size_t>(std::ranges::count_if(cell.runs, &RunRecord::solved));
  return 2 * solved > cell.runs.size() ? std::max(cell.timing.seconds.median, clock_resolution) : HUGE_VAL;
}

Field field_of(const Study& study) {
  Field field;
  std::map<std::string, Contender> ordered;
  for (const Cell* cell : study.cells) {
    Settings settings = cell->configuration;
    std::string label = cell->instance;
    std::erase_if(settings, [&](const auto& entry) {
      const auto& [key, value] = entry;
      if (key == "solver" || key == "method") return false;
      if (asks(study.task, key) && !study.shared.contains(key)) label += ' ' + key + '=' + value;
      return study.shared.contains(key) || asks(study.task, key);
    });
    const std::string key = natural_key(label);
    const double seconds = solving_seconds(*cell);
    Problem& problem = field.problems.try_emplace(key, Problem{label}).first->second;
    problem.fastest = std::min(problem.fastest, seconds);

    const std::string name = study.legend_for(std::move(settings));
    Contender& contender =
        ordered.try_emplace(natural_key(name), Contender{name, cell->first().solver, {}}).first->second;
    contender.cells.emplace(key, cell);
    if (!std::isfinite(seconds)) continue;
    ++contender.solved;
    contender.log_seconds += std::log(seconds);
  }
  for (auto& [key, contender] : ordered) field.contenders.push_back(std::move(contender));
  return field;
}

std::vector<const Contender*> by_merit(const Field& field) {
  std::vector<const Contender*> ranked;
  ranked.reserve(field.contenders.size());
  for (const Contender& contender : field.contenders) ranked.push_back(&contender);
  std::ranges::stable_sort(ranked, std::greater(),
                           [](const Contender* one) { return std::pair(one->solved, -one->log_seconds); });
  return ranked;
}

}  // namespace rainbow::bench::report
