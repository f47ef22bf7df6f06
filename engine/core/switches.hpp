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
  bool Flags::*flag;  // null for a technique that is gone, whose name is still accepted
};

template <class Flags>
[[nodiscard]] std::vector<std::string> switch_names(std::span<const Switch<Flags>> switches) {
  std::vector<std::string> names;
  for (const auto& entry : switches) {
    if (entry.flag != nullptr) names.emplace_back(entry.name);
  }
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
      for (const std::string& known : switch_names(switches)) message.append(" ").append(known);
      throw Error(message);
    }
    if (entry->flag != nullptr) flags.*entry->flag = false;
  }
  return flags;
}

}  // namespace rainbow
