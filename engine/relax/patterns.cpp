#include "relax/patterns.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/disjoint_sets.hpp"

namespace rainbow {
namespace {

using Mask = Patterns::Mask;

constexpr std::size_t greatest_block = 64;
constexpr std::size_t least_block = 16;
constexpr std::size_t most_patterns_in_a_block = 1000;
constexpr std::size_t most_patterns_an_item = 12;
constexpr std::uint64_t most_steps_in_a_block = 100'000;
constexpr std::size_t most_linking_rows = 300;
// Linking rows are at most this share of all.
constexpr double greatest_linking_share = 0.3;
// A longer row would tie together what has little else in common.
constexpr std::size_t longest_row_in_a_block = 16;
constexpr Work work_of_a_step = 30;
// Losses are added up as doubles, so they may be this much too high.
constexpr double loss_error = 1 + 1e-9;

class PatternLister {
 public:
  PatternLister(const Model& model, const RowIndex& rows, const Losses& losses,
                const std::vector<std::uint32_t>& link_numbers)
      : model_(model), losses_(losses), link_numbers_(link_numbers), loads_(model.row_end), open_(model.row_end) {
    for (std::uint32_t row = 1; row < model.row_end; ++row) open_[row] = static_cast<std::int32_t>(rows[row].size());
  }

  // With their losses. Nothing if they are too many.
  std::optional<std::vector<std::pair<double, Mask>>> list(const ItemList& items, Work& work) {
    items_ = items;
    found_.clear();
    steps_ = 0;
    extend(0, 0, 0);
    work += work_of_a_step * static_cast<Work>(steps_);
    return has_given_up() ? std::nullopt : std::optional(found_);
  }

 private:
  [[nodiscard]] bool has_given_up() const {
    return steps_ > most_steps_in_a_block || found_.size() > most_patterns_in_a_block;
  }

  // What the row is sure to lose by now. Infinite if it cannot be met.
  [[nodiscard]] double loss_of(std::uint32_t row) const {
    const auto [min, max] = model_.range(row);
    const std::int32_t most = loads_[row] + open_[row];
    if (loads_[row] > max || most < min) return HUGE_VAL;
    const double dual = losses_.duals[row];
    return dual > 0 ? dual * std::max(max - most, 0) : -dual * std::max(loads_[row] - min, 0);
  }

  // Its depth is that of a block.
  void extend(std::size_t at, Mask mask, double loss) {
    if (++steps_; has_given_up() || loss > losses_.most * loss_error) return;
    if (at == items_.size()) return void(found_.emplace_back(loss, mask));
    const std::uint32_t item = items_[at];
    for (const std::int32_t taken : {0, 1}) {
      double more = std::max((taken == 1 ? -1 : 1) * losses_.reduced_costs[item], 0.0);
      for (const std::uint32_t row : model_.rows(item)) {
        if (link_numbers_[row] != none) continue;
        const double before = loss_of(row);
        --open_[row];
        loads_[row] += taken;
        more += before == HUGE_VAL ? before : loss_of(row) - before;
      }
      extend(at + 1, mask | Mask(taken) << at, loss + more);
      for (const std::uint32_t row : model_.rows(item)) {
        if (link_numbers_[row] != none) continue;
        ++open_[row];
        loads_[row] -= taken;
      }
    }
  }

  const Model& model_;
  const Losses& losses_;
  const std::vector<std::uint32_t>& link_numbers_;
  std::vector<std::int32_t> loads_;
  std::vector<std::int32_t> open_;
  std::span<const std::uint32_t> items_;
  std::vector<std::pair<double, Mask>> found_;
  std::uint64_t steps_ = 0;
};

// By row, its number among the linking rows, or `none`. The shortest rows join their items first.
std::vector<std::uint32_t> choose_linking_rows(const Model& model, const RowIndex& rows, std::size_t most_items,
                                               Patterns& patterns) {
  std::vector<std::uint32_t> order(model.row_end - 1);
  std::iota(order.begin(), order.end(), 1U);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t row) { return rows[row].size(); });
  DisjointSets sets(model.size());
  std::vector<std::size_t> sizes(model.size(), 1);
  std::vector<std::uint32_t> numbers(model.row_end, none);
  ItemList joined;
  for (const std::uint32_t row : order) {
    joined.clear();
    std::size_t size = 0;
    for (const std::uint32_t item : rows[row]) {
      if (size > most_items || std::ranges::find(joined, sets.find(item)) != joined.end()) continue;
      joined.push_back(sets.find(item));
      size += sizes[joined.back()];
    }
    if (joined.empty() || size > most_items || (joined.size() > 1 && rows[row].size() > longest_row_in_a_block)) {
      numbers[row] = static_cast<std::uint32_t>(patterns.limits.size());
      const auto [min, max] = model.range(row);
      patterns.limits.emplace_back(min > 0 ? min : -HUGE_VAL, max == Range::unlimited ? HUGE_VAL : max);
      continue;
    }
    for (const std::uint32_t set : joined) sets.join(set, joined[0]);
    sizes[sets.find(joined[0])] = size;
  }
  return numbers;
}

// Each in breadth-first order, so that its rows are complete early.
std::vector<ItemList> blocks_between(const Model& model, const RowIndex& rows,
                                     const std::vector<std::uint32_t>& link_numbers) {
  std::vector<ItemList> blocks;
  std::vector<bool> is_placed(model.size());
  for (std::uint32_t first = 0; first < model.size(); ++first) {
    if (is_placed[first]) continue;
    is_placed[first] = true;
    ItemList& block = blocks.emplace_back(1, first);
    for (std::size_t at = 0; at < block.size(); ++at) {
      for (const std::uint32_t row : model.rows(block[at])) {
        for (const std::uint32_t item : rows[row].first(link_numbers[row] == none ? rows[row].size() : 0)) {
          if (!is_placed[item]) block.push_back(item);
          is_placed[item] = true;
        }
      }
    }
  }
  return blocks;
}

void add_block(const Model& model, const std::vector<std::uint32_t>& link_numbers, const ItemList& items,
               std::span<const std::pair<double, Mask>> found, Patterns& patterns) {
  const Mask usual = std::ranges::min(found).second;
  std::vector<std::pair<std::uint32_t, std::int32_t>> entries;
  // Fills the entries, and returns the difference in weight.
  const auto compare = [&](Mask mask, Mask with) {
    Weight gain = 0;
    entries.clear();
    for (Mask differing = mask ^ with; differing != 0; differing &= differing - 1) {
      const int at = std::countr_zero(differing);
      const std::int32_t sign = (mask >> at & 1U) != 0 ? 1 : -1;
      gain += sign * model.weight(items[at]);
      for (const std::uint32_t row : model.rows(items[at])) {
        if (link_numbers[row] == none) continue;
        const auto entry = std::ranges::find(entries, link_numbers[row], [](const auto& own) { return own.first; });
        (entry != entries.end() ? *entry : entries.emplace_back(link_numbers[row], 0)).second += sign;
      }
    }
    return gain;
  };
  Patterns::Block block{items, usual, compare(usual, 0), patterns.lp.size(), 0};
  for (const auto& [link, load] : entries) {
    patterns.limits[link].first -= load;
    patterns.limits[link].second -= load;
  }
  for (const auto& [loss, mask] : found) {
    if (mask == usual) continue;
    patterns.columns.push_back({mask, compare(mask, usual)});
    for (const auto& [link, change] : entries) {
      if (change != 0) patterns.lp.enter(link, change);
    }
    if (found.size() > 2)
      patterns.lp.enter(static_cast<std::uint32_t>(patterns.limits.size() + patterns.blocks.size()), 1);
    patterns.lp.end_column(static_cast<double>(patterns.columns.back().gain));
  }
  block.end_column = patterns.lp.size();
  patterns.blocks.push_back(std::move(block));
}

}  // namespace

std::optional<Patterns> patterns_of(const Model& model, const RowIndex& rows, const Losses& losses,
                                    const Context& context, Work& work) {
  for (std::size_t most_items = greatest_block; most_items >= least_block; most_items = most_items * 3 / 4) {
    Patterns patterns;
    const std::vector<std::uint32_t> link_numbers = choose_linking_rows(model, rows, most_items, patterns);
    work += work_of_a_step * static_cast<Work>(model.entry_count());
    if (patterns.limits.size() > most_linking_rows ||
        static_cast<double>(patterns.limits.size()) > greatest_linking_share * model.row_end)
      break;
    PatternLister lister(model, rows, losses, link_numbers);
    const auto add = [&](const ItemList& items) {
      context.check();
      const auto found = lister.list(items, work);
      if (found)
        found->empty() ? void(patterns.is_infeasible = true) : add_block(model, link_numbers, items, *found, patterns);
      return found && patterns.columns.size() <= most_patterns_an_item * model.size();
    };
    if (std::ranges::all_of(blocks_between(model, rows, link_numbers), add) || patterns.is_infeasible) return patterns;
  }
  return std::nullopt;
}

}  // namespace rainbow
