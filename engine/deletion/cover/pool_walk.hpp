// Local search for a small set that hits the pool, which may grow between calls.
//
// It swaps one color at a time, and each set that stays unhit gains weight, so the walk is pushed out of local optima
// (row weighting, as in the best heuristics for set cover).
#pragma once

#include "core/budget.hpp"
#include "core/random.hpp"
#include "deletion/obstructions/obstruction_pool.hpp"

namespace rainbow {

class PoolWalk {
 public:
  PoolWalk(const ObstructionPool& pool, const Budget& budget);

  // Looks for at most `size` colors that hit the pool, spending from `effort`, which counts the sets that it touches.
  // May throw Stopped.
  bool find(std::uint32_t size, std::int64_t& effort);
  void move_to(std::span<const std::uint8_t> chosen);

  // A flag for each color.
  [[nodiscard]] std::vector<std::uint8_t> chosen() const;

 private:
  struct Color {
    std::int64_t score = 0;  // the weight of the sets that adding it would hit, or that removing it would leave
    std::uint64_t changed = 0;
    std::uint32_t place = ~0U;  // in chosen_
  };
  struct Set {
    std::int64_t weight = 1;
    std::uint32_t hits = 0;
    std::uint32_t hitters = 0;  // their exclusive or
    std::uint32_t place = 0;    // in unhit_
  };

  void take_in_new_sets();
  void add(std::uint32_t color);
  void remove(std::uint32_t color);
  [[nodiscard]] std::uint32_t cheapest_chosen(std::uint32_t spared);
  [[nodiscard]] std::uint32_t best_of(std::uint32_t set, std::uint32_t spared) const;

  const ObstructionPool& pool_;
  const Budget& budget_;
  Random random_{2};
  std::vector<Color> colors_;
  std::vector<Set> sets_;
  std::vector<std::uint32_t> chosen_;
  std::vector<std::uint32_t> unhit_;
  std::uint64_t time_ = 0;
  std::int64_t spent_ = 0;
};

}  // namespace rainbow
