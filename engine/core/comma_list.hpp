// A list in an option or a sweep file, such as a,b or "Lee, Jo",Ben.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rainbow {

// Splits at commas. An item in double quotes may hold commas, and "" for a quote. Empty text has no items.
// Throws Error if a quote is never closed.
[[nodiscard]] std::vector<std::string> parse_list(std::string_view text);

}  // namespace rainbow
