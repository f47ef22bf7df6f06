// Hitting set as core-guided MaxSAT (OLL, as in RC2), on a system that may gain sets between steps.
//
// The size of a cover is at least the bound plus the number of true cost literals, which at first are the elements. The
// SAT solver is asked to make them all false. If it cannot, it names a core of which one must be true: the bound rises
// by one, and the core gives way to a literal for "two of them are", then "three", and so on. Where the LP is nearly
// right but the cover is large, this settles in moments what a search tree cannot.
#pragma once

#include <optional>

#include "deletion/cores/totalizers.hpp"
#include "deletion/cover/cover_step.hpp"
#include "deletion/cover/set_system.hpp"

namespace rainbow {

class CoreSearch {
 public:
  // Keeps both references.
  CoreSearch(const SetSystem& system, const Context& context);

  // Goes on for about this much work, or until it has a smallest cover, which it returns. May throw Stopped.
  [[nodiscard]] std::optional<Cover> advance(Work& effort);
  [[nodiscard]] std::int64_t lower_bound() const { return lower_bound_; }

 private:
  // What a cost literal stands for, if it is the output of a totalizer.
  struct Count {
    Totalizers::Id totalizer = 0;
    std::size_t at_least = 0;
  };

  void charge_cliques();
  void take_in_new_sets();
  [[nodiscard]] std::vector<Literal> blamed_among(std::span<const Literal> literals) const;
  [[nodiscard]] std::vector<Literal> shrunk(std::vector<Literal> core);
  void charge(const std::vector<Literal>& core);
  void add_cost(Count count);
  [[nodiscard]] Cover cover() const;

  const SetSystem& system_;
  const Context& context_;
  SatSolver solver_;
  Totalizers totalizers_;
  std::uint32_t sets_taken_in_ = 0;
  std::int64_t lower_bound_ = 0;
  std::vector<Literal> costs_;
  std::vector<Count> postponed_;  // join the costs once those can all be false, since disjoint cores are the easiest
  std::vector<Count> counts_;     // by variable
};

}  // namespace rainbow
