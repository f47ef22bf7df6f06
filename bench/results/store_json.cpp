// Writes and reads flat JSON objects. The reader takes what the writer and SQLite's json_set() produce.
#include "bench/results/store_json.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "rainbow/text.hpp"

namespace rainbow::bench {
namespace {

void put_flat(std::string& text, const std::string& value) {
  constexpr std::string_view digits = "0123456789abcdef";
  text += '"';
  for (const char byte : value) {
    if (static_cast<unsigned char>(byte) < 0x20) {
      text.append("\\u00").append({digits[byte / 16], digits[byte % 16]});
    } else {
      if (byte == '"' || byte == '\\') text += '\\';
      text += byte;
    }
  }
  text += '"';
}

template <class Number>
void put_flat(std::string& text, Number value) {
  std::array<char, 32> digits{};
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
}

bool take_symbol(std::string_view& text, char symbol) {
  if (!text.starts_with(symbol)) return false;
  text.remove_prefix(1);
  return true;
}

bool take_escape(std::string_view& text, std::string& value) {
  if (take_symbol(text, 'u')) {
    unsigned code = 0;
    if (text.size() < 4 || std::from_chars(text.data(), text.data() + 4, code, 16).ptr != text.data() + 4) return false;
    value += static_cast<char>(code);
    text.remove_prefix(4);
    return code < 0x80;
  }
  constexpr std::string_view written = "\"\\/bfnrt";
  constexpr std::string_view meant = "\"\\/\b\f\n\r\t";
  if (text.empty() || written.find(text[0]) == std::string_view::npos) return false;
  value += meant[written.find(text[0])];
  text.remove_prefix(1);
  return true;
}

bool take_flat(std::string_view& text, std::string& value) {
  if (!take_symbol(text, '"')) return false;
  while (true) {
    std::size_t plain = 0;
    while (plain < text.size() && text[plain] != '"' && text[plain] != '\\') ++plain;
    value.append(text.data(), plain);
    text.remove_prefix(plain);
    if (take_symbol(text, '"')) return true;
    if (!take_symbol(text, '\\') || !take_escape(text, value)) return false;
  }
}

template <class Number>
bool take_flat(std::string_view& text, Number& value) {
  const std::string_view digits = text.substr(0, text.find_first_of(",}"));
  const std::optional<Number> number = parse_number<Number>(digits);
  text.remove_prefix(digits.size());
  value = number.value_or(0);
  return number.has_value();
}

}  // namespace

template <class Value>
std::string to_flat_json(const std::map<std::string, Value>& map) {
  std::string text = "{";
  for (const auto& [key, value] : map) {
    if (text.size() > 1) text += ',';
    put_flat(text, key);
    text += ':';
    put_flat(text, value);
  }
  return text + '}';
}

template <class Value>
bool from_flat_json(std::string_view text, std::map<std::string, Value>& map) {
  if (text == "{}") return true;
  if (!take_symbol(text, '{')) return false;
  do {
    std::string key;
    Value value{};
    if (!take_flat(text, key) || !take_symbol(text, ':') || !take_flat(text, value)) return false;
    map.emplace_hint(map.end(), std::move(key), std::move(value));
  } while (take_symbol(text, ','));
  return text == "}";
}

template std::string to_flat_json(const std::map<std::string, std::string>&);
template std::string to_flat_json(const std::map<std::string, std::uint64_t>&);
template std::string to_flat_json(const std::map<std::string, double>&);
template bool from_flat_json(std::string_view, std::map<std::string, std::string>&);
template bool from_flat_json(std::string_view, std::map<std::string, std::uint64_t>&);
template bool from_flat_json(std::string_view, std::map<std::string, double>&);

}  // namespace rainbow::bench
