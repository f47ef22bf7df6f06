#include "io/guess/hint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace rainbow {

std::string shell_word(const std::string& text) {
  if (text.find_first_of(" \t\"'\\#<>!?*$&;|()[]{}`~") == std::string::npos) return text;
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? R"('\'')" : std::string(1, c);
  return word + "'";
}

Hint header_hint(const std::string& condition, bool header) {
  return {condition + (header ? ", give --header" : ", give --no-header"),
          [header](ReadOptions& options) { options.header = header; }};
}

Hint columns_hint(const std::string& condition, std::vector<std::string> columns) {
  std::string text =
      fmt::format("{}, give --columns {}", condition, shell_word(fmt::format("{}", fmt::join(columns, ","))));
  return {std::move(text), [columns = std::move(columns)](ReadOptions& options) { options.columns = columns; }};
}

Hint uncolored_hint(const std::string& condition, std::vector<std::string> columns) {
  std::string text = condition + ", give --uncolored";
  if (!columns.empty()) text += " --columns " + shell_word(fmt::format("{}", fmt::join(columns, ",")));
  return {std::move(text), [columns = std::move(columns)](ReadOptions& options) {
            options.uncolored = true;
            options.columns = columns;
          }};
}

Hint format_hint(const std::string& condition, InputFormat format) {
  return {condition + ", give --format " + name(format), [format](ReadOptions& options) { options.format = format; }};
}

Hint skip_incomplete_hint(const char* rows) {
  return {fmt::format("--skip-incomplete drops such {}", rows),
          [](ReadOptions& options) { options.skip_incomplete = true; }};
}

}  // namespace rainbow
