#include "counting/splitting.hpp"

#include "core/depth_first.hpp"
#include "counting/middle.hpp"
#include "counting/table_count.hpp"
#include "lp/descent.hpp"
#include "lp/dual_bound.hpp"
#include "matching/capacitated/problem_packing.hpp"
#include "matching/greedy.hpp"

namespace rainbow {
namespace {

// The LP rules nothing out where the size leaves this much to spare.
constexpr std::int64_t ample_spare_size = 2;
constexpr int most_counting_rounds = 6;
// An exact row with fewer items splits the count better than the middle does.
constexpr std::size_t least_choice_for_the_middle = 4;

// The items that are left at some point of the search. Deep searches share their packings, to save memory.
struct Remainder {
  std::shared_ptr<const Packing> packing;
  std::vector<bool> left;
};

struct CountCase {
  std::shared_ptr<const Remainder> before;
  std::array<std::uint32_t, 3> closed_rows;  // since then, in that packing
  std::uint32_t size;
  std::int64_t greatest;
};

// Two items share at most two rows.
Natural count_pairs(const Packing& packing) {
  std::vector<std::uint64_t> singles;
  std::vector<std::uint64_t> doubles;
  for (const Item& item : packing.items) {
    for (std::size_t slot = 0; slot < 3; ++slot) {
      const auto [low, high] = std::minmax(item.rows[slot], item.rows[(slot + 1) % 3]);
      singles.push_back(item.rows[slot]);
      doubles.push_back(std::uint64_t{low} << 32 | high);
    }
  }
  const auto equal_pairs = [](std::vector<std::uint64_t>& keys) {
    std::ranges::sort(keys);
    std::uint64_t pairs = 0;
    for (std::size_t at = 1, run = 0; at < keys.size(); ++at) pairs += run = keys[at] == keys[at - 1] ? run + 1 : 0;
    return pairs;
  };
  return Natural(std::uint64_t{packing.size()} * (packing.size() - 1) / 2 + equal_pairs(doubles) -
                 equal_pairs(singles));
}

// The items that the LP allows in a matching of that size. It also lowers `greatest`.
ItemList items_for_size(const Packing& packing, std::uint32_t size, std::int64_t& greatest, const Context& context) {
  const LpModel model(packing, {}, context);
  Descent descent(model, context);
  descent.load(LpPoint::origin(model));
  for (int round = 0; round < most_counting_rounds && !descent.rules_out(size); ++round) descent.improve();
  DualBound bound;
  bound.compute(packing, {}, descent.duals());
  greatest = std::min(greatest, bound.value());
  ItemList items = all_items(packing);
  std::erase_if(items, [&](std::uint32_t item) { return -bound.reduced_cost(item) > bound.slack(size); });
  return items;
}

// The exact row with the fewest items, or else the row with the most.
std::uint32_t row_to_split(const Packing& packing, const RowIndex& rows) {
  const auto merit = [&](std::uint32_t row) {
    const bool exact = packing.capacities[row].exact;
    return std::pair(exact, (exact ? -1 : 1) * std::ssize(rows[row]));
  };
  std::uint32_t best = 1;
  for (std::uint32_t row = 2; row < packing.row_end; ++row) best = merit(row) > merit(best) ? row : best;
  return best;
}

class CaseCounter {
 public:
  CaseCounter(const CountTechniques& techniques, const Context& context, std::function<void(const Natural&)> found)
      : techniques_(techniques), context_(context), found_(std::move(found)) {}

  void operator()(CountCase now, std::vector<CountCase>& stack) const {
    context_.check();
    context_.tally().add(Counter::nodes, 1);
    const Packing& whole = *now.before->packing;
    ItemList items;
    for (std::uint32_t item = 0; item < whole.size(); ++item) {
      if (now.before->left[item] && !whole[item].meets({now.closed_rows, 0, 0})) items.push_back(item);
    }
    if (now.size == 0 || now.size > items.size()) return found_(Natural(now.size == 0 ? 1 : 0));
    if (now.size == 1) return found_(Natural(items.size()));
    Packing packing = subpacking(whole, items, context_);
    if (now.size == 2) return found_(count_pairs(packing));

    const Outcome quick = quick_outcome(packing);
    now.greatest = std::min(now.greatest, quick.bound);
    if (techniques_.fixing && now.size <= now.greatest && quick.value < now.size + ample_spare_size) {
      items = items_for_size(packing, now.size, now.greatest, context_);
      to_origins(packing, items);
      packing = subpacking(whole, items, context_);
    }
    if (now.greatest < now.size || !require_size(packing, now.size)) return;
    packing.exact_size.reset();
    count_or_split(packing, now, stack);
  }

 private:
  void count_or_split(const Packing& packing, const CountCase& now, std::vector<CountCase>& stack) const {
    const auto counts =
        techniques_.tables ? count_by_tables(packing, {now.size, now.size}, now.greatest, context_) : std::nullopt;
    if (counts) return found_(counts->of_size(now.size));
    const RowIndex rows(packing, context_);
    const std::uint32_t row = row_to_split(packing, rows);
    if (techniques_.middle && rows[row].size() >= least_choice_for_the_middle) {
      if (std::optional<Quarters> quarters = quarters_of(packing, now.size, context_))
        return meet_in_the_middle(std::move(*quarters), found_, context_);
    }
    split(packing, row, rows[row], now, stack);
  }

  static void split(const Packing& packing, std::uint32_t row, std::span<const std::uint32_t> items_of_row,
                    const CountCase& now, std::vector<CountCase>& stack) {
    const bool renewed = 2 * packing.size() < now.before->packing->size();
    Remainder rest{now.before->packing,
                   std::vector<bool>(renewed ? packing.size() : now.before->packing->size(), renewed)};
    if (renewed) {
      rest.packing = std::make_shared<const Packing>(Packing{packing.row_end, packing.items});
    } else {
      for (const Item& item : packing.items) rest.left[item.origin] = true;
    }
    const auto shared = std::make_shared<const Remainder>(std::move(rest));
    const auto rows_of = [&](std::uint32_t item) {
      return (*shared->packing)[renewed ? item : packing[item].origin].rows;
    };
    if (!packing.capacities[row].exact) {
      const auto& own = packing[items_of_row[0]].rows;
      const std::uint32_t closed = rows_of(items_of_row[0])[std::ranges::find(own, row) - own.begin()];
      stack.push_back({shared, {closed, no_row, no_row}, now.size, now.greatest});
    }
    for (const std::uint32_t item : items_of_row)
      stack.push_back({shared, rows_of(item), now.size - 1, now.greatest - 1});
  }

  const CountTechniques& techniques_;
  const Context& context_;
  std::function<void(const Natural&)> found_;
};

}  // namespace

Natural count_of_size(const Packing& packing, std::uint32_t size, std::int64_t greatest,
                      const CountTechniques& techniques, const Context& context, bool& stopped) {
  Natural total;
  std::mutex mutex;
  const auto found = [&](const Natural& count) {
    const std::lock_guard lock(mutex);
    total += count;
  };
  stopped = !context.attempt([&] {
    const auto all = std::make_shared<const Remainder>(
        Remainder{std::make_shared<const Packing>(packing), std::vector<bool>(packing.size(), true)});
    // Most counts need no split, and those should start no thread.
    CaseCounter counter(techniques, context, found);
    std::vector<std::vector<CountCase>> stacks(1);
    counter({all, {no_row, no_row, no_row}, size, greatest}, stacks[0]);
    if (!stacks[0].empty())
      resume_depth_first(
          stacks, 0, context, [&] { return counter; }, [] { return false; });
  });
  return total;
}

}  // namespace rainbow
