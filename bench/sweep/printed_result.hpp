// The JSON that a run printed, apart from the items of its witness.
#pragma once

#include <set>
#include <string>

#include "bench/results/run_record.hpp"

namespace rainbow::bench {

struct PrintedResult {
  Settings fields;              // top-level text and numbers, with every digit
  std::set<std::string> lists;  // the top-level keys that hold a list
  std::string claim_hash;       // of everything but `stats`
  std::map<std::string, std::uint64_t> counters;
  std::map<std::string, double> phase_seconds;
};

// Throws Error unless `text` is one JSON object.
[[nodiscard]] PrintedResult parse_printed_result(const std::string& text);

}  // namespace rainbow::bench
