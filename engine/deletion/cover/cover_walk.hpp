// Local search for a small cover of a system, which may gain sets between calls.
//
// It swaps one element at a time, and each set that stays unhit gains weight, so the walk is pushed out of local
// optima. An element that left may come back only after one of its sets has changed (row weighting and configuration
// checking, as in NuMVC and the best heuristics for set cover).
#pragma once

#include "core/random.hpp"
#include "core/steps.hpp"
#include "deletion/cover/cover_step.hpp"
#include "deletion/cover/set_system.hpp"

namespace rainbow {

class CoverWalk {
 public:
  // Keeps both references.
  CoverWalk(const SetSystem& system, const Context& context);

  // Looks for a cover of at most `size` elements, spending from `effort`. May throw Stopped.
  bool find(std::uint32_t size, Work& effort);
  void move_to(const Cover& cover);

  // In no order.
  [[nodiscard]] const Cover& chosen() const { return chosen_; }

 private:
  struct Element {
    std::int64_t score = 0;  // the weight of the sets that adding it would hit, or that removing it would leave
    std::uint64_t changed = 0;
    std::uint32_t place = ~0U;  // in chosen_
    bool may_return = true;
  };
  struct Set {
    std::int64_t weight = 1;
    std::uint32_t hits = 0;
    std::uint32_t hitters = 0;  // their exclusive or
    std::uint32_t place = 0;    // in unhit_
  };

  void take_in_new_sets();
  void add(std::uint32_t element);
  void remove(std::uint32_t element);
  [[nodiscard]] std::uint32_t cheapest_chosen(std::uint32_t spared);
  [[nodiscard]] std::uint32_t best_of(std::uint32_t set) const;
  void weigh_unhit_sets();

  const SetSystem& system_;
  const Context& context_;
  Random random_{2};
  std::vector<Element> elements_;
  std::vector<Set> sets_;
  std::vector<std::vector<std::uint32_t>> sets_of_;
  Cover chosen_;
  std::vector<std::uint32_t> unhit_;
  std::uint32_t newest_ = ~0U;  // of the chosen, which the next swap spares
  std::uint64_t time_ = 0;
  Work spent_ = 0;
};

}  // namespace rainbow
