#include "matching/search/regions.hpp"

#include <cmath>

#include "core/disjoint_sets.hpp"
#include "matching/search/search.hpp"

namespace rainbow {
namespace {

// The descent leaves values this far from 0 and 1 where the LP has none.
constexpr double value_noise = 0.1;
// Shares are whole numbers, so small weights are multiplied until the heaviest is about this.
constexpr Weight fine_enough = 1 << 14;
constexpr Work work_of_a_round_an_item = 30;

// A region is calm while it is just the rows of an item that the LP takes, or a row that it leaves empty. Its optimum
// is then the sum of its prices, since no share in it exceeds the prices of the rows that it takes. Others are
// searched.
class Regions {
 public:
  Regions(const Packing& packing, std::span<const double> duals, std::span<const double> values, double greatest_share)
      : packing_(packing),
        greatest_share_(greatest_share),
        fineness_(std::max<Weight>(1, fine_enough / heaviest_weight(packing))),
        sets_(packing.row_end),
        prices_(packing.row_end),
        searched_(packing.row_end) {
    UsedRows used(packing);
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      if (values[item] < 1 - value_noise || !used.take_if_free(packing[item])) continue;
      whole_items_.push_back(item);
      join_rows_of(item);
      price_whole_item(item, duals);
    }
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      if (values[item] <= value_noise || values[item] >= 1 - value_noise) continue;
      merge(item);
      for (const std::uint32_t row : packing[item].rows) {
        if (row != no_row && prices_[row] == 0)
          prices_[row] = fine(std::min(duals[row], static_cast<double>(packing[item].weight)));
      }
    }
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      if (loss(packing[item]) < 0) merge(item);
    }
  }

  // The shares in the regions that have changed, as one packing. Nothing if a region has grown too large.
  std::optional<Packing> changed_regions() {
    if (!number_regions()) return std::nullopt;
    std::vector<Region> fresh(roots_.size());
    for (std::uint32_t item = 0; item < packing_.size(); ++item) share_out(item, fresh);
    Packing changed{packing_.row_end, {}};
    for (std::size_t at = 0; at < fresh.size(); ++at) {
      const auto old = std::ranges::lower_bound(regions_, roots_[at], {}, &Region::root);
      if (old != regions_.end() && old->root == roots_[at] &&
          std::ranges::equal(old->shares, fresh[at].shares, same_share)) {
        fresh[at] = std::move(*old);
        continue;
      }
      fresh[at].root = roots_[at];
      changed.items.insert(changed.items.end(), fresh[at].shares.begin(), fresh[at].shares.end());
      ++solved_;
    }
    regions_ = std::move(fresh);
    return changed;
  }

  // Takes an outcome for changed_regions(), and returns the bound that it gives on the whole.
  [[nodiscard]] Weight bound_with(const Outcome& changed) const {
    __int128_t total = changed.bound;
    for (const Region& region : regions_) total += region.optimum;
    for (const std::uint32_t item : whole_items_) total += is_calm(item) ? packing_[item].weight * fineness_ : 0;
    return static_cast<Weight>(std::min<__int128_t>(total / fineness_, max_total_weight));
  }

  // The whole items that the regions chose, with those of this outcome, and then whatever else fits.
  [[nodiscard]] ItemList matching_with(const Packing& changed, const Outcome& outcome) const {
    UsedRows used(packing_);
    ItemList items;
    const auto take = [&](std::uint32_t item) {
      if (used.take_if_free(packing_[item])) items.push_back(item);
    };
    for (const Region& region : regions_) std::ranges::for_each(region.chosen, take);
    for (const std::uint32_t item : whole_items_) {
      if (is_calm(item)) take(item);
    }
    for (const std::uint32_t share : outcome.items) {
      if (!spans_regions(changed[share])) take(changed[share].origin);
    }
    for (std::uint32_t item = 0; item < packing_.size(); ++item) take(item);
    return items;
  }

  // Takes the optimum of changed_regions(), and merges the regions of each spanning item in it.
  void record(const Packing& changed, const Outcome& optimum) {
    for (const std::uint32_t at : optimum.items) {
      const Item& share = changed[at];
      Region& region = regions_[number_[std::ranges::max(share.rows)]];
      region.optimum += share.weight;
      region.chosen.push_back(share.origin);
      if (spans_regions(share)) merge(share.origin);
    }
  }

  [[nodiscard]] std::uint64_t take_solved_count() { return std::exchange(solved_, 0); }

 private:
  struct Region {
    std::uint32_t root = 0;    // its least row
    std::vector<Item> shares;  // Their origins are items, and they lack the rows outside the region.
    Weight optimum = 0;        // zero until it is solved
    ItemList chosen;
  };

  static bool same_share(const Item& a, const Item& b) {
    return a.origin == b.origin && a.weight == b.weight && a.rows == b.rows;
  }
  [[nodiscard]] Weight fine(double weight) const {
    return static_cast<Weight>(weight * static_cast<double>(fineness_));
  }
  [[nodiscard]] bool spans_regions(const Item& share) const { return share.rows != packing_[share.origin].rows; }
  [[nodiscard]] bool is_calm(std::uint32_t item) const {
    return number_[std::ranges::max(packing_[item].rows)] == none;
  }
  // By how much the prices of its rows exceed an item's weight. It is never negative for a spanning item.
  [[nodiscard]] __int128_t loss(const Item& item) const {
    return __int128_t{prices_[item.rows[0]]} + prices_[item.rows[1]] + prices_[item.rows[2]] - item.weight * fineness_;
  }

  void join_rows_of(std::uint32_t item) {
    const std::uint32_t last = std::ranges::max(packing_[item].rows);
    for (const std::uint32_t row : packing_[item].rows) {
      if (row != no_row) sets_.join(row, last);
    }
  }

  void merge(std::uint32_t item) {
    join_rows_of(item);
    searched_[std::ranges::max(packing_[item].rows)] = true;
  }

  // Prices in the proportion of the duals that add up to the weight exactly.
  void price_whole_item(std::uint32_t item, std::span<const double> duals) {
    const auto& rows = packing_[item].rows;
    const double total = duals[rows[0]] + duals[rows[1]] + duals[rows[2]];
    const std::uint32_t dearest =
        std::ranges::max(rows, {}, [&](std::uint32_t row) { return std::pair(duals[row], row); });
    Weight rest = packing_[item].weight * fineness_;
    for (const std::uint32_t row : rows) {
      if (row == no_row || row == dearest || !(total > 0)) continue;
      rest -= prices_[row] = std::min(rest, fine(static_cast<double>(packing_[item].weight) * duals[row] / total));
    }
    assert(dearest != no_row);
    prices_[dearest] = rest;
  }

  // Says whether all are small enough.
  bool number_regions() {
    for (std::uint32_t row = 1; row < packing_.row_end; ++row) {
      if (searched_[row]) searched_[sets_.find(row)] = true;
    }
    roots_.clear();
    number_.assign(packing_.row_end, none);
    std::vector<std::uint32_t> sizes;
    for (std::uint32_t row = 1; row < packing_.row_end; ++row) {
      const std::uint32_t root = sets_.find(row);
      if (!searched_[root]) continue;
      if (root == row) {
        number_[row] = static_cast<std::uint32_t>(roots_.size());
        roots_.push_back(row);
        sizes.push_back(0);
      }
      number_[row] = number_[root];
      if (++sizes[number_[row]] > greatest_share_ * packing_.row_end) return false;
    }
    return true;
  }

  // Each searched region gets the prices of the item's rows in it, and they split its loss. With the prices of its calm
  // rows, the shares so add up to the weight at least.
  void share_out(std::uint32_t number, std::vector<Region>& regions) const {
    const Item& item = packing_[number];
    std::array<std::uint32_t, 3> touched{};
    std::size_t count = 0;
    for (const std::uint32_t row : item.rows) {
      if (number_[row] != none && std::count(touched.begin(), touched.begin() + count, number_[row]) == 0)
        touched[count++] = number_[row];
    }
    assert(count == 1 || loss(item) >= 0);
    for (const std::uint32_t region : std::span(touched).first(count)) {
      Item share{item.rows, number, 0};
      __int128_t weight = count == 1 ? -loss(item) : -loss(item) / static_cast<int>(count);
      for (std::uint32_t& row : share.rows) {
        row = number_[row] == region ? row : no_row;
        weight += prices_[row];
      }
      if (weight <= 0) continue;
      share.weight = static_cast<Weight>(std::min<__int128_t>(weight, item.weight * fineness_));
      regions[region].shares.push_back(share);
    }
  }

  const Packing& packing_;
  double greatest_share_;
  Weight fineness_;
  DisjointSets sets_;
  std::vector<Weight> prices_;  // by row, in fine units
  std::vector<bool> searched_;  // by row: true for some row of each region that is not calm
  ItemList whole_items_;
  std::vector<std::uint32_t> number_;  // by row: its place in `regions_`, or `none` if it is calm
  std::vector<std::uint32_t> roots_;
  std::vector<Region> regions_;  // by root
  std::uint64_t solved_ = 0;
};

}  // namespace

Steps solve_by_regions(const Packing& packing, std::vector<double> duals, std::vector<double> values,
                       double greatest_share, Techniques techniques, const Context& context, Outcome& best) {
  // An item has up to three shares, and their total must fit as that of any packing does.
  if (total_weight(packing, all_items(packing)) > max_total_weight / 3) co_return;
  Regions regions(packing, duals, values, greatest_share);
  techniques.offsets = false;  // Shares have no offset but by chance.
  for (std::optional<Packing> changed = regions.changed_regions(); changed; changed = regions.changed_regions()) {
    context.tally().add(Counter::regions, regions.take_solved_count());
    Search search(std::move(*changed), techniques, context);
    do {
      Work work = 0;
      while (!search.ended() && work < shortest_slice) work += search.advance();
      best.offer(packing, regions.matching_with(search.packing(), search.best()));
      best.tighten(regions.bound_with(search.best()));
      co_yield work + work_of_a_round_an_item* packing.size();
    } while (!search.ended());
    assert(search.best().settled());
    regions.record(search.packing(), search.best());
  }
}

}  // namespace rainbow
