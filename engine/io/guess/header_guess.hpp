// What a table's first row says about itself: the roles that its names stand for, and whether it reads as a header.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/guess/column_choice.hpp"

namespace rainbow {

// In lower case, and with only its letters, digits and non-ASCII bytes: "Node_1" gives "node1".
[[nodiscard]] std::string folded_name(std::string_view name);

// 0 for a usual name of u, 1 of v, 2 of the color and 3 of the weight.
[[nodiscard]] std::optional<std::size_t> role_of_name(std::string_view name);

// Such as "color", "Team 1", "home_team" or "person_a".
[[nodiscard]] bool is_column_word(std::string_view name);

// Such as "predicate", which names the middle of a triple.
[[nodiscard]] bool is_relation_name(std::string_view name);

enum class HeaderGuess : std::uint8_t {
  data,      // nothing sets the first row apart
  doubtful,  // its values alone never return
  counting,  // it is 0, 1, 2, ... above other numbers, which may be an edge or the names that pandas gives
  numbered,  // it has the names that a tool gives to columns without any, such as V1, V2, V3
  header,    // it has words that name columns, or words above a column of numbers
};

[[nodiscard]] HeaderGuess guess_header(const std::vector<SampleRow>& rows);

}  // namespace rainbow
