// Perfect graphs have no practical polynomial algorithm for stable sets, so each question goes to the general search.
#include "matching/branch/class_residuals.hpp"
#include "search/search.hpp"

namespace rainbow {
namespace {

class PerfectResidual final : public ResidualSolver {
 public:
  PerfectResidual(const ResidualPart& part, const Context& context)
      : packing_(part.packing), items_(part.items), context_(context) {}

  Weight solve(ResidualQuery& query, ItemList* matching) const override {
    ItemList allowed = items_;
    std::erase_if(allowed, [&](std::uint32_t item) { return !query.allows(packing_, item); });
    if (allowed.empty()) return 0;
    Search search(model_of(subpacking(packing_, allowed, context_)), {}, context_);
    const Weight optimum = search.optimum();
    if (matching != nullptr) std::ranges::copy(search.chosen_origins(), std::back_inserter(*matching));
    return optimum;
  }

 private:
  const Packing& packing_;
  ItemList items_;
  const Context& context_;
};

}  // namespace

std::unique_ptr<ResidualSolver> perfect_residual(const ResidualPart& part, const Context& context) {
  return std::make_unique<PerfectResidual>(part, context);
}

}  // namespace rainbow
