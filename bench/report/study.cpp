// Divides cells into studies, and gives each plot a file name that depends only on what it shows.
#include "bench/report/study.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rainbow::bench::report {

// A hash keeps labels apart that differ only in what a file name cannot hold.
std::string file_word(const std::string& label) {
  std::string word;
  std::uint32_t hash = 2166136261;
  for (const char c : label) {
    hash = (hash ^ static_cast<unsigned char>(c)) * 16777619;
    const bool plain = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_' || (c == '-' && !word.empty());
    if (word.size() >= 40) continue;
    if (plain) word += c;
    if (c >= 'A' && c <= 'Z') word += static_cast<char>(c - 'A' + 'a');
    if (c == ' ') word += '_';
  }
  return word == label && !word.empty() ? word : fmt::format("{}_{:08x}", word, hash);
}

namespace {

void keep_common(Settings& common, const Settings& other) {
  std::erase_if(common, [&](const auto& entry) {
    const auto found = other.find(entry.first);
    return found == other.end() || found->second != entry.second;
  });
}

void find_common_settings(Study& study) {
  study.shared = settings_of(*study.cells.front());
  for (const Cell* cell : study.cells) {
    keep_common(study.shared, settings_of(*cell));
    if (cell->first().solver == "rainbow") continue;
    keep_common(study.implied.try_emplace(cell->first().solver, cell->configuration).first->second,
                cell->configuration);
  }
  // A name cannot vouch for what was not the user's own choice for that solver, or makes a contest uneven.
  for (auto& [solver, settings] : study.implied) {
    for (const char* key : {"solver", "clock", "time_limit", "memory_limit", "threads", "machine"}) settings.erase(key);
  }
}

// So that each plot can be read on its own, wherever it is copied to.
void complete_notes(const Study& study, const Context& context, Plot& plot) {
  const auto has_incomplete = [](const Series& series) {
    return std::ranges::any_of(series.points, &Point::incomplete);
  };
  if (std::ranges::any_of(plot.series, has_incomplete))
    plot.note("A hollow mark lacks some instance, which was left out or not run. No fit uses it.");
  if (plot.timed) {
    for (const std::string& note : study.notes_on_time(context)) plot.note(note);
  } else if (!context.selection.empty()) {
    plot.note(context.selection);
  }
}

}  // namespace

std::string Study::legend_for(Settings settings) const {
  if (const auto named = implied.find(setting_or(settings, "solver")); named != implied.end())
    std::erase_if(settings, [&](const auto& entry) { return named->second.contains(entry.first); });
  return label_of(settings);
}

std::vector<std::string> Study::notes_on_time(const Context& context) const {
  const bool some = std::ranges::any_of(cells, [](const Cell* cell) { return cell->configuration.contains("clock"); });
  std::vector<std::string> notes = {
      metric_of(cells.front()->first()) == Metric::cpu ? "Times are CPU times of whole processes."
      : shared.contains("clock") ? "Times are self-timed: the solve time that the program reports, not wall time."
      : some
          ? "Times are wall times of whole processes, but a self-timed one is the solve time that the program reports."
          : "Times are wall times of whole processes."};
  const double limit = cells.front()->first().time_limit;
  if (limit > 0 && std::ranges::all_of(cells, [&](const Cell* cell) { return cell->first().time_limit == limit; }))
    notes.back() += fmt::format(" The limit is {} s.", limit);
  if (!context.selection.empty()) notes.push_back(context.selection);
  return notes;
}

void Study::add(Plot plot, const std::string& name, const std::string& title) {
  if (std::ranges::all_of(plot.series, [](const Series& series) { return series.points.empty(); })) return;
  plot.name = file_word(group) + '-' + file_word(task) + '-' + file_word(name);
  plot.title = group + ", " + task + ": " + title;
  plots.push_back(std::move(plot));
}

Settings settings_of(const Cell& cell) {
  Settings settings = cell.configuration;
  const RunRecord& run = cell.first();
  for (const auto& [key, value] : run.instance_settings) {
    if (key == "seed" || key == "group" || key == "file") continue;
    settings[key == "class" || settings.contains(key) ? "instance_" + key : key] = value;
  }
  // Files have no parameters, so their size is their axis.
  if (!run.instance_settings.contains("family") && run.edges > 0) settings.emplace("edges", std::to_string(run.edges));
  return settings;
}

std::vector<Study> make_studies(std::span<const Cell> cells, const Context& context) {
  std::map<std::pair<std::string, std::string>, std::vector<const Cell*>> groups;
  for (const Cell& cell : cells) groups[{group_of(cell.first()), cell.first().task}].push_back(&cell);
  std::vector<Study> studies;
  for (auto& [key, members] : groups) {
    Study& study = studies.emplace_back(Study{key.first, key.second, std::move(members)});
    find_common_settings(study);
    if (studies.size() > max_studies) continue;
    plot_scaling(study);
    plot_rankings(study, context);
    for (Plot& plot : study.plots) complete_notes(study, context, plot);
  }
  return studies;
}

std::vector<Point> thinned(const std::vector<Point>& points, std::size_t most) {
  if (points.size() <= most) return points;
  std::vector<Point> kept(most);
  for (std::size_t i = 0; i < most; ++i) kept[i] = points[i * (points.size() - 1) / (most - 1)];
  return kept;
}

}  // namespace rainbow::bench::report
