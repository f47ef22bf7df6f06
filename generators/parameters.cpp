#include "generators/parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "rainbow/text.hpp"

namespace rainbow {

void Parameters::refuse(const std::string& cause) const {
  throw Error(fmt::format("family {}: {}", recipe_.family, cause));
}

std::optional<std::string> Parameters::text(const std::string& name) const {
  const auto found = recipe_.parameters.find(name);
  return found == recipe_.parameters.end() ? std::nullopt : std::optional(found->second);
}

std::uint32_t Parameters::count(const std::string& name, std::uint64_t least,
                                std::optional<std::uint64_t> fallback) const {
  const auto given = text(name);
  if (!given && !fallback) refuse(fmt::format("'{}' is required", name));
  if (!given) return static_cast<std::uint32_t>(std::clamp<std::uint64_t>(*fallback, least, max_edges));
  const auto value = parse_number<std::uint64_t>(*given);
  if (!value || *value < least || *value > max_edges) {
    refuse(fmt::format("'{}' must be a whole number from {} to {}, not '{}'", name, least, max_edges, *given));
  }
  return static_cast<std::uint32_t>(*value);
}

double Parameters::real(const std::string& name, double least, double most, double fallback) const {
  const auto given = text(name);
  if (!given) return fallback;
  const std::optional<double> value = parse_double(*given);
  if (!value || *value < least || *value > most) {
    refuse(fmt::format("'{}' must be a number from {} to {}, not '{}'", name, least, most, *given));
  }
  return *value;
}

std::string Parameters::word(const std::string& name, const std::vector<std::string>& words) const {
  std::string given = text(name).value_or(words[0]);
  if (std::ranges::find(words, given) == words.end())
    refuse(fmt::format("'{}' must be one of {}, not '{}'", name, fmt::join(words, ", "), given));
  return given;
}

void Parameters::limit_edges(std::initializer_list<std::uint64_t> factors) const {
  double edges = 1;
  for (const std::uint64_t factor : factors) edges *= static_cast<double>(factor);
  if (edges > max_edges) refuse(fmt::format("that makes {:.0f} edges, and the limit is {}", edges, max_edges));
}

}  // namespace rainbow
