#include "io/table_preamble.hpp"

#include <algorithm>

#include "io/row_scanner.hpp"

namespace rainbow {
namespace {

void await_line(TextWindow& window) {
  while (window.text().empty() && !window.is_last()) window.extend();
}

std::optional<char> declared_delimiter(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || !(line.starts_with("sep=") || line.starts_with("SEP=") || line.starts_with("Sep=")))
    return std::nullopt;
  const std::string_view rest = line.substr(5);
  const bool alone = std::ranges::all_of(rest, [&](char c) { return c == line[4] || c == '"' || c == ' '; });
  return alone && line[4] != '"' ? std::optional(line[4]) : std::nullopt;
}

}  // namespace

std::string_view after_first_line(std::string_view text) {
  text.remove_prefix(first_line(text).size());
  return text.substr(std::min<std::size_t>(text.size(), text.starts_with("\r\n") ? 2 : 1));
}

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  while (!(line = without_leading_blanks(line)).empty()) {
    words.push_back(line.substr(0, line.find_first_of(" \t")));
    line.remove_prefix(words.back().size());
  }
  return words;
}

void consume_line(TextWindow& window) {
  await_line(window);
  window.consume(window.text().size() - after_first_line(window.text()).size(), 1);
  await_line(window);
}

Preamble skip_preamble(TextWindow& window, bool empty_rows) {
  Preamble preamble;
  for (await_line(window); !window.text().empty(); consume_line(window)) {
    const std::string_view line = first_line(window.text());
    if (line.find_first_not_of(empty_rows ? " \t,;|\"" : " ") == std::string_view::npos &&
        std::ranges::count(line, '"') % 2 == 0)
      continue;
    const std::size_t start = std::min(line.find_first_not_of(" \t"), line.size());
    if (const auto delimiter = declared_delimiter(line)) {
      preamble.delimiter = delimiter;
    } else if (is_comment(line.substr(start))) {
      ++preamble.comments;
      preamble.last_comment = line.substr(std::min(line.size(), line.find(' ', start)));
    } else {
      break;
    }
  }
  return preamble;
}

}  // namespace rainbow
