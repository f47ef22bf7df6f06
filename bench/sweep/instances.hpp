// The instances of a sweep: the files that its globs match, and the recipes that it generates into a cache.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/sweep/files.hpp"
#include "bench/sweep/sweep_file.hpp"
#include "rainbow/generate.hpp"
#include "rainbow/io.hpp"

namespace rainbow::bench {

struct SweepInstance {
  SweepEntry entry;
  std::string name;
  Identity identity;
  std::optional<Recipe> recipe;
  std::string cache_name;
  ReadOptions reading;
  bool is_table = false;  // of choices

  // These are complete after prepare_instance().
  WatchedFile file;
  KnownAnswers known;
  std::uint64_t edges = 0;
  double rounding_error = 0;    // of a matching's weight
  bool rounded_to_fit = false;  // and not because that was asked for
  bool minimizes = false;       // It is a model that says so.
};

// Checks every table of instances, and generates nothing.
[[nodiscard]] std::vector<SweepInstance> list_instances(const SweepFile& file);

// Generates the instance unless `cache` has it, and reads it once, perhaps as costs. Several processes may share a
// cache.
void prepare_instance(SweepInstance& instance, const std::string& cache, bool costs, const Limits& limits);

}  // namespace rainbow::bench
