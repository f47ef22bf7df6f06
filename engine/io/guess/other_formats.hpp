// Formats of graphs that are not read, and that would pass for a table with a title or with odd columns.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rainbow {

// What the text is and what to do about it, judging by its first line that is no comment.
[[nodiscard]] std::optional<std::string> other_format_advice(std::string_view text);

}  // namespace rainbow
