#include "deletion/obstructions/obstruction_finder.hpp"

#include <algorithm>
#include <numeric>

#include "core/renumbering.hpp"

namespace rainbow {

// Tests up to 64 items, such as the nearest to one item, as one word.
class ObstructionFinder::Neighborhoods {
 public:
  explicit Neighborhoods(const ObstructionFinder& finder) : finder_(finder), packing_(finder.oracle_.packing()) {}

  // The items of an obstruction around `center`, or none.
  ItemList find(std::uint32_t center, const ColorFlags& deleted) {
    collect(center, deleted);
    return test();
  }

  // The same among at most 64 given items, which may repeat.
  ItemList find_among(const ItemList& items) {
    items_.reset(capacity);
    for (const std::uint32_t item : items) items_.number(item);
    return test();
  }

  // The items well inside the last neighborhood.
  [[nodiscard]] std::span<const std::uint32_t> inner() const {
    return items_.keys().first(std::min<std::size_t>(items_.keys().size(), 8));
  }

 private:
  static constexpr std::size_t capacity = 64;

  ItemList test() {
    finder_.budget_.check();
    rows_.reset(3 * items_.keys().size());
    ball_.items.clear();
    for (const std::uint32_t item : items_.keys()) {
      Item local{packing_[item].rows, item, 1};
      for (std::uint32_t& row : local.rows) row = row == no_row ? no_row : rows_.number(row);
      ball_.items.push_back(local);
    }
    ball_.row_end = 1 + static_cast<std::uint32_t>(rows_.keys().size());
    graph_.assign(ball_);
    const auto among = [&](const Bits<1>& items) {
      return finder_.oracle_.target().find_in_view(Subgraph{graph_, items}, finder_.budget_);
    };
    // The nearest few first, for an obstruction that is about this item and not about its surroundings.
    ItemList found = among(Bits<1>::full(std::min(ball_.size(), 16U)));
    if (found.empty() && ball_.size() > 16) found = among(graph_.all());
    to_origins(ball_, found);
    return found;
  }

  // Breadth first, taking only a few items of each row so that one long row does not fill the neighborhood.
  void collect(std::uint32_t center, const ColorFlags& deleted) {
    constexpr std::size_t fan_out = 4;
    items_.reset(capacity);
    items_.number(center);
    for (std::size_t next = 0; next < items_.keys().size(); ++next) {
      for (const std::uint32_t row : packing_[items_.keys()[next]].rows) {
        const auto members = finder_.rows_[row];
        std::size_t taken = 0;
        for (std::size_t i = 0; i < std::min(members.size(), 4 * fan_out) && taken < fan_out; ++i) {
          const std::uint32_t item = members[members.size() <= fan_out ? i : (center + i) % members.size()];
          if (deleted[finder_.oracle_.color_of(item)] != 0) continue;
          if (items_.keys().size() == capacity) return;
          items_.number(item);
          ++taken;
        }
      }
    }
  }

  const ObstructionFinder& finder_;
  const Packing& packing_;
  Renumbering items_;
  Renumbering rows_;
  Packing ball_;
  DenseGraph<1> graph_;
};

ObstructionFinder::ObstructionFinder(const Oracle& oracle, ObstructionPool& pool, const Budget& budget)
    : oracle_(oracle), pool_(pool), budget_(budget), rows_(oracle.packing(), budget) {}

void ObstructionFinder::gather(std::size_t count,
                               const std::function<void(std::size_t, std::vector<ColorList>&)>& search) {
  std::vector<std::vector<ColorList>> found(count);
  if (oracle_.packing().size() > max_stored_items) {
    budget_.for_each(count, [&](std::size_t i) { search(i, found[i]); });
  } else {
    for (std::size_t i = 0; i < count; ++i) search(i, found[i]);
  }
  for (const auto& sets : found) {
    budget_.check();
    for (const ColorList& colors : sets) pool_.add(colors);
  }
}

void ObstructionFinder::seed() {
  ColorFlags forced(oracle_.color_count());
  // In most classes a color alone, which is a clique, is no obstruction.
  ColorList colors(oracle_.color_count());
  std::iota(colors.begin(), colors.end(), 0U);
  const std::array largest = {
      *std::ranges::max_element(colors, {}, [&](std::uint32_t color) { return oracle_.size_of(color); })};
  if (!oracle_.find(largest).empty()) {
    for (const std::uint32_t color : colors) {
      if (const std::array single = {color}; !oracle_.find(single).empty()) forced[color] = pool_.add(single) ? 1 : 0;
    }
  }
  // Pairs are worth listing where colors are few and large.
  const std::uint64_t items = oracle_.packing().size();
  if (items >= std::uint64_t{4} * oracle_.color_count() && oracle_.color_count() <= 2'000 && items <= 1'000'000) {
    seed_pairs(forced);
  } else {
    seed_neighborhoods(forced);
  }
}

void ObstructionFinder::seed_pairs(const ColorFlags& forced) {
  // Each color is a clique, so an obstruction in two of them shows in a few of the items where they touch.
  constexpr std::size_t most_touching = 28;
  constexpr std::uint32_t spare_items = 4;
  const Packing& packing = oracle_.packing();
  const bool must_meet = oracle_.target().locality() != Locality::whole;
  gather(oracle_.color_count(), [&](std::size_t position, std::vector<ColorList>& found) {
    const auto color = static_cast<std::uint32_t>(position);
    if (forced[color] != 0) return;
    std::vector<ItemList> touching(color);
    Bits<0> seen(packing.row_end);
    for (std::uint32_t item = oracle_.first_item(color); item < oracle_.first_item(color + 1); ++item) {
      for (const std::uint32_t row : {packing[item].rows[0], packing[item].rows[1]}) {
        if (seen.contains(row)) continue;
        seen.insert(row);
        std::uint32_t last = none;
        for (const std::uint32_t other : rows_[row]) {
          const std::uint32_t partner = oracle_.color_of(other);
          if (partner >= color) break;
          if (std::exchange(last, partner) == partner || touching[partner].size() >= 2 * most_touching) continue;
          touching[partner].insert(touching[partner].end(), {item, other});
        }
      }
    }
    Neighborhoods view(*this);
    for (std::uint32_t other = 0; other < color; ++other) {
      ItemList& items = touching[other];
      if ((must_meet && items.empty()) || forced[other] != 0) continue;
      for (const std::uint32_t own : {other, color}) {
        for (std::uint32_t i = 0; i < std::min(spare_items, oracle_.size_of(own)); ++i)
          items.push_back(oracle_.first_item(own) + i);
      }
      if (const ItemList obstruction = view.find_among(items); !obstruction.empty())
        found.push_back(oracle_.colors_of(obstruction));
    }
  });
}

void ObstructionFinder::seed_neighborhoods(const ColorFlags& forced) {
  constexpr std::uint32_t chunk = 1024;
  const std::uint32_t size = oracle_.packing().size();
  gather((size + chunk - 1) / chunk, [&](std::size_t part, std::vector<ColorList>& found) {
    Neighborhoods neighborhoods(*this);
    const auto first = static_cast<std::uint32_t>(part * chunk);
    Bits<chunk / 64> done;
    for (std::uint32_t item = first; item < std::min(size, first + chunk); ++item) {
      if (done.contains(item - first) || forced[oracle_.color_of(item)] != 0) continue;
      const ItemList items = neighborhoods.find(item, forced);
      for (const std::uint32_t other : items.empty() ? neighborhoods.inner() : std::span(items)) {
        if (other - first < chunk) done.insert(other - first);
      }
      if (!items.empty()) found.push_back(oracle_.colors_of(items));
    }
  });
}

ColorList ObstructionFinder::find(const ColorFlags& deleted) {
  budget_.tally().add(Counter::subsets, 1);
  ColorList kept;
  for (std::uint32_t color = 0; color < deleted.size(); ++color) {
    if (deleted[color] == 0) kept.push_back(color);
  }
  ColorList colors = oracle_.shrink(oracle_.find(kept));
  if (!colors.empty()) pool_.add(colors);
  spent_ += 32 * std::int64_t{oracle_.packing().size()} + 512 * std::ssize(colors);
  return colors;
}

void ObstructionFinder::delete_one_of(const ColorList& colors, ColorFlags& deleted) {
  std::pair<std::uint64_t, std::uint32_t> best(0, colors[0]);
  for (const std::uint32_t color : colors) {
    const std::uint64_t promise = pool_.sets_of(color).size() * oracle_.size_of(color) * (64 + random_.below(64));
    best = std::max(best, {promise, color});
  }
  deleted[best.second] = 1;
}

std::uint32_t ObstructionFinder::repair_neighborhoods(ColorFlags& deleted) {
  Neighborhoods neighborhoods(*this);
  std::vector<bool> clean(oracle_.packing().size());
  std::uint32_t repairs = 0;
  for (std::uint32_t item = 0; item < clean.size(); ++item) {
    while (!clean[item] && deleted[oracle_.color_of(item)] == 0) {
      const ItemList items = neighborhoods.find(item, deleted);
      if (items.empty()) {
        for (const std::uint32_t other : neighborhoods.inner()) clean[other] = true;
      } else {
        const ColorList colors = oracle_.shrink(oracle_.colors_of(items));
        pool_.add(colors);
        delete_one_of(colors, deleted);
        ++repairs;
      }
    }
  }
  return repairs;
}

std::uint32_t ObstructionFinder::repair(ColorFlags& deleted) {
  // A pass over the neighborhoods costs about as much as this many tests of the whole.
  constexpr std::uint32_t patience = 8;
  std::uint32_t repairs = 0;
  for (ColorList colors = find(deleted); !colors.empty(); colors = find(deleted)) {
    delete_one_of(colors, deleted);
    if (++repairs == patience && oracle_.packing().size() > max_stored_items) repairs += repair_neighborhoods(deleted);
  }
  return repairs;
}

void ObstructionFinder::trim(ColorFlags& deleted) {
  ColorList order;
  for (std::uint32_t color = 0; color < deleted.size(); ++color) {
    if (deleted[color] != 0) order.push_back(color);
  }
  std::ranges::stable_sort(order, {}, [&](std::uint32_t color) { return pool_.sets_of(color).size(); });
  for (const std::uint32_t color : order) {
    budget_.check();
    const auto hit_by_another = [&](std::uint32_t set) {
      return std::ranges::any_of(pool_.sets()[set],
                                 [&](std::uint32_t other) { return other != color && deleted[other] != 0; });
    };
    if (!std::ranges::all_of(pool_.sets_of(color), hit_by_another)) continue;
    // On a copy, so that `deleted` is sufficient whenever a limit strikes.
    ColorFlags trial = deleted;
    trial[color] = 0;
    if (find(trial).empty()) deleted[color] = 0;
  }
}

}  // namespace rainbow
