#include "core/number_text.hpp"

#include <clocale>
#include <cmath>
#include <cstdlib>
#include <string>

namespace rainbow {

std::optional<double> parse_double(std::string_view text) {
  static const auto plain_locale = newlocale(LC_ALL_MASK, "C", nullptr);
  if (text.empty() || text.front() <= ' ' || text.front() == '+') return std::nullopt;
  const std::string terminated(text);
  char* end = nullptr;
  const double number = strtod_l(terminated.c_str(), &end, plain_locale);
  return end == terminated.c_str() + terminated.size() && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

}  // namespace rainbow
