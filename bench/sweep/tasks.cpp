// The table of tasks. A run's options are checked by the engine itself, on an instance without edges.
#include "bench/sweep/tasks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "rainbow/bound.hpp"
#include "rainbow/solve.hpp"
#include "rainbow/text.hpp"

namespace rainbow::bench {
namespace {

std::vector<std::string> list_setting(const SweepEntry& entry, const std::string& key) {
  return at_key(entry, key, [&] { return parse_list(setting_or(entry.settings, key)); });
}

std::vector<std::string> repeated_setting(const Settings& settings, const std::string& key) {
  std::vector<std::string> values;
  std::istringstream text(setting_or(settings, key));
  for (std::string value; std::getline(text >> std::ws, value, repeat_mark);) values.push_back(value);
  return values;
}

Budget budget_setting(const SweepEntry& run, const std::string& key) {
  return at_key(run, key, [&] { return parse_budget(setting_or(run.settings, key, "1")); });
}

template <class Choice>
Choice chosen_setting(const SweepEntry& entry, const std::string& key, const std::vector<Choice>& choices) {
  const std::string text = setting_or(entry.settings, key, name(choices.front()));
  std::vector<std::string> words;
  for (const Choice choice : choices) {
    if (text == name(choice)) return choice;
    words.emplace_back(name(choice));
  }
  entry.place->refuse(key, fmt::format("'{}' is not a {}; use {}", text, key, fmt::join(words, ", ")));
}

template <class Options>
Options common_options(const SweepEntry& run) {
  Options options;
  options.limits.threads = 1;
  options.prune = setting_or(run.settings, "prune") != "false";
  options.without = list_setting(run, "without");
  return options;
}

void check_solve_run(const SweepEntry& run, const std::string&) {
  auto options = common_options<SolveOptions>(run);
  options.method = chosen_setting<SolveMethod>(
      run, "method", {SolveMethod::automatic, SolveMethod::branch, SolveMethod::blocks, SolveMethod::search});
  if (run.settings.contains("class")) options.graph_class = class_setting(run);
  if (run.settings.contains("deleted")) options.deleted.emplace();
  options.problem = problem_setting(run);
  // The instance may bring the lower limit that this needs.
  options.problem.minimize = options.problem.minimize && options.problem.fixes_size();
  at_key(run, "", [&] { return solve(parse_instance("u,v,color\n", "").instance, options); });
}

void check_count_run(const SweepEntry& run, const std::string&) {
  const Problem problem = problem_setting(run);
  const CountOptions options{problem.size, problem.perfect, {}, list_setting(run, "without")};
  at_key(run, "", [&] { return count({}, options); });
}

void check_kappa_run(const SweepEntry& run, const std::string& directory) {
  auto options = common_options<KappaOptions>(run);
  options.method =
      chosen_setting<KappaMethod>(run, "method", {KappaMethod::automatic, KappaMethod::dp, KappaMethod::hitting_set});
  options.graph_class = class_setting(run);
  if (run.settings.contains("forbid"))
    options.forbidden = read_graph6(std::filesystem::path(directory) / run.settings.at("forbid"));
  at_key(run, "", [&] { return kappa(parse_instance("u,v,color\n", "").instance, options); });
}

void check_bound_run(const SweepEntry& run, const std::string&) {
  using enum RelaxationKind;
  BoundOptions options;
  options.relaxation = chosen_setting<RelaxationKind>(run, "relaxation", {lp, clique, theta, lasserre});
  options.level = whole_setting(run, "level", 1, 1, 1'000'000);
  options.literal = setting_or(run.settings, "literal") == "true";
  if (options.level > 1 && (options.relaxation == lp || options.relaxation == clique))
    run.place->refuse("level", "only theta and lasserre have levels");
  options.method = chosen_setting<SemidefiniteMethod>(
      run, "method", {SemidefiniteMethod::automatic, SemidefiniteMethod::first_order, SemidefiniteMethod::csdp});
  options.without = list_setting(run, "without");
  if (run.settings.contains("accuracy")) options.accuracy = real_setting(run, "accuracy").value_or(0);
  at_key(run, "", [&] { return bound({}, options); });
}

void check_rank_run(const SweepEntry& run, const std::string&) {
  static_cast<void>(whole_setting(run, "trials", 0, 0, 1'000'000));
  static_cast<void>(
      chosen_setting<RelaxationKind>(run, "relaxation", {RelaxationKind::lasserre, RelaxationKind::theta}));
}

}  // namespace

const std::vector<SweepTask>& sweep_tasks() {
  static const OptionKey method{"method", false, "auto"}, prune{"prune", true, "true"}, without{"without", false, ""};
  static const OptionKey perfect{"perfect", true, "false", true};
  static const OptionKey color_budget{"color_budget", false, "1", true},
      vertex_budget{"vertex_budget", false, "1", true};
  static const std::vector<SweepTask> tasks = {
      {"solve",
       "value",
       "bound",
       "matching",
       {method,
        {"class"},
        {"deleted"},
        prune,
        without,
        {"gap", false, "0"},
        color_budget,
        vertex_budget,
        {"budgets"},
        {"size", false, nullptr, true},
        perfect,
        {"minimize", true, "false", true}},
       check_solve_run},
      {"count",
       "count",
       "",
       "",
       {{"size", false, "max", true}, perfect, without, color_budget, vertex_budget, {"budgets"}},
       check_count_run},
      {"kappa",
       "kappa",
       "lower_bound",
       "deleted",
       {method, {"class", false, "chordal", true}, {"forbid"}, {"at_most"}, prune, without},
       check_kappa_run},
      {"bound",
       "value",
       "bound",
       "",
       {{"relaxation", false, "lp", true},
        {"level", false, "1", true},
        {"literal", true, "false"},
        {"gap", true, "true"},
        method,
        {"accuracy"},
        without},
       check_bound_run},
      {"rank",
       "value",
       "guaranteed_level",
       "",
       {{"deleted", false, nullptr, true},
        {"trials", false, "0", true},
        {"assume_h_perfect", true, "false"},
        {"relaxation", false, "lasserre", true}},
       check_rank_run},
  };
  return tasks;
}

const SweepTask* find_task(const std::string& name) {
  const auto found = std::ranges::find(sweep_tasks(), name, &SweepTask::name);
  return found == sweep_tasks().end() ? nullptr : &*found;
}

const std::vector<OptionKey>& reading_keys() {
  static const std::vector<OptionKey> keys = {
      {"columns", false, nullptr, true},  {"header", true, nullptr, true},    {"delimiter", false, nullptr, true},
      {"format", false, "auto", true},    {"encoding", false, nullptr, true}, {"decimal", false, nullptr, true},
      {"skip_lines", false, "0", true},   {"two_sided", true, "false", true}, {"skip_incomplete", true, "false", true},
      {"round", false, nullptr, true},    {"missing", false, nullptr, true},  {"not_missing"},
      {"row_names", true, "false", true}, {"uncolored", true, "false", true}, {"per", false, nullptr, true},
      {"split", false, nullptr, true},    {"during", false, nullptr, true},   {"at_once", false, nullptr, true},
      {"color", false, nullptr, true},    {"weight", false, nullptr, true},   {"fixed", false, nullptr, true}};
  return keys;
}

ReadOptions reading_options(const SweepEntry& instance) {
  const Settings& settings = instance.settings;
  ReadOptions options;
  options.columns = list_setting(instance, "columns");
  options.uncolored = setting_or(settings, "uncolored") == "true";
  const std::size_t least = options.uncolored ? 2 : 3;
  if (settings.contains("columns") && options.columns.size() != least && options.columns.size() != least + 1) {
    instance.place->refuse("columns", options.uncolored ? R"(columns must be "U,V" or "U,V,WEIGHT")"
                                                        : R"(columns must be "U,V,COLOR" or "U,V,COLOR,WEIGHT")");
  }
  if (settings.contains("header")) options.header = settings.at("header") == "true";
  options.format = chosen_setting<InputFormat>(instance, "format", {input_formats.begin(), input_formats.end()});
  options.encoding = setting_or(settings, "encoding");
  options.skip_lines = whole_setting(instance, "skip_lines", 0, 0, max_edges);
  if (settings.contains("decimal")) {
    const std::string& mark = settings.at("decimal");
    if (mark != "point" && mark != "comma") instance.place->refuse("decimal", "decimal must be point or comma");
    options.decimal_mark = mark == "point" ? '.' : ',';
  }
  options.two_sided = setting_or(settings, "two_sided") == "true";
  options.skip_incomplete = setting_or(settings, "skip_incomplete") == "true";
  options.row_names = setting_or(settings, "row_names") == "true";
  options.missing = list_setting(instance, "missing");
  options.not_missing = list_setting(instance, "not_missing");
  if (settings.contains("round")) {
    options.round = parse_number<int>(settings.at("round"));
    if (!options.round || *options.round < -max_decimals || *options.round > max_decimals)
      instance.place->refuse("round", "round must be a whole number of decimals, such as 2");
  }
  if (settings.contains("delimiter")) {
    const std::string& text = settings.at("delimiter");
    if (text.size() != 1 && text != "tab" && text != "space")
      instance.place->refuse("delimiter", "delimiter must be one character, tab or space");
    options.delimiter = text.size() == 1 ? text[0] : text == "space" ? ' ' : '\t';
  }
  options.per = repeated_setting(settings, "per");
  options.split = repeated_setting(settings, "split");
  options.during = repeated_setting(settings, "during");
  options.at_once = repeated_setting(settings, "at_once");
  options.color = setting_or(settings, "color");
  options.weight = setting_or(settings, "weight");
  options.fixed = setting_or(settings, "fixed");
  at_key(instance, "", [&] { check_read_options(options); });
  return options;
}

Problem problem_setting(const SweepEntry& run) {
  Problem problem;
  const Budget of_colors = budget_setting(run, "color_budget");
  const Budget of_vertices = budget_setting(run, "vertex_budget");
  problem.color_min = of_colors.min;
  problem.color_budget = of_colors.max;
  problem.vertex_min = of_vertices.min;
  problem.vertex_budget = of_vertices.max;
  problem.max_size = setting_or(run.settings, "size") == "max";
  if (run.settings.contains("size") && !problem.max_size) problem.size = whole_setting(run, "size", 0, 0, UINT32_MAX);
  problem.perfect = setting_or(run.settings, "perfect") == "true";
  problem.minimize = setting_or(run.settings, "minimize") == "true";
  return problem;
}

Settings without_usual(Settings settings, const std::vector<OptionKey>& keys) {
  for (const OptionKey& option : keys)
    if (option.usual != nullptr && setting_or(settings, option.key) == option.usual) settings.erase(option.key);
  return settings;
}

std::vector<std::string> option_words(const Settings& settings, const std::vector<OptionKey>& keys) {
  const Settings given = without_usual(settings, keys);
  std::vector<std::string> words;
  for (const OptionKey& option : keys) {
    const auto found = given.find(option.key);
    if (found == given.end()) continue;
    std::string word = (option.is_switch && found->second == "false" ? "--no-" : "--") + option.key;
    std::ranges::replace(word, '_', '-');
    if (std::ranges::count(repeatable_keys, option.key) > 0) {
      for (const std::string& value : repeated_setting(given, option.key)) words.insert(words.end(), {word, value});
      continue;
    }
    words.push_back(word);
    if (!option.is_switch) words.push_back(found->second);
  }
  return words;
}

void check_keys(const SweepEntry& entry, std::vector<std::string> plain, const std::vector<OptionKey>& options) {
  for (const OptionKey& option : options) {
    plain.push_back(option.key);
    const std::string value = setting_or(entry.settings, option.key, "true");
    if (option.is_switch && value != "true" && value != "false")
      entry.place->refuse(option.key, option.key + " must be true or false");
  }
  for (const auto& [key, line] : entry.place->key_lines)
    if (std::ranges::find(plain, key) == plain.end())
      entry.place->refuse(key, fmt::format("unknown key '{}'; this table takes {}", key, fmt::join(plain, ", ")));
}

std::optional<double> real_setting(const SweepEntry& entry, const std::string& key) {
  return parse_double(setting_or(entry.settings, key));
}

std::uint64_t whole_setting(const SweepEntry& entry, const std::string& key, std::uint64_t fallback,
                            std::uint64_t least, std::uint64_t most) {
  const std::string text = setting_or(entry.settings, key, std::to_string(fallback));
  const auto number = parse_number<std::uint64_t>(text);
  if (!number || *number < least || *number > most)
    entry.place->refuse(key, fmt::format("{} must be a whole number from {} to {}, not '{}'", key, least, most, text));
  return *number;
}

GraphClass class_setting(const SweepEntry& run) {
  return chosen_setting<GraphClass>(run, "class", {graph_classes().begin(), graph_classes().end()});
}

std::string with_keys(const Diagnostic& message) {
  return message.text([](std::span<const Diagnostic::Setting> settings) {
    std::string keys;
    for (const Diagnostic::Setting& setting : settings) {
      const auto* choice = std::get_if<std::string>(&setting.value);
      keys += keys.empty() ? "" : ", ";
      keys += choice != nullptr ? setting.name + " = \"" + *choice + '"'
                                : Diagnostic(std::vector{setting}).text().substr(1);
    }
    return keys;
  });
}

}  // namespace rainbow::bench
