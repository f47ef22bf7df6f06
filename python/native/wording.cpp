#include "python/native/wording.hpp"

namespace rainbow::python {
namespace {

std::string string_literal(const std::string& text) {
  std::string literal = "'";
  for (const char c : text) {
    if (c == '\'' || c == '\\' || c == '\t') literal += '\\';
    literal += c == '\t' ? 't' : c;
  }
  return literal + "'";
}

struct AsArgument {
  std::string operator()(std::monostate /*nothing*/) const { return ""; }
  std::string operator()(bool on) const { return on ? "=True" : "=False"; }
  std::string operator()(char mark) const { return "=" + string_literal({mark}); }
  std::string operator()(const Diagnostic::Setting::Figure& figure) const { return "=" + figure.text; }
  std::string operator()(const std::string& choice) const { return "=" + string_literal(choice); }
  std::string operator()(const std::vector<std::string>& list) const {
    std::string items;
    for (const std::string& item : list) items += (items.empty() ? "" : ", ") + string_literal(item);
    return "=[" + items + "]";
  }
};

}  // namespace

std::string with_keywords(const Diagnostic& message) {
  return message.text([](std::span<const Diagnostic::Setting> settings) {
    std::string arguments;
    for (const auto& [name, value] : settings) {
      arguments += arguments.empty() ? "" : ", ";
      arguments += (name == "decimal_mark" ? "decimal" : name) + std::visit(AsArgument(), value);
    }
    return arguments;
  });
}

}  // namespace rainbow::python
