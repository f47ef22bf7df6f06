// Names, identifies and caches instances. A cached file counts only if its file of answers names its hash.
#include "bench/sweep/instances.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "bench/sweep/file_pattern.hpp"
#include "bench/sweep/tasks.hpp"
#include "rainbow/export.hpp"
#include "rainbow/generate.hpp"
#include "rainbow/text.hpp"

namespace rainbow::bench {
namespace {

void add_file_instances(const SweepEntry& entry, const std::string& directory, std::vector<SweepInstance>& all) {
  check_keys(entry, {"files", "group"}, reading_keys());
  const std::string& pattern = entry.settings.at("files");
  const auto paths = matching_files(directory, pattern);
  if (paths.empty()) entry.place->refuse("files", fmt::format("no file matches '{}' in {}", pattern, directory));
  for (const std::filesystem::path& path : paths) {
    SweepInstance& instance = all.emplace_back();
    instance.entry = entry;
    instance.name = pattern.starts_with('/') ? path : path.lexically_relative(directory).lexically_normal();
    instance.reading = reading_options(entry);
    instance.is_table = names_a_table(path, instance.reading);
    instance.file = at_key(entry, "files", [&] { return WatchedFile(path); });
    Settings& settings = instance.entry.settings;
    settings.erase("files");
    settings["file"] = pattern.starts_with('/') ? path.filename().string() : instance.name;
    instance.identity = {without_usual(settings, reading_keys()), instance.file.hash()};
    settings["file"] = instance.name;
  }
}

SweepInstance generated_instance(const SweepEntry& entry, const std::string& directory,
                                 const std::vector<Family>& known) {
  Recipe recipe{entry.settings.at("family"), entry.settings, whole_setting(entry, "seed", 1, 0, UINT64_MAX)};
  std::vector<std::string> keys = {"family", "seed", "group"};
  for (const std::string& key : keys) recipe.parameters.erase(key);
  const auto family = std::ranges::find(known, recipe.family, &Family::name);
  if (family == known.end()) at_key(entry, "family", [&] { check_recipe(recipe); });
  for (const FamilyParameter& parameter : family->parameters) keys.push_back(parameter.name);
  check_keys(entry, keys, {});

  SweepInstance instance;
  instance.entry = entry;
  instance.entry.settings["seed"] = std::to_string(recipe.seed);
  instance.name = recipe.family;
  for (const auto& [key, value] : recipe.parameters) instance.name += fmt::format(" {}={}", key, value);
  instance.name += fmt::format(" seed={}", recipe.seed);
  Settings defining = instance.entry.settings;
  if (const auto graph = recipe.parameters.find("graph"); graph != recipe.parameters.end()) {
    graph->second = std::filesystem::path(directory) / graph->second;
    defining["graph"] = at_key(entry, "graph", [&] { return hash_of_file(graph->second); });
  }
  try {
    check_recipe(recipe);
  } catch (const Error& error) {
    // The message opens with "family NAME: ", which would draw it to the line of the family.
    const std::string cause = error.what();
    entry.place->refuse("", cause.starts_with("family ") ? cause.substr(cause.find(": ") + 2) : cause);
  }
  instance.identity = {defining, ""};
  defining.erase("group");
  instance.cache_name = fmt::format("{}-{}.csv", recipe.family, hash_of_text(settings_key(defining)));
  instance.entry.settings.merge(table_options(recipe));
  instance.reading = reading_options(instance.entry);
  instance.is_table = instance.reading.asks_for_choices();
  instance.recipe = std::move(recipe);
  return instance;
}

bool take_from_cache(SweepInstance& instance, const std::string& path) {
  try {
    instance.file = WatchedFile(path);
    const auto known = read_answers(path, instance.file.hash());
    if (known) instance.known = *known;
    return known.has_value();
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

std::vector<SweepInstance> list_instances(const SweepFile& file) {
  const std::vector<Family> known = families();
  std::vector<SweepInstance> all;
  for (const SweepEntry& entry : file.instances) {
    if (entry.settings.contains("family") == entry.settings.contains("files"))
      entry.place->refuse("", "a table of instances needs either family or files");
    if (entry.settings.contains("files")) {
      add_file_instances(entry, file.directory, all);
    } else {
      all.push_back(generated_instance(entry, file.directory, known));
    }
  }
  return all;
}

void prepare_instance(SweepInstance& instance, const std::string& cache, bool costs, const Limits& limits) {
  if (const std::string path = cache + "/" + instance.cache_name; instance.recipe && !take_from_cache(instance, path)) {
    std::filesystem::create_directories(cache);
    DraftFile rows(path), answers(answer_path(path));
    const auto write = [&](std::string_view text) { rows.write(text); };
    instance.known = generate(*instance.recipe, write, limits);
    answers.write(answer_text(*instance.recipe, instance.known, hash_of_file(rows.path())));
    answers.publish();
    rows.publish();
    instance.file = WatchedFile(path);
  }
  // Known answers are about a graph as it is read without options, and a table as it is read with those that they name.
  if (const auto words = option_words(instance.entry.settings, reading_keys());
      !instance.recipe && (words.empty() || instance.is_table)) {
    const auto known = read_answers(instance.file.path(), instance.file.hash());
    if (known && option_words(known->options, reading_keys()) == words) instance.known = *known;
  }
  ReadOptions options = instance.reading;
  options.limits = limits;
  options.keep_least = costs;
  const ReadResult read = at_key(instance.entry, "files", [&] { return read_instance(instance.file.path(), options); });
  const Instance& graph = read.instance;
  instance.minimizes = read.report.problem.minimize;
  instance.edges = graph.edge_count();
  instance.rounding_error = parse_double(rounding_error(graph)).value_or(0);
  instance.rounded_to_fit = graph.rounding() && !options.round;
}

}  // namespace rainbow::bench
