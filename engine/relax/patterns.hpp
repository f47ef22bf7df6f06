// A model seen as small blocks that a few *linking* rows tie together, with every choice within each block listed.
//
// That is the shape of a matching with budgets, once a small gap has fixed most items. Only those choices, or
// *patterns*, are listed that lose no more than that gap.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "relax/dual_bound.hpp"
#include "relax/simplex/dual_simplex.hpp"

namespace rainbow {

// What a solution loses to a bound, and how much it may. See DualBound::slack().
struct Losses {
  std::vector<double> reduced_costs;  // by item
  std::vector<double> duals;          // by row
  double most;
};

struct Patterns {
  using Mask = std::uint64_t;  // of a block's items
  struct Block {
    ItemList items;
    Mask usual;  // The pattern that loses least. Each other is a column, which holds its difference from this.
    Weight usual_weight;
    std::uint32_t first_column;
    std::uint32_t end_column;
  };
  struct Column {
    Mask mask;
    Weight gain;
  };

  std::vector<Block> blocks;
  std::vector<Column> columns;
  // The linking rows, less what the usual patterns put in them. Behind them the LP has a row for each block.
  std::vector<std::pair<double, double>> limits;
  LpColumns lp;
  bool is_infeasible = false;  // Some block has no pattern.
};

// Nothing if that takes too many linking rows or patterns. Adds to the work.
[[nodiscard]] std::optional<Patterns> patterns_of(const Model& model, const RowIndex& rows, const Losses& losses,
                                                  const Context& context, Work& work);

}  // namespace rainbow
