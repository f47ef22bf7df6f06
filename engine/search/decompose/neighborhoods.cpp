#include "search/decompose/neighborhoods.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include "core/race.hpp"
#include "core/random.hpp"
#include "search/search.hpp"

namespace rainbow {
namespace {

// A neighborhood frees so many chosen items at first. That grows or shrinks by this factor, by whether its search
// ended.
constexpr double first_freed = 40;
constexpr double least_freed = 5;
constexpr double freed_change = 1.15;
// Its search may take so long, and longer the more have failed in a row.
constexpr Work work_of_a_neighborhood = 3 * millisecond;
constexpr double failures_for_twice_the_work = 2;
// It takes the best items for each freed one, by reduced cost.
constexpr std::size_t items_for_a_freed_one = 4;
// From each row it follows the best so many items that are not chosen, with this chance each.
constexpr std::size_t items_followed = 3;
constexpr double chance_to_follow = 0.6;
// A long row frees no more than this at a visit, and offers only its best items.
constexpr std::size_t most_freed_in_a_row = 4;
constexpr std::size_t held_for_a_draw = 2;
constexpr std::size_t most_draws = 32;
constexpr std::size_t most_offered_by_a_row = 64;
constexpr float least_noise = 0.5F;
constexpr Work work_to_open = 50 * microsecond;
constexpr Work work_of_a_look = 20;
// A kind of neighborhood that finds nothing pays up to so many times its work, which leaves the time to the others.
constexpr double failures_for_twice_the_price = 8;
constexpr double greatest_price = 16;

class Neighborhoods {
 public:
  Neighborhoods(const Model& model, const RowIndex& rows, std::vector<float> reduced_costs)
      : model_(model),
        reduced_costs_(std::move(reduced_costs)),
        ranked_(rows),
        held_(model.row_end),
        is_chosen_(model.size()),
        is_reached_(model.row_end),
        is_listed_(model.size()) {
    for (std::uint32_t row = 1; row < model.row_end; ++row) rank(ranked_.to_reorder(row));
  }

  void start_from(const ItemList& solution) { replace(chosen(), solution); }

  [[nodiscard]] Weight value() const { return value_; }
  [[nodiscard]] ItemList chosen() const {
    ItemList items = all_items(model_);
    std::erase_if(items, [&](std::uint32_t item) { return !is_chosen_[item]; });
    return items;
  }

  // Each of these takes some chosen items out.
  void free_around_a_row(std::size_t wanted) {
    for (std::size_t next = 0, tries = 0; freed_.size() < wanted && tries < wanted;) {
      if (next < reached_.size()) {
        grow_from(reached_[next++]);
      } else {
        reach_rows_of(random_.below(model_.size()));
        ++tries;
      }
    }
  }

  void free_what_the_lp_doubts(std::size_t wanted) {
    std::vector<std::pair<float, std::uint32_t>> ranked;
    for (const std::uint32_t item : chosen()) ranked.emplace_back(reduced_costs_[item], item);
    looks_ += model_.size();
    if (ranked.empty()) return;
    const auto last = ranked.begin() + static_cast<std::ptrdiff_t>(std::min(wanted, ranked.size()) - 1);
    std::ranges::nth_element(ranked, last);
    // Noise as large as the costs at the edge of the choice, so that no two neighborhoods are the same.
    const float noise = std::max(std::abs(last->first), least_noise);
    for (auto& [cost, item] : ranked) cost += noise * static_cast<float>(random_.unit());
    std::ranges::nth_element(ranked, last);
    for (auto entry = ranked.begin(); entry <= last; ++entry) free(entry->second);
  }

  // What may take their place. The model has them first, and its origins are items.
  [[nodiscard]] Model open(const Context& context) {
    ItemList items = items_that_fit();
    rank(items);
    items.resize(std::min(items.size(), items_for_a_freed_one * (freed_.size() + 1)));
    items.insert(items.begin(), freed_.begin(), freed_.end());
    return submodel(model_, items, context, [&](std::uint32_t row) {
      const auto [min, max] = model_.range(row);
      return Range{std::max(min - load(row), 0), max == Range::unlimited ? max : max - load(row)};
    });
  }

  [[nodiscard]] std::size_t freed_count() const { return freed_.size(); }
  // Puts these in their place.
  void close(const ItemList& items) {
    replace({}, items);
    freed_.clear();
    reached_.clear();
  }
  [[nodiscard]] Work take_work() { return work_of_a_look * std::exchange(looks_, 0); }

 private:
  [[nodiscard]] std::int32_t load(std::uint32_t row) const { return static_cast<std::int32_t>(held_[row].size()); }

  void rank(std::span<std::uint32_t> items) const {
    std::ranges::sort(items, {}, [&](std::uint32_t item) { return std::pair(-reduced_costs_[item], item); });
  }

  void replace(const ItemList& leaving, const ItemList& entering) {
    for (const std::uint32_t item : leaving) {
      is_chosen_[item] = false;
      value_ -= model_.weight(item);
      for (const std::uint32_t row : model_.rows(item)) {
        *std::ranges::find(held_[row], item) = held_[row].back();
        held_[row].pop_back();
      }
    }
    for (const std::uint32_t item : entering) {
      is_chosen_[item] = true;
      value_ += model_.weight(item);
      for (const std::uint32_t row : model_.rows(item)) held_[row].push_back(item);
    }
  }

  void reach_rows_of(std::uint32_t item) {
    for (const std::uint32_t row : model_.rows(item)) {
      if (!is_reached_[row]) reached_.push_back(row);
      is_reached_[row] = true;
    }
  }

  void free(std::uint32_t item) {
    freed_.push_back(item);
    is_listed_[item] = true;
    replace({item}, {});
    reach_rows_of(item);
  }

  void grow_from(std::uint32_t row) {
    for (std::size_t count = 0; count < most_freed_in_a_row && !held_[row].empty(); ++count) {
      // Of a few, the one that the LP likes least.
      std::uint32_t weakest = none;
      for (std::size_t drawn = 0; drawn < 1 + held_[row].size() / held_for_a_draw && drawn < most_draws; ++drawn) {
        const std::uint32_t item = held_[row][random_.below(held_[row].size())];
        if (weakest == none || reduced_costs_[item] < reduced_costs_[weakest]) weakest = item;
      }
      free(weakest);
    }
    std::size_t followed = 0;
    for (const std::uint32_t item : ranked_[row]) {
      ++looks_;
      if (is_chosen_[item] || is_listed_[item]) continue;
      if (random_.unit() < chance_to_follow) reach_rows_of(item);
      if (++followed == items_followed) break;
    }
  }

  // Also clears the marks.
  ItemList items_that_fit() {
    ItemList items;
    const auto has_room = [&](std::uint32_t row) { return load(row) < model_.range(row).max; };
    for (const std::uint32_t row : reached_) {
      is_reached_[row] = false;
      std::size_t offered = 0;
      for (const std::uint32_t item : ranked_[row].first(has_room(row) ? ranked_[row].size() : 0)) {
        ++looks_;
        if (is_chosen_[item] || is_listed_[item] || !std::ranges::all_of(model_.rows(item), has_room)) continue;
        is_listed_[item] = true;
        items.push_back(item);
        if (++offered == most_offered_by_a_row) break;
      }
    }
    for (const std::uint32_t item : items) is_listed_[item] = false;
    for (const std::uint32_t item : freed_) is_listed_[item] = false;
    return items;
  }

  const Model& model_;
  std::vector<float> reduced_costs_;
  RowIndex ranked_;             // the greatest reduced cost first
  std::vector<ItemList> held_;  // by row: the chosen items
  std::vector<bool> is_chosen_;
  Weight value_ = 0;
  Random random_{1};
  Work looks_ = 0;
  // Of the neighborhood at hand.
  ItemList freed_;
  std::vector<std::uint32_t> reached_;
  std::vector<bool> is_reached_;
  std::vector<bool> is_listed_;
};

using Freeing = void (Neighborhoods::*)(std::size_t);

Steps search_one_kind(Neighborhoods& neighborhoods, Freeing free, const Model& model, const Techniques& techniques,
                      const Context& context, Outcome& best) {
  double wanted = first_freed;
  for (double failures = 0;;) {
    if (best.value > neighborhoods.value()) neighborhoods.start_from(best.items);
    // Handing over a solution is a pass over the model, so it waits for a slice that is worth more.
    Work work = 0;
    while (work <= work_of_a_look * model.size()) {
      (neighborhoods.*free)(static_cast<std::size_t>(wanted));
      Search search(neighborhoods.open(context), techniques, context);
      ItemList before(neighborhoods.freed_count());
      std::iota(before.begin(), before.end(), 0U);
      search.best().offer(search.model(), before);
      Work spent = 0;
      const double allowed = work_of_a_neighborhood * (1 + failures / failures_for_twice_the_work);
      while (!search.ended() && static_cast<double>(spent) < allowed) spent += search.advance();
      context.check();
      failures = search.best().value > total_weight(search.model(), before) ? failures / 2 : failures + 1;
      neighborhoods.close(search.chosen_origins());
      wanted = std::clamp(search.ended() ? wanted * freed_change : wanted / freed_change, least_freed,
                          least_freed + model.size());
      work += spent + work_to_open + neighborhoods.take_work();
    }
    if (neighborhoods.value() > best.value) best.offer(model, neighborhoods.chosen());
    co_yield static_cast<Work>(static_cast<double>(work) *
                               std::min(1 + failures / failures_for_twice_the_price, greatest_price));
  }
}

}  // namespace

Steps search_neighborhoods(const Model& model, const RowIndex& rows, std::vector<float> reduced_costs,
                           Techniques techniques, const Context& context, Outcome& best) {
  while (!best.found()) co_yield Work{shortest_slice};
  // What mainly serves a proof costs a short search more than it brings.
  techniques.cuts = techniques.parity = techniques.tables = techniques.regions = techniques.cores = false;
  techniques.neighborhoods = techniques.clause_learning = techniques.simplex = techniques.needs_exact_lp = false;
  Neighborhoods neighborhoods(model, rows, std::move(reduced_costs));
  neighborhoods.start_from(best.items);
  Race kinds;
  for (const Freeing free : {&Neighborhoods::free_what_the_lp_doubts, &Neighborhoods::free_around_a_row})
    kinds.enter(search_one_kind(neighborhoods, free, model, techniques, context, best));
  // Each kind has a whole share of its own.
  while (!kinds.ended()) co_yield kinds.advance(context) / 2;
}

}  // namespace rainbow
