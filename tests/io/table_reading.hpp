// What the tests of tables of choices share: a table as plain text.
#pragma once

#include <algorithm>
#include <map>

#include "tests/io/reading.hpp"

namespace rainbow {

// The limits in alphabetical order, each as "kind label range: positions;", with the positions from 1.
inline std::string limits_text(const Instance& table, const Problem& problem = {}) {
  std::vector<std::vector<std::uint32_t>> positions(table.limit_count());
  for (std::uint32_t row = 0; row < table.edge_count(); ++row) {
    for (const LimitId limit : table.limits_of(EdgeId{row}))
      positions[index(limit)].push_back(table.position(EdgeId{row}) + 1);
  }
  std::vector<std::string> lines;
  for (std::uint32_t id = 0; id < table.limit_count(); ++id) {
    const TableLimit limit = table.limit(LimitId{id});
    std::string line = limit.kind + ' ' + limit.label + ' ' + to_text(problem.range(table, LimitId{id})) + ':';
    std::ranges::sort(positions[id]);
    for (const std::uint32_t position : positions[id]) line += ' ' + std::to_string(position);
    lines.push_back(line + ';');
  }
  std::ranges::sort(lines);
  std::string text;
  for (const std::string& line : lines) text += line;
  return text;
}

// Or else the error's message.
inline std::string limits_read(std::string_view text, const ReadOptions& options) {
  try {
    return limits_text(parse_instance(text, "f", options).instance);
  } catch (const Error& error) {
    return cli::with_options(error.diagnostic());
  }
}

// The sense, and each row's weight in the order of the file, with ! after one that must be chosen and x after one that
// must not.
inline std::string objective_read(std::string_view text, const ReadOptions& options) {
  const ReadResult read = parse_instance(text, "f", options);
  std::map<std::uint32_t, std::string> weights;
  for (std::uint32_t row = 0; row < read.instance.edge_count(); ++row) {
    const auto fixed = read.report.problem.fixed.find(EdgeId{row});
    weights[read.instance.position(EdgeId{row})] =
        format_weight(read.instance.weight(EdgeId{row}), read.instance.decimals()) +
        (fixed == read.report.problem.fixed.end() ? ""
         : fixed->second                          ? "!"
                                                  : "x");
  }
  std::string objective = read.report.problem.minimize ? "min" : "max";
  for (const auto& [position, weight] : weights) objective += ' ' + weight;
  return objective;
}

inline ::testing::AssertionResult refuses_at(const std::string& message, int line, std::string_view words) {
  if (is_refusal(message, line, words)) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "expected line " << line << " and '" << words << "', but got: " << message;
}

}  // namespace rainbow
