// Chooses the item to branch on, from what fixing each item has cost the LP before.
#pragma once

#include <array>
#include <mutex>
#include <vector>

#include "lp/linear_program.hpp"

namespace rainbow {

// Shared by the threads of one search.
class Pseudocosts {
 public:
  explicit Pseudocosts(std::uint32_t items) : history_(items) {}

  // Fixing an item of value `value` lowered the objective by `loss`.
  void record(std::uint32_t item, bool in, double value, double loss);

  // One of `candidates`, which have the fractional `values`. With `trials`, those of little history are tried on the
  // program first. A loss of `gap` would close the node.
  [[nodiscard]] std::uint32_t choose(std::span<const std::uint32_t> candidates, std::span<const double> values,
                                     double gap, bool trials, LinearProgram& program);

 private:
  struct Mean {
    double total = 0;
    double count = 0;
  };
  using History = std::array<Mean, 2>;  // out, in

  [[nodiscard]] double estimate(std::uint32_t item, bool in, double value) const;

  std::mutex mutex_;
  std::vector<History> history_;
  History overall_;
};

}  // namespace rainbow
