// Sizes of memory as people write them.
#pragma once

#include <cctype>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>

namespace rainbow::bench {

// Of text such as "4GiB", "500 MB" or "2g", where a letter alone is a power of 1024; or 0 if it is no size.
[[nodiscard]] inline std::uint64_t size_in_bytes(const std::string& text) {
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

}  // namespace rainbow::bench
