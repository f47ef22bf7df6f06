// The tasks that a sweep can run, and the keys of the sweep file that become options of `rainbow`.
#pragma once

#include <string>
#include <vector>

#include "bench/sweep/sweep_file.hpp"
#include "rainbow/io.hpp"

namespace rainbow::bench {

// A message of the engine, with its settings as a sweep file has them.
[[nodiscard]] std::string with_keys(const Diagnostic& message);

struct OptionKey {
  std::string key;               // `at_most` is passed as --at-most
  bool is_switch = false;        // true is passed as --key and false as --no-key
  const char* usual = nullptr;   // the value that means the same as leaving the key out
  bool changes_problem = false;  // runs that differ in it need not agree
};

struct SweepTask {
  std::string name;
  std::string value_key;  // these three name keys of the task's JSON
  std::string bound_key;
  std::string witness_key;  // empty if there is no witness; then values are not held against each other
  std::vector<OptionKey> keys;
  // Refuses a run of this build that the program would refuse on any instance.
  void (*check)(const SweepEntry& run, const std::string& directory);
};

[[nodiscard]] const std::vector<SweepTask>& sweep_tasks();
[[nodiscard]] const SweepTask* find_task(const std::string& name);
[[nodiscard]] const std::vector<OptionKey>& reading_keys();
[[nodiscard]] ReadOptions reading_options(const SweepEntry& instance);

[[nodiscard]] Settings without_usual(Settings settings, const std::vector<OptionKey>& keys);
[[nodiscard]] std::vector<std::string> option_words(const Settings& settings, const std::vector<OptionKey>& keys);

// Without the table of `budgets`, which needs the instance.
[[nodiscard]] Problem problem_setting(const SweepEntry& run);

// Nothing unless it is a finite number.
[[nodiscard]] std::optional<double> real_setting(const SweepEntry& entry, const std::string& key);

// These refuse the entry with its line.
void check_keys(const SweepEntry& entry, std::vector<std::string> plain, const std::vector<OptionKey>& options);
[[nodiscard]] std::uint64_t whole_setting(const SweepEntry& entry, const std::string& key, std::uint64_t fallback,
                                          std::uint64_t least, std::uint64_t most);
[[nodiscard]] GraphClass class_setting(const SweepEntry& run);

// Calls `action`, and gives an Error that it throws the line of `key`.
template <class Action>
auto at_key(const SweepEntry& entry, const std::string& key, const Action& action) {
  try {
    return action();
  } catch (const Error& error) {
    entry.place->refuse(key, with_keys(error.diagnostic()));
  }
}

}  // namespace rainbow::bench
