#include "io/row_scanner.hpp"

#include <algorithm>

#include "io/input_fault.hpp"

namespace rainbow {

std::string_view Field::unescape(std::string& scratch) const {
  scratch.clear();
  for (std::size_t i = 0; i < raw.size(); i += raw[i] == '"' ? 2 : 1) scratch += raw[i];
  return scratch;
}

bool is_comment(std::string_view line) {
  if (!line.starts_with('#') && !line.starts_with('%')) return false;
  const std::size_t after = line.find_first_not_of(line.front());
  return after == std::string_view::npos || line[after] == ' ' || line[after] == '\r' || line[after] == '\n';
}

inline std::size_t RowScanner::scan_plain(std::size_t at, Field& field) const {
  std::size_t stop = find_special(at);
  for (; peek(stop) == '"'; stop = find_special(stop + 1)) field.stray_quote = true;
  if (peek(stop) == '\0') throw InputFault(lines_ + 1, "there is a zero byte, so this is not UTF-8 text");
  std::size_t end = stop;
  while (end > at && is_blank(text_[end - 1])) --end;
  field.raw = {text_.data() + at, end - at};
  return stop;
}

// Returns npos if the field needs more text.
std::size_t RowScanner::scan_quoted(std::size_t at, Field& field) {
  const std::uint64_t first_line = lines_ + 1;
  std::size_t close = find_special(at + 1);
  for (;; close = find_special(close + 1)) {
    if (close >= text_.size()) {
      if (last_) throw InputFault(first_line, "a quote opens here and is never closed");
      return std::string_view::npos;
    }
    const char c = text_[close];
    if (c == '\0') throw InputFault(lines_ + 1, "there is a zero byte, so this is not UTF-8 text");
    if (c == '\n' || (c == '\r' && peek(close + 1) != '\n')) ++lines_;
    if (c != '"') continue;
    if (peek(close + 1) != '"') break;
    field.doubled_quote = true;
    ++close;
  }
  field.raw = {text_.data() + at + 1, close - at - 1};
  const std::size_t stop = delimiter_ == ' ' ? close + 1 : skip_blanks(close + 1);
  if (const char c = peek(stop); c != delimiter_ && c != other_delimiter_ && !is_break(c)) {
    throw InputFault(first_line, "text follows the closing quote of " + excerpt(field.raw) +
                                     "; close every quote, and write \"\" for one inside quotes");
  }
  return stop;
}

inline void RowScanner::finish_line(std::size_t at) {
  position_ = std::min(text_.size(), at + (peek(at) == '\r' && peek(at + 1) == '\n' ? 2 : 1));
  ++lines_;
}

inline bool RowScanner::scan_row(std::size_t at) {
  fields_.clear();
  row_line_ = lines_ + 1;
  for (;;) {
    Field& field = fields_.emplace_back();
    at = peek(at) == '"' ? scan_quoted(at, field) : scan_plain(at, field);
    if (at == std::string_view::npos) {
      lines_ = row_line_ - 1;
      return false;
    }
    if (is_break(peek(at))) break;
    at = skip_blanks(at + 1);
    if (delimiter_ == ' ' && is_break(peek(at))) break;
  }
  finish_line(at);
  return true;
}

bool RowScanner::next(std::size_t limit) {
  while (position_ < std::min(limit, text_.size())) {
    const std::size_t at = skip_blanks(position_);
    if (is_break(peek(at))) {
      finish_line(at);
    } else if (delimiter_ == ' ' && is_comment(text_.substr(at))) {
      ++comments_;
      finish_line(std::min(text_.size(), text_.find_first_of("\r\n", at)));
    } else {
      return scan_row(at);
    }
  }
  return false;
}

}  // namespace rainbow
