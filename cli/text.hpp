// Labels and numbers as text. A label may hold any bytes, and each kind of output has its own way to carry them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace rainbow::cli {

// Valid UTF-8: each byte that breaks the encoding becomes the four characters \xHH.
[[nodiscard]] std::string as_utf8(std::string_view bytes);
// The same, and control characters too, so that the text is one line and cannot steer a terminal.
[[nodiscard]] std::string printable(std::string_view bytes);
// In quotes wherever a reader might otherwise change it.
[[nodiscard]] std::string csv_field(std::string_view bytes);

// "1 edge", "2 edges". The plural is the noun and an s, unless given.
[[nodiscard]] std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural = {});
[[nodiscard]] std::string format_seconds(double seconds);

}  // namespace rainbow::cli
