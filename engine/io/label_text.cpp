#include "io/label_text.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <new>

namespace rainbow {
namespace {

using namespace std::string_view_literals;

// Calls visit(code point) for each, and says whether the text is UTF-8.
template <class Visit>
bool for_each_code_point(std::string_view text, Visit visit) {
  while (!text.empty()) {
    utf8proc_int32_t point = 0;
    const auto length =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &point);
    if (length <= 0) return false;
    visit(point);
    text.remove_prefix(static_cast<std::size_t>(length));
  }
  return true;
}

// The common scripts' characters that normalization leaves alone and that combine with nothing before them.
bool is_surely_normal(utf8proc_int32_t point) {
  return point < 0x300 || (point >= 0x391 && point <= 0x482) || (point >= 0x3041 && point <= 0x3096) ||
         (point >= 0x30A1 && point <= 0x9FFF) || (point >= 0xAC00 && point <= 0xD7A3);
}

std::string from_windows_1252(std::string_view bytes) {
  // It differs from Latin-1 only in these 32. The five that it leaves undefined stay as they are.
  constexpr std::u16string_view from_0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(from_0x80.size() == 32);
  std::string text;
  for (const unsigned char byte : bytes) append_utf8(text, byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte);
  return text;
}

std::string composed(std::string_view text) {
  utf8proc_uint8_t* result = nullptr;
  const auto length = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &result,
                                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owned(result, std::free);
  if (length < 0) throw std::bad_alloc();
  return {reinterpret_cast<const char*>(result), static_cast<std::size_t>(length)};
}

std::string_view without_padding(std::string_view text) {
  // Blanks; no-break, narrow, ideographic and zero-width spaces; marks of direction and of byte order.
  constexpr std::array padding = {" "sv,      "\t"sv,     "\u00A0"sv, "\u202F"sv, "\u3000"sv,
                                  "\u200B"sv, "\u200E"sv, "\u200F"sv, "\uFEFF"sv};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view pad : padding) {
      if (text.starts_with(pad)) text.remove_prefix(pad.size());
      if (text.ends_with(pad)) text.remove_suffix(pad.size());
    }
  }
  return text;
}

}  // namespace

bool is_ascii(std::string_view text) {
  unsigned char all = 0;
  for (const char c : text) all |= static_cast<unsigned char>(c);
  return all < 0x80;
}

void append_utf8(std::string& text, char32_t code_point) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  text.append(bytes.begin(),
              bytes.begin() + utf8proc_encode_char(static_cast<utf8proc_int32_t>(code_point), bytes.data()));
}

std::string_view clean_text(std::string_view text, std::string& scratch, bool& not_utf8) {
  bool normal = true;
  if (!for_each_code_point(text, [&](utf8proc_int32_t point) { normal = normal && is_surely_normal(point); })) {
    not_utf8 = true;
    text = scratch = from_windows_1252(text);
  } else if (!normal) {
    text = scratch = composed(text);
  }
  return without_padding(text);
}

std::string clean_text(std::string_view text) {
  std::string scratch;
  bool not_utf8 = false;
  return std::string(clean_text(text, scratch, not_utf8));
}

std::string lower_case(std::string_view utf8) {
  std::string text;
  const bool valid = for_each_code_point(utf8, [&](utf8proc_int32_t point) {
    constexpr utf8proc_int32_t full_width = 0xFF01 - '!';
    if (point >= '!' + full_width && point <= '~' + full_width) point -= full_width;
    append_utf8(text, static_cast<char32_t>(utf8proc_tolower(point)));
  });
  return valid ? text : std::string(utf8);
}

}  // namespace rainbow
