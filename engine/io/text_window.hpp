// A window of whole lines that slides over an input, so that a file of any size takes a few megabytes.

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include "core/buffer.hpp"
#include "io/byte_source.hpp"

namespace rainbow {

class TextWindow {
 public:
  static constexpr std::size_t longest_row = std::size_t{16} << 20U;
  // Reads the input's first lines. Throws InputFault if they are not text.
  explicit TextWindow(std::unique_ptr<ByteSource> source);

  // Ends with a line break, unless is_last(). Valid until extend().
  [[nodiscard]] std::string_view text() const { return pending().substr(0, end_ - std::min(begin_, end_)); }
  // The same with the start of the next line, for formats that do not go by lines.
  [[nodiscard]] std::string_view pending() const { return {bytes_.data() + begin_, bytes_.size() - begin_}; }
  // Whether the input ends where text() does.
  [[nodiscard]] bool is_last() const { return last_; }
  // The number of the first line of text().
  [[nodiscard]] std::uint64_t line() const { return line_; }

  void consume(std::size_t bytes, std::uint64_t lines) {
    begin_ += bytes;
    line_ += lines;
  }
  // Reads up to about `bytes` more. What is left of the text must be one unfinished row.
  void extend(std::size_t bytes = first_read);

 private:
  static constexpr std::size_t first_read = std::size_t{128} << 10U;

  std::unique_ptr<ByteSource> source_;
  Buffer<char> bytes_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::uint64_t line_ = 1;
  bool last_ = false;
};

}  // namespace rainbow
