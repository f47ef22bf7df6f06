#include "deletion/obstructions/obstruction_finder.hpp"

#include <algorithm>

#include "deletion/obstructions/sample.hpp"
#include "deletion/obstructions/seeding.hpp"

namespace rainbow {
namespace {

// A pass over the samples costs about as much as this many tests of the whole.
constexpr std::uint32_t tests_before_samples = 8;
// The items that the tests of one repair may read, unless they are fewer than twice those above.
constexpr std::uint64_t items_a_repair = 1'000'000;
constexpr std::uint64_t items_a_trim = 4'000'000;
// A test reads each item that is kept, and shrinking an obstruction tests once more for each of its colors.
constexpr Work work_a_tested_item = 60;
constexpr Work work_a_shrunk_color = 1'000;

}  // namespace

const RowIndex& ObstructionFinder::rows() { return rows_ ? *rows_ : rows_.emplace(oracle_.packing(), context_); }

void ObstructionFinder::seed() { seed_pool(oracle_, rows(), pool_, context_); }

ColorList ObstructionFinder::find(const ColorFlags& deleted) {
  context_.tally().add(Counter::subsets, 1);
  ColorList kept;
  for (std::uint32_t color = 0; color < deleted.size(); ++color) {
    if (deleted[color] != 0) continue;
    kept.push_back(color);
    work_ += work_a_tested_item * oracle_.size_of(color);
  }
  ColorList colors = oracle_.shrink(oracle_.find(kept));
  if (!colors.empty()) pool_.add(colors);
  work_ += std::ssize(deleted) + work_a_shrunk_color * std::ssize(colors);
  return colors;
}

void ObstructionFinder::delete_one_of(const ColorList& colors, ColorFlags& deleted) {
  // A large color that lies in many obstructions promises most. Chance, of up to a factor two, varies the repairs.
  constexpr std::uint64_t chance = 64;
  std::pair<std::uint64_t, std::uint32_t> best(0, colors[0]);
  for (const std::uint32_t color : colors) {
    const std::uint64_t promise = (chance + random_.below(chance)) * pool_.degree(color) * oracle_.size_of(color);
    best = std::max(best, {promise, color});
  }
  deleted[best.second] = 1;
}

void ObstructionFinder::repair_samples(ColorFlags& deleted) {
  Sample sample(oracle_, context_);
  std::vector<bool> clean(oracle_.packing().size());
  for (std::uint32_t item = 0; item < clean.size(); ++item) {
    while (!clean[item] && deleted[oracle_.color_of(item)] == 0) {
      const ItemList items = sample.find_around(item, rows(), deleted);
      work_ += sample.work();
      if (items.empty()) {
        for (const std::uint32_t other : sample.inner()) clean[other] = true;
      } else {
        const ColorList colors = oracle_.shrink(oracle_.colors_of(items));
        work_ += work_a_shrunk_color * std::ssize(colors);
        pool_.add(colors);
        delete_one_of(colors, deleted);
      }
    }
  }
}

ObstructionFinder::Repair ObstructionFinder::repair(ColorFlags& deleted) {
  const std::uint32_t items = oracle_.packing().size();
  const std::uint64_t most_tests = std::max<std::uint64_t>(2 * tests_before_samples, items_a_repair / items);
  for (std::uint32_t tests = 1; tests <= most_tests; ++tests) {
    const ColorList colors = find(deleted);
    if (colors.empty()) return tests == 1 ? Repair::needless : Repair::done;
    delete_one_of(colors, deleted);
    if (tests == tests_before_samples && items > max_stored_items) repair_samples(deleted);
  }
  return Repair::abandoned;
}

void ObstructionFinder::repair_roughly(ColorFlags& deleted, const ColorList& order) {
  if (repair(deleted) != Repair::abandoned) return;
  std::size_t last = deleted.size();
  for (std::size_t more = 1; !find(deleted).empty(); more *= 2) {
    for (std::size_t gone = 0; gone < more && last > 0;) gone += std::exchange(deleted[order[--last]], 1) == 0 ? 1 : 0;
  }
}

bool ObstructionFinder::can_trim(std::uint64_t size) const { return size * oracle_.packing().size() <= items_a_trim; }

void ObstructionFinder::trim(ColorFlags& deleted) {
  ColorList order;
  for (std::uint32_t color = 0; color < deleted.size(); ++color) {
    if (deleted[color] != 0) order.push_back(color);
  }
  std::ranges::stable_sort(order, {}, [&](std::uint32_t color) { return pool_.degree(color); });
  const SetSystem sets_of = pool_.sets().transposed();
  work_ += 4 * static_cast<Work>(sets_of.entries());
  for (const std::uint32_t color : order) {
    context_.check();
    const auto hit_by_another = [&](std::uint32_t set) {
      return std::ranges::any_of(pool_.sets()[set],
                                 [&](std::uint32_t other) { return other != color && deleted[other] != 0; });
    };
    if (!std::ranges::all_of(sets_of[color], hit_by_another)) continue;
    // On a copy, so that `deleted` is sufficient whenever a limit strikes.
    ColorFlags trial = deleted;
    trial[color] = 0;
    if (find(trial).empty()) deleted[color] = 0;
  }
}

}  // namespace rainbow
