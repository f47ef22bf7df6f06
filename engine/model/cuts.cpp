#include "model/cuts.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "model/known_solution.hpp"

namespace rainbow {

void CutPool::renew(const Model& model, std::vector<Cut> fresh, std::vector<double>& duals) {
  ++renumberings_;
  assert(std::ranges::all_of(fresh, [&](const Cut& cut) { return keeps_known_solution(model, cut); }));
  std::size_t kept = 0;
  for (std::size_t number = 0; number < cuts_.size(); ++number) {
    if (duals[model.row_end + number] == 0) continue;
    duals[model.row_end + kept] = duals[model.row_end + number];
    std::swap(cuts_[kept++], cuts_[number]);
  }
  cuts_.resize(kept);
  duals.resize(model.row_end + kept);
  std::ranges::move(fresh, std::back_inserter(cuts_));
  duals.resize(model.row_end + cuts_.size());

  start_.assign(cuts_.empty() ? 2 : model.size() + 2, 0);
  for (const Cut& cut : cuts_) {
    for (const Cut::Term& term : cut.terms) ++start_[term.item + 2];
  }
  std::partial_sum(start_.begin(), start_.end(), start_.begin());
  entries_.resize(start_.back());
  for (std::uint32_t number = 0; number < size(); ++number) {
    for (const auto [item, coefficient] : cuts_[number].terms)
      entries_[start_[item + 1]++] = {model.row_end + number, coefficient};
  }
}

}  // namespace rainbow
