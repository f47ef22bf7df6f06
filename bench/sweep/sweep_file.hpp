// A sweep file, with its axes multiplied out. It knows the file's form, and nothing of what the keys mean.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "bench/results/run_record.hpp"

namespace rainbow::bench {

inline constexpr std::uint64_t max_sweep_runs = 1'000'000;

// A table `env` gives a setting for each of its variables, with this in front of the name.
inline constexpr std::string_view env_prefix = "env.";

// The keys of instances whose options may be repeated. Their values stand in one setting, with this between them.
inline constexpr std::array<std::string_view, 4> repeatable_keys = {"per", "split", "during", "at_once"};
inline constexpr char repeat_mark = ';';

// Where a table and its keys stand in the file.
struct TablePlace {
  std::string path;
  unsigned line = 0;
  std::map<std::string, unsigned> key_lines;

  // Throws Error with the line of `key`, or else of the first key that `cause` names, or else of the table.
  [[noreturn]] void refuse(const std::string& key, const std::string& cause) const;
};

// One combination of a table's values.
struct SweepEntry {
  Settings settings;
  std::vector<std::string> command;
  std::shared_ptr<const TablePlace> place;
};

struct SweepFile {
  std::string path;
  std::string directory;  // absolute
  std::string name;
  std::uint32_t repetitions = 1;
  double time_limit = 0;           // 0 is none
  std::uint64_t memory_limit = 0;  // likewise
  std::vector<SweepEntry> instances;
  std::vector<SweepEntry> runs;
};

// Throws Error with the line and cause.
[[nodiscard]] SweepFile read_sweep_file(const std::string& path);

}  // namespace rainbow::bench
