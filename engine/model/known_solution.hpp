// Finds the step that loses an optimum. In a build with assertions, a solution in Model::known is handed on to every
// submodel, and each bound, cut, fixing and presolve rule asserts that it keeps that solution, or one as good.
#pragma once

#include <vector>

#include "model/cuts.hpp"
#include "model/domain.hpp"

namespace rainbow {

// `no_solution` if none is known, or if what is left of it in a submodel is no solution of that.
[[nodiscard]] Weight known_weight(const Model& model);

[[nodiscard]] bool keeps_known_solution(const Model& model, const Cut& cut);
// Whether there is one that weighs `target` or more, and agrees with every fixed item.
[[nodiscard]] bool holds_known_solution(const Domain& domain, Weight target);

// Follows the known solution through presolve, whose rules may exchange it for another.
class KnownThroughPresolve {
 public:
  // Keeps the references. The weights are those that presolve changes, and the offset is what it has gained.
  KnownThroughPresolve(const Domain& domain, const Buffer<Weight>& weights, const Weight& offset);

  // A rule drops `dominated`, since any solution can have one of the better items in its place.
  void exchange(std::uint32_t dominated, std::span<const std::uint32_t> better);
  // A rule takes `item`, since any solution can have it in place of the last that it has of those ranked after
  // it, or else beside them.
  void prefer(std::uint32_t item, std::span<const std::uint32_t> ranked);
  // After any rule. Makes the solution agree with the items fixed since, by driving out the lightest items of full
  // rows. Says whether it is still a solution, and no lighter.
  [[nodiscard]] bool survives();

  [[nodiscard]] bool is_known() const { return !chosen_.empty(); }
  [[nodiscard]] bool has(std::uint32_t item) const { return chosen_[item]; }

 private:
  const Domain& domain_;
  const Buffer<Weight>& weights_;
  const Weight& offset_;
  Weight weight_;
  std::vector<bool> chosen_;
  std::size_t followed_ = 0;  // of the trail
};

}  // namespace rainbow
