#include "rainbow/text.hpp"

#include <fmt/format.h>

#include "rainbow/instance.hpp"

namespace rainbow {

std::vector<std::string> parse_list(std::string_view text) {
  if (text.empty()) return {};
  std::vector<std::string> items(1);
  bool in_quotes = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"' && in_quotes && text.substr(i + 1).starts_with('"')) {
      items.back() += text[++i];
    } else if (text[i] == '"' && (in_quotes || items.back().empty())) {
      in_quotes = !in_quotes;
    } else if (text[i] == ',' && !in_quotes) {
      items.emplace_back();
    } else {
      items.back() += text[i];
    }
  }
  if (in_quotes) throw Error(fmt::format("a quote is never closed in '{}'", text));
  return items;
}

}  // namespace rainbow
