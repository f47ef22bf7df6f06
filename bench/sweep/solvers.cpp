// Checks runs, finds their programs, and fills in placeholders.
#include "bench/sweep/solvers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <set>
#include <sstream>

#include "rainbow/generate.hpp"
#include "rainbow/text.hpp"

namespace rainbow::bench {
namespace {

bool command_uses(const SweepEntry& run, const std::string& key) {
  return std::ranges::any_of(run.command,
                             [&](const std::string& word) { return word.find('{' + key + '}') != std::string::npos; });
}

std::string find_executable(const std::string& word, const std::filesystem::path& directory) {
  const char* search = std::getenv("PATH");
  std::istringstream folders(word.find('/') == std::string::npos && search != nullptr ? std::string(search) + ":."
                                                                                      : ".");
  for (std::string folder; std::getline(folders, folder, ':');) {
    const std::filesystem::path path = directory / folder / word;
    if (access(path.c_str(), X_OK) == 0 && std::filesystem::is_regular_file(path)) return path;
  }
  throw Error(fmt::format("there is no program '{}' that can be run", word));
}

std::shared_ptr<SweepProgram> find_program(const std::vector<std::string>& words,
                                           const std::filesystem::path& directory) {
  const std::set<std::string> scripts = {".py", ".sh", ".jl", ".R", ".pl", ".rb", ".js", ".jar"};
  auto program = std::make_shared<SweepProgram>();
  program->build = program->files.emplace_back(find_executable(words[0], directory)).hash();
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::filesystem::path path = directory / words[i];
    if (scripts.contains(path.extension()) && access(path.c_str(), R_OK) == 0)
      program->build = hash_of_text(program->build + program->files.emplace_back(path).hash()).substr(0, 16);
  }
  return program;
}

void take_problem(SweepSolver& solver, const SweepFile& file) {
  solver.problem = problem_setting(solver.entry);
  Settings& settings = solver.record.run_settings;
  if (!settings.contains("budgets")) return;
  solver.budgets_path = std::filesystem::path(file.directory) / settings["budgets"];
  settings["budgets_hash"] = at_key(solver.entry, "budgets", [&] { return hash_of_file(solver.budgets_path); });
}

SweepSolver checked_solver(const SweepEntry& run, const SweepFile& file) {
  SweepSolver solver;
  solver.entry = run;
  solver.task = find_task(setting_or(run.settings, "task"));
  if (solver.task == nullptr) {
    std::vector<std::string> names;
    for (const SweepTask& task : sweep_tasks()) names.push_back(task.name);
    run.place->refuse("task", fmt::format("a run needs a task, one of {}", fmt::join(names, ", ")));
  }
  std::vector<std::string> keys = {"name",         "task",        "group",
                                   "threads",      "repetitions", "time_limit",
                                   "memory_limit", "env",         solver.is_rainbow() ? "program" : "command"};
  for (const auto& [key, value] : run.settings)
    if (command_uses(run, key)) keys.push_back(key);
  // Not one of the task's keys, since a command may have its own by this name.
  const bool may_prove = solver.is_rainbow() && solver.task->name == "solve";
  std::vector<OptionKey> options = solver.task->keys;
  if (may_prove) options.push_back({"proof", true, "false"});
  check_keys(run, keys, options);
  solver.writes_proof = may_prove && setting_or(run.settings, "proof") == "true";

  RunRecord& record = solver.record;
  record.sweep = file.name;
  record.task = solver.task->name;
  record.threads = static_cast<unsigned>(whole_setting(run, "threads", 1, 1, max_threads));
  record.time_limit = file.time_limit;
  if (run.settings.contains("time_limit")) {
    record.time_limit = real_setting(run, "time_limit").value_or(0);
    if (record.time_limit <= 0) run.place->refuse("time_limit", "time_limit must be a positive number of seconds");
  }
  record.solver = setting_or(run.settings, "name", solver.is_rainbow() ? "rainbow" : run.command[0]);
  Settings& settings = record.run_settings = run.settings;
  for (const char* key : {"name", "task", "threads", "time_limit"}) settings.erase(key);
  solver.repetitions = file.repetitions;
  // A command may have keys of its own by these names.
  if (!command_uses(run, "repetitions") && settings.erase("repetitions") > 0)
    solver.repetitions = static_cast<std::uint32_t>(whole_setting(run, "repetitions", 1, 1, max_sweep_runs));
  record.memory_limit = file.memory_limit;
  if (!command_uses(run, "memory_limit") && settings.erase("memory_limit") > 0) {
    record.memory_limit = size_in_bytes(run.settings.at("memory_limit"));
    if (record.memory_limit == 0)
      run.place->refuse("memory_limit", R"(memory_limit must be a size such as "4GiB" or "500MB")");
  }
  if (settings.contains("env") && !command_uses(run, "env"))
    run.place->refuse("env", R"(env must be a table, such as { OMP_NUM_THREADS = "{threads}" })");
  if (solver.is_rainbow()) {
    record.method = setting_or(settings, "method", "auto");
    settings.erase("method");
  } else {
    settings["command"] = fmt::format("{}", fmt::join(run.command, " "));
  }
  solver.graph_class = class_setting(run);
  if (settings.contains("at_most")) solver.at_most = whole_setting(run, "at_most", 0, 0, UINT32_MAX);
  if (solver.task->name == "solve" && settings.contains("gap")) {
    solver.gap = real_setting(run, "gap").value_or(-1);
    if (solver.gap < 0 || solver.gap > 1) run.place->refuse("gap", "gap must be a fraction from 0 to 1");
  }
  if (solver.task->name == "solve" || (solver.task->name == "count" && solver.is_rainbow())) take_problem(solver, file);
  if (settings.contains("forbid")) {
    if (settings.contains("class")) run.place->refuse("forbid", "class and forbid both name the class; give one");
    const std::string path = std::filesystem::path(file.directory) / settings["forbid"];
    solver.forbidden = at_key(run, "forbid", [&] { return read_graph6(path); });
    if (solver.forbidden.empty()) run.place->refuse("forbid", "there is no graph to forbid in " + path);
    settings["forbid_hash"] = hash_of_file(path);
  }
  // Another build may have other methods and techniques.
  if (solver.is_rainbow() && !settings.contains("program")) solver.task->check(run, file.directory);
  solver.identity = {without_usual(settings, options),
                     fmt::format("{} {} {} {} {} {}", record.task, record.method, record.threads, record.time_limit,
                                 record.memory_limit, record.solver)};
  return solver;
}

std::string planted_colors(const SweepSolver& solver, const SweepInstance& instance) {
  if (instance.edges != 0 && instance.known.kappa.empty())
    solver.entry.place->refuse("deleted", fmt::format("{} has no planted deletion set", instance.name));
  return fmt::format("{}", fmt::join(instance.known.deleted, ","));
}

Settings run_values(const SweepSolver& solver, const SweepInstance& instance) {
  Settings values = solver.entry.settings;
  if (setting_or(values, "deleted") == "planted") values["deleted"] = planted_colors(solver, instance);
  values["threads"] = std::to_string(solver.record.threads);
  values["time_limit"] = fmt::format("{}", solver.record.time_limit > 0 ? solver.record.time_limit : 1e9);
  return values;
}

Settings placeholder_values(const SweepSolver& solver, const SweepInstance& instance) {
  Settings values = run_values(solver, instance);
  values["instance"] = instance.file.path();
  values.insert(instance.entry.settings.begin(), instance.entry.settings.end());
  values.emplace("seed", "1");
  for (const auto* keys : {&reading_keys(), &solver.task->keys})
    for (const OptionKey& option : *keys) values.emplace(option.key, option.usual != nullptr ? option.usual : "");
  return values;
}

// {key} is a placeholder and {{key}} is the text {key}. Other braces stand for themselves.
std::string fill_placeholders(const std::string& word, const char* key_in_file, const Settings& values,
                              const SweepSolver& solver, const SweepInstance& instance) {
  std::string filled;
  for (std::size_t at = 0; at < word.size(); ++at) {
    const std::size_t end =
        word[at] == '{' ? word.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789", at + 1) : std::string::npos;
    if (end == std::string::npos || word[end] != '}' || word[at + 1] <= '9' || end == at + 1) {
      filled += word[at];
      continue;
    }
    const std::string key = word.substr(at + 1, end - at - 1);
    if (at > 0 && word[at - 1] == '{' && word[end + 1] == '}') {
      filled += key;
    } else if (values.contains(key)) {
      filled += values.at(key);
    } else {
      solver.entry.place->refuse(key_in_file, fmt::format("{{{}}} has no value for {}", key, instance.name));
    }
    at = end;
  }
  return filled;
}

}  // namespace

bool SweepSolver::is_told_time_limit() const { return is_rainbow() || command_uses(entry, "time_limit"); }

bool counts_a_table(const SweepSolver& solver, const SweepInstance& instance) {
  return instance.is_table && solver.task->name == "count";
}

std::vector<SweepSolver> list_solvers(const SweepFile& file, const std::string& self) {
  std::map<std::vector<std::string>, std::shared_ptr<SweepProgram>> programs;
  std::vector<SweepSolver> all;
  for (const SweepEntry& run : file.runs) {
    SweepSolver& solver = all.emplace_back(checked_solver(run, file));
    const auto words = solver.is_rainbow() ? std::vector{setting_or(run.settings, "program", self)} : run.command;
    auto& program = programs[words];
    if (!program)
      program =
          at_key(run, solver.is_rainbow() ? "program" : "command", [&] { return find_program(words, file.directory); });
    solver.program = program;
    solver.record.build = program->build;
  }
  return all;
}

std::vector<std::string> command_line(const SweepSolver& solver, const SweepInstance& instance) {
  const RunRecord& record = solver.record;
  std::vector<std::string> words = {solver.program->files[0].path()};
  if (!solver.is_rainbow()) {
    const Settings values = placeholder_values(solver, instance);
    for (std::size_t i = 1; i < solver.entry.command.size(); ++i)
      words.push_back(fill_placeholders(solver.entry.command[i], "command", values, solver, instance));
    return words;
  }
  const Settings values = run_values(solver, instance);
  words.insert(words.end(), {record.task, instance.file.path(), "--json", "--threads", values.at("threads")});
  if (record.time_limit > 0) words.insert(words.end(), {"--time-limit", values.at("time_limit")});
  // Left to itself in a scheduler's control group, it would stop short of what the other solvers get.
  if (record.memory_limit > 0) words.insert(words.end(), {"--memory-limit", fmt::format("{}B", record.memory_limit)});
  for (const auto& more :
       {option_words(instance.entry.settings, reading_keys()), option_words(values, solver.task->keys)})
    words.insert(words.end(), more.begin(), more.end());
  if (counts_a_table(solver, instance) && setting_or(values, "size") == "max")
    words.insert(words.end(), {"--size", "max"});
  return words;
}

std::vector<std::string> variables_of(const SweepSolver& solver, const SweepInstance& instance) {
  std::vector<std::string> variables;
  for (const auto& [key, value] : solver.entry.settings) {
    if (!key.starts_with(env_prefix)) continue;
    variables.push_back(key.substr(env_prefix.size()) + '=' +
                        fill_placeholders(value, "env", placeholder_values(solver, instance), solver, instance));
  }
  return variables;
}

}  // namespace rainbow::bench
