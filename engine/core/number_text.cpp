#include <cctype>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <map>
#include <string>

#include "rainbow/text.hpp"

namespace rainbow {

std::optional<double> parse_double(std::string_view text) {
  static const auto plain_locale = newlocale(LC_ALL_MASK, "C", nullptr);
  if (text.empty() || text.front() <= ' ' || text.front() == '+') return std::nullopt;
  const std::string terminated(text);
  char* end = nullptr;
  const double number = strtod_l(terminated.c_str(), &end, plain_locale);
  return end == terminated.c_str() + terminated.size() && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

std::uint64_t size_in_bytes(const std::string& text) {
  const std::map<std::string, double> units = {
      {"B", 1},        {"KB", 1e3},     {"MB", 1e6},   {"GB", 1e9},   {"TB", 1e12},  {"KIB", 0x1p10}, {"MIB", 0x1p20},
      {"GIB", 0x1p30}, {"TIB", 0x1p40}, {"K", 0x1p10}, {"M", 0x1p20}, {"G", 0x1p30}, {"T", 0x1p40}};
  char* rest = nullptr;
  const double number = std::strtod(text.c_str(), &rest);
  std::string unit;
  for (; *rest != '\0'; ++rest)
    if (*rest != ' ') unit += static_cast<char>(std::toupper(static_cast<unsigned char>(*rest)));
  const double bytes = units.contains(unit) ? number * units.at(unit) : 0;
  return bytes >= 1 && bytes < 0x1p62 ? static_cast<std::uint64_t>(bytes) : 0;
}

}  // namespace rainbow
