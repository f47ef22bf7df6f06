// How a message speaks of a setting, as in `"give " + setting("header", true)`. Each front end has its own words.
#pragma once

#include "rainbow/error.hpp"

namespace rainbow {

using Setting = Diagnostic::Setting;

[[nodiscard]] inline Diagnostic setting(const char* name, decltype(Setting::value) value = {}) {
  return Diagnostic(std::vector<Setting>{{name, std::move(value)}});
}

// Two that are to be given together.
[[nodiscard]] inline Diagnostic both_settings(Setting first, Setting second) {
  return Diagnostic(std::vector<Setting>{std::move(first), std::move(second)});
}

}  // namespace rainbow
