// Splits delimited text into rows of fields, with the quotes of RFC 4180.
//
// Lines end in LF, CRLF or CR. Blank lines are skipped, and so are blanks around a field. The usual row, without
// quotes, is split by bit masks of 32 bytes at a time, with no branch that depends on a label's length.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace rainbow {

struct Field {
  std::string_view raw;        // without the enclosing quotes
  bool doubled_quote = false;  // a quoted field holds ""
  bool stray_quote = false;    // an unquoted field holds "

  // The value, which may live in `scratch`.
  [[nodiscard]] std::string_view value(std::string& scratch) const { return doubled_quote ? unescape(scratch) : raw; }
  [[nodiscard]] std::string_view unescape(std::string& scratch) const;
};

class RowScanner {
 public:
  // A space as the delimiter stands for any run of blanks. `is_last` says that no text will follow.
  RowScanner(std::string_view text, char delimiter, bool is_last)
      : text_(text), delimiter_(delimiter), other_delimiter_(delimiter == ' ' ? '\t' : delimiter), last_(is_last) {}

  // Scans the next row that starts before `limit`. False if there is none, or if it needs more text.
  // Throws InputFault, with lines counted from the start of the text.
  bool next(std::size_t limit = std::string_view::npos);

  [[nodiscard]] std::span<const Field> fields() const { return {fields_.data(), width_}; }
  [[nodiscard]] std::uint64_t row_line() const { return row_line_; }
  // As the text has it, without its line break.
  [[nodiscard]] std::string_view row_text() const;
  // The bytes and line breaks that have been scanned.
  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] std::uint64_t lines() const { return lines_; }
  [[nodiscard]] std::uint64_t comments() const { return comments_; }

 private:
  // The end of the text reads as a line break.
  [[nodiscard]] char peek(std::size_t at) const { return at < text_.size() ? text_[at] : '\n'; }
  [[nodiscard]] static bool is_break(char c) { return c == '\n' || c == '\r'; }
  [[nodiscard]] bool is_blank(char c) const { return c == ' ' || (c == '\t' && delimiter_ != '\t'); }
  [[nodiscard]] std::size_t skip_blanks(std::size_t at) const {
    while (is_blank(peek(at))) ++at;
    return at;
  }

  // The next delimiter, line break, quote or zero byte.
  [[nodiscard]] std::size_t find_special(std::size_t at) const {
#ifdef __SSE2__
    for (; at + 16 <= text_.size(); at += 16) {
      const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(&text_[at]));
      const auto is = [bytes](char c) { return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(c)); };
      const auto found = static_cast<unsigned>(
          _mm_movemask_epi8(is(delimiter_) | is(other_delimiter_) | is('\n') | is('\r') | is('"') | is('\0')));
      if (found != 0) return at + static_cast<std::size_t>(std::countr_zero(found));
    }
#endif
    for (;; ++at) {
      const char c = peek(at);
      if (c == delimiter_ || c == other_delimiter_ || is_break(c) || c == '"' || c == '\0') return at;
    }
  }

  std::size_t scan_plain(std::size_t at, Field& field) const;
  std::size_t scan_quoted(std::size_t at, Field& field);
  bool scan_simple_row(std::size_t at);
  bool scan_row(std::size_t at);
  void finish_line(std::size_t at);

  std::string_view text_;
  char delimiter_;
  char other_delimiter_;
  bool last_;
  std::vector<Field> fields_;  // the row's, and room for more
  std::size_t width_ = 0;
  std::size_t row_start_ = 0;
  std::size_t position_ = 0;
  std::uint64_t lines_ = 0;
  std::uint64_t row_line_ = 0;
  std::uint64_t comments_ = 0;
};

// Whether a line opens with a run of # or % that a space or nothing follows.
[[nodiscard]] bool is_comment(std::string_view line);

// Whether every cell is empty. The mark that DOS puts at the end of a file counts as nothing.
[[nodiscard]] bool is_empty_row(std::span<const Field> fields);
// Whether a row of a table of `width` cells is a comment: it opens with # or %, and has too few cells or
// no other value. A full row that opens with a label such as #ff0000 is data.
[[nodiscard]] bool is_comment_row(std::span<const Field> fields, std::size_t width);

}  // namespace rainbow
