#include "matching/ordinary/side_search.hpp"

#include <algorithm>

namespace rainbow {
namespace {

// A price first moves by this share of its row's heaviest item.
constexpr double first_stride = 1.0 / 8;
// Side rows far apart hardly affect each other, so each price has a stride of its own, as in a bisection: it halves
// when the price turns around, and grows while it does not.
constexpr double stride_growth = 1.2;
// Pricing ends after so many rounds in a row that each closed less than this share of the gap.
constexpr int most_weak_rounds = 8;
constexpr double weak_round = 0.02;
// Mending costs a few solves, and new prices seldom change its result.
constexpr int rounds_between_mending = 8;

class PriceStrides {
 public:
  explicit PriceStrides(const PricedMatching& ordinary) : ordinary_(ordinary) {
    for (const ItemList& row : ordinary.side_constraints()) {
      Weight heaviest = 0;
      for (const std::uint32_t item : row) heaviest = std::max(heaviest, ordinary.packing()[item].weight);
      heaviest *= ordinary.fineness();
      rows_.push_back({heaviest, first_stride * static_cast<double>(heaviest), 0});
    }
  }

  // Raises the prices of overfull rows, and lowers those of empty ones.
  void move(std::vector<Weight>& prices) {
    for (std::size_t at = 0; at < rows_.size(); ++at) {
      Row& row = rows_[at];
      const std::size_t taken = ordinary_.taken_from(at).size();
      const int direction = taken > 1 ? 1 : taken == 0 && prices[at] > 0 ? -1 : 0;
      if (direction == 0) continue;
      if (row.direction != 0) row.stride *= direction == row.direction ? stride_growth : 0.5;
      row.stride = std::clamp(row.stride, 1.0, static_cast<double>(row.heaviest));
      row.direction = direction;
      prices[at] = std::clamp<Weight>(prices[at] + direction * static_cast<Weight>(row.stride), 0, row.heaviest);
    }
  }

 private:
  struct Row {
    Weight heaviest;  // A higher price would gain nothing.
    double stride;
    int direction;
  };

  const PricedMatching& ordinary_;
  std::vector<Row> rows_;
};

std::uint32_t heaviest_of(const Packing& packing, const ItemList& items) {
  return std::ranges::max(items, {}, [&](std::uint32_t item) { return packing[item].weight; });
}

// Leaves a side constraint just one item, so that it needs no price.
void reserve_row(const PricedMatching& ordinary, std::size_t row, std::uint32_t keeper, SideTerms& terms) {
  for (const std::uint32_t item : ordinary.side_constraints()[row]) {
    if (item != keeper) terms.barred.push_back(item);
  }
  terms.prices[row] = 0;
}

// Drops the prices of the rows that the matching leaves empty. Says whether there were any.
bool drop_idle_prices(const PricedMatching& ordinary, SideTerms& terms) {
  bool dropped = false;
  for (std::size_t row = 0; row < terms.prices.size(); ++row) {
    if (terms.prices[row] == 0 || !ordinary.taken_from(row).empty()) continue;
    terms.prices[row] = 0;
    dropped = true;
  }
  return dropped;
}

// From the last solve, reserves each overfull row for one of its items and solves again, until the matching is valid.
Work mend(PricedMatching& ordinary, SideTerms terms, const Context& context, Outcome& best) {
  Work work = 0;
  while (!context.exhausted()) {
    const std::size_t barred = terms.barred.size();
    for (std::size_t row = 0; row < terms.prices.size(); ++row) {
      const ItemList taken = ordinary.taken_from(row);
      if (taken.size() > 1) reserve_row(ordinary, row, heaviest_of(ordinary.packing(), taken), terms);
    }
    if (terms.barred.size() == barred && !drop_idle_prices(ordinary, terms)) break;
    work += ordinary.solve(terms);
  }
  best.offer(ordinary.packing(), ordinary.feasible_part());
  return work;
}

}  // namespace

Steps solve_ordinary(const Packing& packing, OrdinaryView view, const Context& context, Outcome& best) {
  assert(view.side_constraints.empty());
  Matcher matcher(view.vertices, std::move(view.edges), context);
  const Work work = matcher.solve();
  best.offer(packing, matcher.matching());
  best.tighten(static_cast<Weight>(std::min<__int128_t>(matcher.doubled_bound() / 2, best.bound)));
  assert(best.settled() || context.exhausted());
  co_yield work;
}

Steps price_side_constraints(PricedMatching& ordinary, SideTerms& terms, const Context& context, Outcome& best) {
  terms = {std::vector<Weight>(ordinary.side_constraints().size()), {}};
  SideTerms trial = terms;
  PriceStrides strides(ordinary);
  __int128_t lowest = __int128_t{best.bound} * ordinary.fineness();
  for (int round = 0, weak = 0; weak < most_weak_rounds && !best.settled(); ++round) {
    Work work = ordinary.solve(trial);
    best.tighten(ordinary.bound());
    best.offer(ordinary.packing(), ordinary.feasible_part());
    const auto gap = static_cast<double>(lowest - __int128_t{best.to_beat()} * ordinary.fineness());
    weak = round == 0 || static_cast<double>(lowest - ordinary.fine_bound()) > weak_round * gap ? 0 : weak + 1;
    if (round == 0 || ordinary.fine_bound() < lowest) {
      lowest = ordinary.fine_bound();
      terms = trial;
    }
    SideTerms solved = trial;
    strides.move(trial.prices);
    if (round % rounds_between_mending == 0 && !best.settled())
      work += mend(ordinary, std::move(solved), context, best);
    co_yield work;
  }
  if (best.settled()) co_return;
  Work work = ordinary.solve(terms);
  work += mend(ordinary, terms, context, best);
  co_yield work + ordinary.solve(terms);
}

Steps branch_on_side_constraints(PricedMatching& ordinary, SideTerms terms, const Context& context, Outcome& best) {
  std::vector<SideTerms> stack;
  stack.push_back(std::move(terms));
  while (!stack.empty()) {
    SideTerms node = std::move(stack.back());
    stack.pop_back();
    const Work work = ordinary.solve(node);
    context.check();  // What follows needs a matching that meets the bound.
    context.tally().add(Counter::nodes, 1);
    best.offer(ordinary.packing(), ordinary.feasible_part());
    if (ordinary.bound() > best.to_beat()) {
      std::size_t row = 0;
      while (row < node.prices.size() && ordinary.taken_from(row).size() < 2) ++row;
      if (row < node.prices.size()) {
        // A matching lacks either this item, or all others of the row.
        const std::uint32_t item = heaviest_of(ordinary.packing(), ordinary.taken_from(row));
        stack.push_back(node);
        stack.back().barred.push_back(item);
        reserve_row(ordinary, row, item, node);
      } else {
        // The matching is valid, so only the prices of empty rows can keep the bound above it.
        [[maybe_unused]] const bool dropped = drop_idle_prices(ordinary, node);
        assert(dropped);
      }
      stack.push_back(std::move(node));
    }
    co_yield work;
  }
  best.tighten(best.to_beat());
}

}  // namespace rainbow
