// Divides cells into studies, and gives each plot a file name that depends only on what it shows.
#include "bench/report/study.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace rainbow::bench::report {
namespace {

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

std::string group_of(const RunRecord& run) {
  const std::string family = setting_or(run.instance_settings, "family", "files");
  return setting_or(run.run_settings, "group", setting_or(run.instance_settings, "group", family));
}

}  // namespace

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

std::vector<Study> make_studies(std::span<const Cell> cells) {
  std::map<std::pair<std::string, std::string>, std::vector<const Cell*>> groups;
  for (const Cell& cell : cells) groups[{group_of(cell.first()), cell.first().task}].push_back(&cell);
  std::vector<Study> studies;
  for (auto& [key, members] : groups) {
    Study& study = studies.emplace_back(Study{key.first, key.second, std::move(members)});
    if (studies.size() > max_studies) continue;
    study.shared = settings_of(*study.cells.front());
    for (const Cell* cell : study.cells) {
      const Settings settings = settings_of(*cell);
      std::erase_if(study.shared, [&](const auto& entry) {
        const auto found = settings.find(entry.first);
        return found == settings.end() || found->second != entry.second;
      });
    }
    plot_scaling(study);
    plot_rankings(study);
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
