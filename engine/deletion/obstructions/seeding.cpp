#include "deletion/obstructions/seeding.hpp"

#include <numeric>

#include "deletion/obstructions/sample.hpp"
#include "deletion/obstructions/squares.hpp"

namespace rainbow {
namespace {

// Every pair of colors is tried where colors are few and large.
constexpr std::uint64_t least_items_a_color_for_pairs = 4;
constexpr std::uint32_t most_colors_for_pairs = 2'000;
constexpr std::uint64_t most_items_for_pairs = 1'000'000;

class Seeder {
 public:
  Seeder(const Oracle& oracle, const RowIndex& rows, ObstructionPool& pool, const Context& context)
      : oracle_(oracle),
        packing_(oracle.packing()),
        rows_(rows),
        pool_(pool),
        context_(context),
        forced_(oracle.color_count()) {}

  void run() {
    seed_single_colors();
    if (packing_.size() >= least_items_a_color_for_pairs * oracle_.color_count() &&
        oracle_.color_count() <= most_colors_for_pairs && packing_.size() <= most_items_for_pairs) {
      gather(oracle_.color_count(), [&](std::uint32_t color, auto& found) { find_pairs(color, found); });
    } else if (oracle_.target().obstructions() == Obstructions::holes && !packing_.wide) {
      seed_samples(seed_squares());
    } else {
      seed_samples(std::vector<std::uint8_t>(packing_.size()));
    }
  }

 private:
  // Runs search(i, found) for each i below `count` in parallel, and pools what they find in order.
  void gather(std::uint32_t count, const std::function<void(std::uint32_t, std::vector<ColorList>&)>& search) {
    std::vector<std::vector<ColorList>> found(count);
    if (packing_.size() > max_stored_items) {
      context_.for_each(count, [&](std::size_t i) { search(static_cast<std::uint32_t>(i), found[i]); });
    } else {
      for (std::uint32_t i = 0; i < count; ++i) search(i, found[i]);
    }
    for (const auto& sets : found) {
      context_.check();
      for (const ColorList& colors : sets) pool_.add(colors);
    }
  }

  void seed_single_colors() {
    // A color alone is a clique, so in most classes not even the largest is an obstruction.
    if (oracle_.target().obstructions() == Obstructions::holes) return;
    ColorList colors(oracle_.color_count());
    std::iota(colors.begin(), colors.end(), 0U);
    std::ranges::stable_sort(colors, std::greater(), [&](std::uint32_t color) { return oracle_.size_of(color); });
    for (const std::uint32_t color : colors) {
      if (oracle_.find(std::array{color}).empty()) return;
      pool_.add(std::array{color});
      forced_[color] = 1;
    }
  }

  // Each color is a clique, so an obstruction in two of them shows in a few of the items where they touch.
  void find_pairs(std::uint32_t color, std::vector<ColorList>& found) const {
    constexpr std::uint32_t spare_items = 4;  // of each color, wherever they lie
    if (forced_[color] != 0) return;
    const std::vector<ItemList> touching = touching_earlier_colors(color, Sample::capacity - 2 * spare_items);
    Sample sample(oracle_, context_);
    for (std::uint32_t other = 0; other < color; ++other) {
      if (forced_[other] != 0 || (touching[other].empty() && oracle_.target().locality() != Locality::whole)) continue;
      sample.clear();
      for (const std::uint32_t item : touching[other]) sample.add(item);
      for (const std::uint32_t own : {other, color}) {
        for (std::uint32_t i = 0; i < std::min(spare_items, oracle_.size_of(own)); ++i)
          sample.add(oracle_.first_item(own) + i);
      }
      if (ItemList items = sample.find(); !items.empty()) found.push_back(oracle_.colors_of(std::move(items)));
    }
  }

  // For each earlier color, an item of each of the two at every vertex that they share, up to `most` items.
  [[nodiscard]] std::vector<ItemList> touching_earlier_colors(std::uint32_t color, std::size_t most) const {
    std::vector<ItemList> touching(color);
    Bits<0> seen(packing_.row_end);
    for (std::uint32_t item = oracle_.first_item(color); item < oracle_.first_item(color + 1); ++item) {
      for (const std::uint32_t row : packing_.rows(item)) {
        if (row == packing_[item].color_row() || seen.contains(row)) continue;
        seen.insert(row);
        std::uint32_t last = none;
        for (const std::uint32_t other : rows_[row]) {
          const std::uint32_t partner = oracle_.color_of(other);
          if (partner >= color) break;
          if (std::exchange(last, partner) == partner || touching[partner].size() >= most) continue;
          touching[partner].insert(touching[partner].end(), {item, other});
        }
      }
    }
    return touching;
  }

  // Returns a flag for each item that lies in one.
  std::vector<std::uint8_t> seed_squares() {
    return list_squares(packing_, rows_, context_, [&](Square square) {
      for (std::uint32_t& item : square) item = oracle_.color_of(item);
      std::ranges::sort(square);
      pool_.add(std::span(square.begin(), std::unique(square.begin(), square.end())));
    });
  }

  // Looks for an obstruction around each item that is not done.
  void seed_samples(std::vector<std::uint8_t> done) {
    constexpr std::uint32_t chunk = 1024;  // items for one task, which writes no flag of another
    gather((packing_.size() + chunk - 1) / chunk, [&](std::uint32_t part, std::vector<ColorList>& found) {
      Sample sample(oracle_, context_);
      const std::uint32_t first = part * chunk;
      for (std::uint32_t item = first; item < std::min(packing_.size(), first + chunk); ++item) {
        if (done[item] != 0 || forced_[oracle_.color_of(item)] != 0) continue;
        const ItemList items = sample.find_around(item, rows_, forced_);
        for (const std::uint32_t other : items.empty() ? sample.inner() : std::span(items)) {
          if (other - first < chunk) done[other] = 1;
        }
        if (!items.empty()) found.push_back(oracle_.colors_of(items));
      }
    });
  }

  const Oracle& oracle_;
  const Packing& packing_;
  const RowIndex& rows_;
  ObstructionPool& pool_;
  const Context& context_;
  ColorFlags forced_;  // the colors that are obstructions alone
};

}  // namespace

void seed_pool(const Oracle& oracle, const RowIndex& rows, ObstructionPool& pool, const Context& context) {
  Seeder(oracle, rows, pool, context).run();
}

}  // namespace rainbow
