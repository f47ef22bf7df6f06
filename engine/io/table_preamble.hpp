// What may stand above a table and is surely no part of it: blank lines, empty rows, comments and a `sep=` line.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "io/text_window.hpp"
#include "rainbow/text.hpp"

namespace rainbow {

// So many lines of a title may stand between that and a header.
inline constexpr std::size_t most_title_lines = 12;

struct Preamble {
  std::uint64_t comments = 0;
  std::string last_comment;       // without its marker
  std::optional<char> delimiter;  // from a line such as "sep=;"
};

// Moves the window past it. Rows of nothing but delimiters go too if `empty_rows`.
[[nodiscard]] Preamble skip_preamble(TextWindow& window, bool empty_rows = true);

[[nodiscard]] inline std::string_view without_leading_blanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
}
[[nodiscard]] std::vector<std::string_view> words_of(std::string_view line);
// Then reads on until the window has a line again, or the input ends.
void consume_line(TextWindow& window);

}  // namespace rainbow
