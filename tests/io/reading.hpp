// What the reader's tests share: a reading as plain text, and the message of a refusal.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/wording.hpp"
#include "rainbow/io.hpp"

namespace rainbow {

inline ReadOptions with_columns(std::vector<std::string> columns) {
  ReadOptions options;
  options.columns = std::move(columns);
  return options;
}

// The edges in order, each as "u|v|color|weight;", or else the error's message.
inline std::string reading(std::string_view text, const ReadOptions& options = {}) {
  try {
    const Instance instance = parse_instance(text, "f", options).instance;
    std::string edges;
    for (std::uint32_t e = 0; e < instance.edge_count(); ++e) {
      const Edge& edge = instance.edge(EdgeId{e});
      for (const auto label : {instance.label(edge.u), instance.label(edge.v), instance.label(edge.color)}) {
        edges.append(label).append("|");
      }
      edges += format_weight(instance.weight(EdgeId{e}), instance.decimals()) + ";";
    }
    return edges;
  } catch (const Error& error) {
    return cli::with_options(error.diagnostic());
  }
}

inline std::string warnings_of(std::string_view text, const ReadOptions& options = {}) {
  std::string all;
  for (const Diagnostic& warning : parse_instance(text, "f", options).report.diagnostics)
    all += cli::with_options(warning) + "\n";
  return all;
}

inline ::testing::AssertionResult has_words(const std::string& text, const std::string& words) {
  if (text.find(words) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "'" << words << "' is not in: " << text;
}

inline bool is_refusal(const std::string& message, int line, std::string_view words) {
  return message.starts_with("f, line " + std::to_string(line) + ": ") && message.find(words) != std::string::npos;
}

}  // namespace rainbow
