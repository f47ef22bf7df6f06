// An option that might settle a fault or a doubt. It is only shown once a trial has borne it out; see hint_trial.hpp.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "rainbow/io.hpp"

namespace rainbow {

struct Hint {
  Diagnostic text;                           // a clause that names the setting
  std::function<void(ReadOptions&)> follow;  // does what the text says
  bool last_resort = false;                  // shown only if no earlier hint is
};

using Hints = std::vector<Hint>;

// A warning about a reading that may not be the one that the user meant.
struct Doubt {
  std::string topic;  // a hint works if the reading that follows it has no doubt on this topic
  std::string text;
  Hints hints;
};

// The topic of the doubts on whether the weights were read.
inline constexpr const char* weights_topic = "weights";

// An edge that must be chosen, or must not.
struct FixedEdge {
  std::array<std::string, 3> labels;  // u, v and color
  std::uint64_t row;                  // among those that were not dropped
  std::uint64_t line;
  bool is_chosen;
};

// What a format's reader has to say.
struct Findings {
  ReadReport report;
  std::vector<Doubt> doubts;
  std::vector<FixedEdge> fixed_edges = {};
  WholeRows rows = {};  // if they are to be kept; without `of_edges`
};

// `condition` is a clause such as "if it is a header".
[[nodiscard]] Hint header_hint(const std::string& condition, bool header);
[[nodiscard]] Hint columns_hint(const std::string& condition, std::vector<std::string> columns);
[[nodiscard]] Hint uncolored_hint(const std::string& condition, std::vector<std::string> columns = {});
[[nodiscard]] Hint format_hint(const std::string& condition, InputFormat format);
[[nodiscard]] Hint missing_hint(const std::string& condition, const std::string& word);
[[nodiscard]] Hint skip_incomplete_hint(const char* rows);

}  // namespace rainbow
