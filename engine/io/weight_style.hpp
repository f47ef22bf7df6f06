// Weights as people write them: with a decimal point or a decimal comma, and perhaps with their digits in groups.
//
// Most weights show which mark is the decimal one, but 1,234 and 1.234 do not. Each is read as a decimal, and the file
// is refused afterwards unless its other weights or its delimiter bear that out.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "io/weight_text.hpp"

namespace rainbow {

class WeightStyle {
 public:
  // `decimal_mark` is '.' or ',' if the user has said which.
  WeightStyle() = default;
  explicit WeightStyle(std::optional<char> decimal_mark) : given_(decimal_mark) {}

  // Throws Error.
  [[nodiscard]] Decimal parse(std::string_view text, std::uint64_t line);
  // Takes in what a later part of the file, whose lines count from `lines_before`, has seen.
  void append(const WeightStyle& later, std::uint64_t lines_before);
  // Throws InputFault if the weights contradict each other or leave a doubt.
  void check(char delimiter) const;

 private:
  struct Example {
    std::uint64_t line = 0;  // 0 if there is none
    std::string text;
  };
  enum Kind : std::uint8_t { point, comma, doubtful_point, doubtful_comma, kinds };

  void note(char mark, bool doubtful, std::string_view text, std::uint64_t line);

  std::optional<char> given_;
  std::array<Example, kinds> first_;
};

}  // namespace rainbow
