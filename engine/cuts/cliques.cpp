#include "cuts/cliques.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <tuple>
#include <utility>

#include "core/bits.hpp"

namespace rainbow {
namespace {

constexpr double least_value_in_a_clique = 0.01;
// Their conflicts are held as a matrix.
constexpr std::size_t most_fractional_items = 3000;
constexpr std::size_t items_in_a_batch = 64;
constexpr Work work_of_a_clique_entry = 2;

class CliqueFinder {
 public:
  explicit CliqueFinder(Separation& separation)
      : separation_(separation), model_(separation.model), row_bits_(model_.row_end), item_marks_(model_.size()) {}

  void run() {
    find_conflicts();
    std::set<std::pair<double, ItemList>, std::greater<>> violated;
    for (std::uint32_t first = 0; first < fractional_.size(); ++first) {
      ItemList clique = grow_from(first);
      double total = 0;
      for (const std::uint32_t item : clique) total += separation_.values[item];
      if (total > 1 + least_violation) violated.emplace(total, std::move(clique));
    }
    for (std::size_t kept = 0; const auto& [total, clique] : violated) {
      if (kept++ == separation_.wanted) break;
      separation_.context.check();
      separation_.found.push_back(lifted(clique));
    }
  }

 private:
  [[nodiscard]] bool is_single(std::uint32_t row) const { return model_.range(row).max == 1; }

  void find_conflicts() {
    const std::span<const double> values = separation_.values;
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      if (values[item] > least_value_in_a_clique && values[item] < 1 - least_value_in_a_clique)
        fractional_.push_back(item);
    }
    std::ranges::stable_sort(fractional_, std::greater(), [&](std::uint32_t item) { return values[item]; });
    fractional_.resize(std::min(fractional_.size(), most_fractional_items));
    std::vector<std::pair<std::uint32_t, std::uint32_t>> entries;  // a row, and a place among the fractional items
    for (std::uint32_t place = 0; place < fractional_.size(); ++place) {
      for (const std::uint32_t row : model_.rows(fractional_[place])) {
        if (is_single(row)) entries.emplace_back(row, place);
      }
    }
    std::ranges::sort(entries);
    conflicts_.assign(fractional_.size(), Bits<0>(fractional_.size()));
    for (std::size_t first = 0, end = 0; first < entries.size(); first = end) {
      Bits<0> members(fractional_.size());
      for (; end < entries.size() && entries[end].first == entries[first].first; ++end)
        members.insert(entries[end].second);
      for (const std::uint32_t place : members) conflicts_[place] |= members;
    }
    for (std::uint32_t place = 0; place < fractional_.size(); ++place) conflicts_[place].erase(place);
    separation_.work += static_cast<Work>(entries.size() * (60 + fractional_.size() / 128));
  }

  // Ascending.
  [[nodiscard]] ItemList grow_from(std::uint32_t first) const {
    ItemList clique = {fractional_[first]};
    for (Bits<0> candidates = conflicts_[first]; !candidates.empty(); candidates &= conflicts_[candidates.first()])
      clique.push_back(fractional_[candidates.first()]);
    std::ranges::sort(clique);
    return clique;
  }

  // Up to 64 items of the clique at a time have a bit each, which their rows hold.
  void add_to_batch(std::uint32_t item) {
    for (const std::uint32_t row : model_.rows(item))
      row_bits_[row] |= is_single(row) ? std::uint64_t{1} << batch_.size() : 0;
    batch_.push_back(item);
  }

  [[nodiscard]] bool conflicts_with_batch(std::uint32_t item) const {
    std::uint64_t bits = 0;
    for (const std::uint32_t row : model_.rows(item)) bits |= row_bits_[row];
    separation_.work += work_of_a_clique_entry * std::ssize(model_.rows(item));
    return std::popcount(bits) == std::ssize(batch_);
  }

  void end_batch(ItemList& candidates) {
    std::erase_if(candidates, [&](std::uint32_t item) { return !conflicts_with_batch(item); });
    for (const std::uint32_t item : std::exchange(batch_, {})) {
      for (const std::uint32_t row : model_.rows(item)) row_bits_[row] = 0;
    }
  }

  Cut lifted(ItemList clique) {
    ItemList candidates;
    ++mark_;
    for (const std::uint32_t item : clique) item_marks_[item] = mark_;
    for (const std::uint32_t row : model_.rows(clique[0])) {
      if (!is_single(row)) continue;
      for (const std::uint32_t item : separation_.rows[row]) {
        if (std::exchange(item_marks_[item], mark_) != mark_) candidates.push_back(item);
      }
    }
    const auto join = [&](std::uint32_t item) {
      add_to_batch(item);
      if (batch_.size() == items_in_a_batch) end_batch(candidates);
    };
    std::ranges::for_each(clique, join);
    end_batch(candidates);
    std::ranges::sort(candidates, {}, [&](std::uint32_t item) {
      return std::tuple(separation_.values[item], model_.rows(item).size(), item);
    });
    while (!candidates.empty()) {
      const std::uint32_t item = candidates.back();
      candidates.pop_back();
      if (conflicts_with_batch(item)) join(clique.emplace_back(item));
    }
    end_batch(candidates);
    std::ranges::sort(clique);
    Cut cut{.terms = {}, .limit = 1};
    for (const std::uint32_t item : clique) cut.terms.push_back({item, 1});
    return cut;
  }

  Separation& separation_;
  const Model& model_;
  ItemList fractional_;  // the greatest values first
  std::vector<Bits<0>> conflicts_;
  ItemList batch_;
  std::vector<std::uint64_t> row_bits_;
  std::vector<std::uint32_t> item_marks_;
  std::uint32_t mark_ = 0;
};

}  // namespace

void separate_cliques(Separation& separation) {
  // Among edges, a clique that is no row is a triangle, or little more, and a zero-half cut covers that.
  if (!separation.is_for_a_proof && separation.model.entry_count() > std::size_t{3} * separation.model.size())
    CliqueFinder(separation).run();
}

}  // namespace rainbow
