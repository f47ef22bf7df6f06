// Named switches over the flags of a struct, so that a user can turn a technique off.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "rainbow/instance.hpp"

namespace rainbow {

template <class Flags>
struct Switch {
  const char* name;
  bool Flags::*flag;
};

template <class Flags>
[[nodiscard]] std::vector<std::string> switch_names(std::span<const Switch<Flags>> switches) {
  std::vector<std::string> names;
  for (const auto& entry : switches) names.emplace_back(entry.name);
  return names;
}

// Throws Error on a name that no switch has.
template <class Flags>
[[nodiscard]] Flags switched_off(std::span<const Switch<Flags>> switches, const std::vector<std::string>& names) {
  Flags flags;
  for (const std::string& name : names) {
    const auto entry = std::ranges::find_if(switches, [&](const auto& candidate) { return name == candidate.name; });
    if (entry == switches.end()) {
      std::string message = "there is no technique '" + name + "'; the techniques are:";
      for (const auto& known : switches) message.append(" ").append(known.name);
      throw Error(message);
    }
    flags.*entry->flag = false;
  }
  return flags;
}

}  // namespace rainbow
