// Finds labels that are probably meant to be one: those that differ only in letter case or blanks, or that spell one
// number, time or date in two ways. They stay different labels, and the user gets a warning.
//
// Each label has a plainest spelling. Most labels are their own, and a file that has only those costs one quick pass.
#pragma once

#include <string>
#include <vector>

#include "core/context.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

[[nodiscard]] std::vector<std::string> lookalike_warnings(const Instance& instance, const Context& context);

// The label's plainest spelling. A date such as 01/02/2024 has two more, as the two days that it may mean.
struct Spellings {
  std::string plainest;
  std::vector<std::string> readings;
};

// False, leaving `spellings` unspecified, if the label is its own plainest spelling and has no other reading.
[[nodiscard]] bool respell(std::string_view label, Spellings& spellings);

}  // namespace rainbow
