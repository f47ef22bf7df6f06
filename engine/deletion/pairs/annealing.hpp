// Local search for vertex cover on a large graph, by annealing the stable set that the cover leaves.
//
// A random vertex joins the set if it drives out at most one member, and now and then if it drives out two. Every
// move is local, so a large graph improves everywhere at once, where CoverWalk mends one place at a time.
#pragma once

#include <optional>

#include "core/random.hpp"
#include "core/steps.hpp"
#include "deletion/cover/cover_step.hpp"
#include "deletion/pairs/pair_graph.hpp"

namespace rainbow {

class Annealing {
 public:
  Annealing(const SetSystem& pairs, const Context& context);

  // Spends the effort, and returns the cover that it then has, if that is of at most `size` vertices. May throw
  // Stopped.
  [[nodiscard]] std::optional<Cover> find(std::int64_t size, Work& effort);

 private:
  [[nodiscard]] Work sweep(double chance_of_loss);
  void flip(std::uint32_t vertex);

  PairGraph graph_;
  const Context& context_;
  Random random_{5};
  std::vector<std::uint8_t> stable_;
  std::vector<std::uint32_t> stable_neighbors_;
  std::int64_t cover_size_;
  std::uint64_t sweeps_ = 0;  // of this cooling
  std::uint64_t sweeps_to_cool_;
};

}  // namespace rainbow
