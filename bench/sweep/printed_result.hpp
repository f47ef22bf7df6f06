// The JSON that a run printed, apart from the items of its witness.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "bench/results/run_record.hpp"

namespace rainbow::bench {

struct PrintedResult {
  Settings fields;                             // top-level text and numbers, with every digit
  std::map<std::string, std::uint64_t> lists;  // the top-level keys that hold a list, with its objects and numbers
  std::string claim_hash;                      // of everything but `stats`
  std::map<std::string, std::uint64_t> counters;
  std::map<std::string, double> real_counters;
  std::map<std::string, double> phase_seconds;
  std::string_view json;  // within the text that was parsed
};

// The last JSON object with a `status`, or failing that the last of all. Log lines may come before and after it, and
// words before it on its first line. Throws Error if there is none.
[[nodiscard]] PrintedResult parse_printed_result(const std::string& text);

}  // namespace rainbow::bench
