// One spelling for each label, however the file was saved.
//
// A label is UTF-8 in normal form C, without blanks or invisible marks at its ends. Bytes that are not UTF-8 are taken
// as Windows-1252, which keeps different labels different even if the guess is wrong.
#pragma once

#include <string>
#include <string_view>

#include "core/settings.hpp"
#include "rainbow/text.hpp"

namespace rainbow {

[[nodiscard]] bool is_ascii(std::string_view text);

// The result may live in `scratch`, and so may `text`. Sets `not_utf8` if the guess was needed.
[[nodiscard]] std::string_view clean_text(std::string_view text, std::string& scratch, bool& not_utf8);
[[nodiscard]] std::string clean_text(std::string_view text);

// Also turns the full-width forms of ASCII into ASCII.
[[nodiscard]] std::string lower_case(std::string_view utf8);
void append_utf8(std::string& text, char32_t code_point);

[[nodiscard]] inline Diagnostic not_utf8_warning() {
  return "the text is not UTF-8, and was read as Windows-1252; if the labels look wrong, name the encoding with " +
         setting("encoding");
}

}  // namespace rainbow
