// Combining the results of shards, tasks or machines in one database.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "bench/results/run_record.hpp"

namespace rainbow::bench {

struct MergeInput {
  std::string path;
  std::vector<RunRecord> runs;
};

struct MergeResult {
  std::size_t added = 0;
  std::size_t skipped = 0;                 // their cell, repetition and build were there already
  std::vector<std::string> mixed_builds;   // a line for each solver whose builds this merge mixed
  std::vector<std::string> disagreements;  // a line for each cell with two proved answers
};

// "yes", "no" or the optimum without trailing zeros; empty if the run proved nothing.
[[nodiscard]] std::string proved_answer_text(const RunRecord& run);

// Adds all new runs or none. Throws Error, before adding any, if that would mix builds without `mix_builds`.
MergeResult merge_runs(const std::string& output, std::vector<MergeInput> inputs, bool mix_builds);

}  // namespace rainbow::bench
