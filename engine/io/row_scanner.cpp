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

bool is_empty_row(std::span<const Field> fields) {
  return std::ranges::all_of(
      fields, [](const Field& field) { return field.raw.find_first_not_of(" \t\x1A") == std::string_view::npos; });
}

bool is_comment_row(std::span<const Field> fields, std::size_t width) {
  const bool marked = fields[0].raw.starts_with('#') || fields[0].raw.starts_with('%');
  return marked && (is_empty_row(fields.subspan(1)) || (width > 0 && fields.size() < width));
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

// False, with nothing consumed, for a row that has a quote or a zero byte or is near the end of the text.
inline bool RowScanner::scan_simple_row([[maybe_unused]] std::size_t at) {
#ifdef __SSE2__
  constexpr std::size_t block_size = 32;
  const char* start = &text_[at];
  const bool runs = delimiter_ == ' ';
  const __m128i delimiter = _mm_set1_epi8(delimiter_);
  const __m128i other_delimiter = _mm_set1_epi8(other_delimiter_);
  std::size_t width = 0;
  bool has_blank = false;
  for (; at + block_size <= text_.size(); at += block_size) {
    const char* block = &text_[at];
    std::uint32_t delimiters = 0;
    std::uint32_t stops = 0;
    std::uint32_t blanks = 0;
    for (const unsigned half : {0U, 16U}) {
      const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block + half));
      const auto is = [bytes](char c) { return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(c)); };
      const auto bits = [half](__m128i found) { return static_cast<std::uint32_t>(_mm_movemask_epi8(found)) << half; };
      delimiters |= bits(_mm_cmpeq_epi8(bytes, delimiter) | _mm_cmpeq_epi8(bytes, other_delimiter));
      stops |= bits(is('\n') | is('\r') | is('"') | is('\0'));
      blanks |= bits(is(' ') | is('\t'));
    }
    const std::uint32_t in_row = stops ^ (stops - 1);  // up to and including the first stop
    const std::size_t stop = at + static_cast<std::size_t>(std::countr_zero(stops));
    if (stops != 0 && !is_break(text_[stop])) return false;
    has_blank = has_blank || (blanks & ~delimiters & in_row) != 0;

    if (fields_.size() < width + block_size) fields_.resize(width + block_size);
    Field* fields = fields_.data();
    for (std::uint32_t ends = (delimiters | stops) & in_row; ends != 0; ends &= ends - 1) {
      const char* end = block + std::countr_zero(ends);
      if (!runs || end != start) fields[width++] = {std::string_view(start, end)};
      start = end + 1;
    }
    if (stops == 0) continue;

    for (std::size_t i = 0; has_blank && i < width; ++i) {
      std::string_view& raw = fields[i].raw;
      while (!raw.empty() && is_blank(raw.front())) raw.remove_prefix(1);
      while (!raw.empty() && is_blank(raw.back())) raw.remove_suffix(1);
    }
    width_ = width;
    finish_line(stop);
    row_line_ = lines_;
    return true;
  }
#endif
  return false;
}

inline bool RowScanner::scan_row(std::size_t at) {
  width_ = 0;
  row_line_ = lines_ + 1;
  for (;;) {
    if (width_ == fields_.size()) fields_.emplace_back();
    Field& field = fields_[width_++] = Field{};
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
    } else if (is_comment(text_.substr(at))) {
      ++comments_;
      finish_line(std::min(text_.size(), text_.find_first_of("\r\n", at)));
    } else {
      row_start_ = position_;
      return scan_simple_row(at) || scan_row(at);
    }
  }
  return false;
}

std::string_view RowScanner::row_text() const {
  const std::string_view row = text_.substr(row_start_, position_ - row_start_);
  return row.substr(0, row.find_last_not_of("\r\n") + 1);
}

}  // namespace rainbow
