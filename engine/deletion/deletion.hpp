// What the solvers for κ share.
#pragma once

#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

#include "rainbow/instance.hpp"

namespace rainbow {

enum class Effort {
  quick,  // any good set, soon
  exact,
  plain,  // exact, by the paper's enumeration
};

// Switches for measuring what each technique is worth. None changes a value.
struct DeletionTechniques {
  bool seeding = true;
  bool local_search = true;
  bool reductions = true;
  bool lagrangian = true;
  bool bitset = true;
  bool class_bound = true;
  bool regrowth = true;
  bool groups = true;
  bool cores = true;
};

struct DeletionGoal {
  Effort effort = Effort::exact;
  DeletionTechniques techniques = {};
  std::optional<std::uint32_t> at_most = {};  // end once it is known whether this many colors are enough
  bool list_obstructions = false;
};

struct Deletion {
  std::vector<std::uint32_t> colors;  // ascending; always enough
  std::uint32_t lower_bound = 0;
  std::vector<std::vector<std::uint32_t>> obstructions = {};  // if the goal lists them
};

// The answer when a limit comes before any other.
[[nodiscard]] inline Deletion every_color(const Instance& instance) {
  Deletion deletion{std::vector<std::uint32_t>(instance.color_count()), 0};
  std::iota(deletion.colors.begin(), deletion.colors.end(), 0U);
  return deletion;
}

}  // namespace rainbow
