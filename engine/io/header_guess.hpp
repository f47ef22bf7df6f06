// What a table's first row says about itself: the roles that its names stand for, and whether it reads as a header.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/column_choice.hpp"

namespace rainbow {

// In lower case, and with only its letters, digits and non-ASCII bytes: "Node_1" gives "node1".
[[nodiscard]] std::string folded_name(std::string_view name);

// 0 for a usual name of u, 1 of v, 2 of the color and 3 of the weight.
[[nodiscard]] std::optional<std::size_t> role_of_name(std::string_view name);

enum class HeaderGuess : std::uint8_t {
  data,      // nothing sets the first row apart
  doubtful,  // its values alone never return
  header,    // it has words that name columns, or words above a column of numbers
};

[[nodiscard]] HeaderGuess guess_header(const std::vector<SampleRow>& rows);

}  // namespace rainbow
