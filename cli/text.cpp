// Escaping for JSON, terminals and CSV, and the wording of counts and times.
#include "cli/text.hpp"

#include <fmt/format.h>

namespace rainbow::cli {
namespace {

// The length of the UTF-8 character that starts `text`, or 0. Overlong forms and surrogates are not characters.
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  const unsigned least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const unsigned most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < least || byte(1) > most) return 0;
  for (std::size_t i = 2; i < length; ++i)
    if ((byte(i) & 0xC0) != 0x80) return 0;
  return length;
}

std::string escape_bytes(std::string_view bytes, bool controls) {
  std::string text;
  while (!bytes.empty()) {
    const auto lead = static_cast<unsigned char>(bytes[0]);
    const std::size_t length = character_length(bytes);
    const bool control = lead < 0x20 || lead == 0x7F || (lead == 0xC2 && length == 2 && (bytes[1] & 0x20) == 0);
    if (length == 0 || (controls && control)) {
      text += fmt::format("\\x{:02X}", lead);
      bytes.remove_prefix(1);
    } else {
      text += bytes.substr(0, length);
      bytes.remove_prefix(length);
    }
  }
  return text;
}

}  // namespace

std::string as_utf8(std::string_view bytes) { return escape_bytes(bytes, false); }

std::string printable(std::string_view bytes) { return escape_bytes(bytes, true); }

std::string csv_field(std::string_view bytes) {
  if (!bytes.empty() && bytes.find_first_of(",;|\"#% \t\r\n") == std::string_view::npos) return std::string(bytes);
  std::string field = "\"";
  for (const char c : bytes) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", count, noun) : fmt::format("{} {}", count, plural);
}

std::string format_seconds(double seconds) {
  return seconds < 1 ? fmt::format("{:.1f} ms", seconds * 1000) : fmt::format("{:.2f} s", seconds);
}

}  // namespace rainbow::cli
