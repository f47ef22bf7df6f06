// The engine's messages, with its settings as the options of this program.
#pragma once

#include <map>
#include <string>

#include "rainbow/error.hpp"

namespace rainbow::cli {

// The text, in quotes if a shell needs them.
[[nodiscard]] inline std::string shell_word(const std::string& text) {
  if (text.find_first_of(" \t\"'\\#<>!?*$&;|()[]{}`~") == std::string::npos) return text;
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? R"('\'')" : std::string(1, c);
  return word + "'";
}

[[nodiscard]] inline std::string as_option(const Diagnostic::Setting& setting) {
  static const std::map<std::string, std::string> renamed = {
      {"graph_class", "class"}, {"decimal_mark", "decimal"}, {"list_obstructions", "obstructions"}};
  const auto other = renamed.find(setting.name);
  std::string name = other != renamed.end() ? other->second : setting.name;
  for (char& c : name) c = c == '_' ? '-' : c;

  if (const auto* on = std::get_if<bool>(&setting.value)) return (*on ? "--" : "--no-") + name;
  if (const auto* mark = std::get_if<char>(&setting.value)) {
    if (name == "decimal") return *mark == '.' ? "--decimal point" : "--decimal comma";
    return "--" + name + " " + (*mark == '\t' ? "tab" : *mark == ' ' ? "space" : shell_word({*mark}));
  }
  if (const auto* figure = std::get_if<Diagnostic::Setting::Figure>(&setting.value))
    return "--" + name + " " + figure->text;
  if (const auto* choice = std::get_if<std::string>(&setting.value)) return "--" + name + " " + *choice;
  if (const auto* list = std::get_if<std::vector<std::string>>(&setting.value)) {
    std::string joined;
    for (const std::string& item : *list) joined += (&item == list->data() ? "" : ",") + item;
    return "--" + name + " " + shell_word(joined);
  }
  return "--" + name;
}

[[nodiscard]] inline std::string with_options(const Diagnostic& message) {
  return message.text([](std::span<const Diagnostic::Setting> settings) {
    std::string options;
    for (const Diagnostic::Setting& setting : settings) options += (options.empty() ? "" : " ") + as_option(setting);
    return options;
  });
}

}  // namespace rainbow::cli
