// What the solvers for κ share.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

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
};

struct DeletionGoal {
  Effort effort = Effort::exact;
  DeletionTechniques techniques;
  std::optional<std::uint32_t> at_most;  // end once it is known whether this many colors are enough
  std::function<void(std::uint32_t size, std::uint32_t lower_bound)> report;  // may be empty
  bool list_obstructions = false;
};

struct Deletion {
  std::vector<std::uint32_t> colors;  // ascending; always enough
  std::uint32_t lower_bound = 0;
  std::vector<std::vector<std::uint32_t>> obstructions = {};  // if the goal lists them
};

}  // namespace rainbow
