// Strict parsing of option values: all of the text must be used, so that "10m" is never taken for 10.
#include "cli/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "rainbow/instance.hpp"
#include "rainbow/text.hpp"

namespace rainbow::cli {

void Options::word(const std::string& names, const std::string& help, const std::vector<std::string>& words,
                   const std::function<void(std::size_t)>& set) {
  const std::string listed = fmt::format("{}", fmt::join(words, ", "));
  value(names, "NAME", fmt::format("{}: {}", help, listed), [words, listed, set](const std::string& text) {
    const auto found = std::find(words.begin(), words.end(), text);
    if (found == words.end()) throw Error(fmt::format("'{}' is not one of: {}", text, listed));
    set(static_cast<std::size_t>(found - words.begin()));
  });
}

void declare_without(Options& options, const std::vector<std::string>& techniques, std::vector<std::string>& target) {
  std::string help = "Switch techniques off, to measure them:";
  for (const std::string& technique : techniques) help += " " + technique;
  options.value("--without", "T1,T2", help, [&target](const std::string& text) { target = parse_list(text); });
}

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  const auto count = parse_number<std::uint64_t>(text);
  if (!count || *count < least || *count > most)
    throw Error(fmt::format("'{}' is not a whole number from {} to {}", text, least, most));
  return *count;
}

double parse_seconds(std::string_view text) {
  const double seconds = parse_double(text).value_or(-1);
  if (seconds < 0) throw Error(fmt::format("'{}' is not a number of seconds, such as 30 or 0.5", text));
  return seconds;
}

double parse_fraction(std::string_view text) {
  const double fraction = parse_double(text).value_or(-1);
  if (fraction < 0 || fraction > 1)
    throw Error(fmt::format("'{}' is not a fraction from 0 to 1, such as 0.01 for 1%", text));
  return fraction;
}

double parse_share(std::string_view text) {
  const bool percent = text.ends_with('%');
  const double number = parse_double(text.substr(0, text.size() - (percent ? 1 : 0))).value_or(-1);
  if (number < 0 || number >= (percent ? 1e6 : 1))
    throw Error(fmt::format("'{}' is neither a percentage, such as 5%, nor a fraction below 1, such as 0.05", text));
  return percent ? number / 100 : number;
}

}  // namespace rainbow::cli
