#include "io/guess/hint.hpp"

#include "core/settings.hpp"

namespace rainbow {

Hint header_hint(const std::string& condition, bool header) {
  return {condition + ", give " + setting("header", header),
          [header](ReadOptions& options) { options.header = header; }};
}

Hint columns_hint(const std::string& condition, std::vector<std::string> columns) {
  Diagnostic text = condition + ", give " + setting("columns", columns);
  return {std::move(text), [columns = std::move(columns)](ReadOptions& options) { options.columns = columns; }};
}

Hint uncolored_hint(const std::string& condition, std::vector<std::string> columns) {
  Diagnostic text =
      condition + ", give " +
      (columns.empty() ? setting("uncolored", true) : both_settings({"uncolored", true}, {"columns", columns}));
  return {std::move(text), [columns = std::move(columns)](ReadOptions& options) {
            options.uncolored = true;
            options.columns = columns;
          }};
}

Hint format_hint(const std::string& condition, InputFormat format) {
  return {condition + ", give " + setting("format", name(format)),
          [format](ReadOptions& options) { options.format = format; }};
}

Hint missing_hint(const std::string& condition, const std::string& word) {
  return {condition + ", give " + setting("missing", std::vector{word}),
          [word](ReadOptions& options) { options.missing.push_back(word); }};
}

Hint skip_incomplete_hint(const char* rows) {
  return {setting("skip_incomplete", true) + " drops such " + rows,
          [](ReadOptions& options) { options.skip_incomplete = true; }};
}

}  // namespace rainbow
