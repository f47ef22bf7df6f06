#include "special/b_matching.hpp"

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "relax/blossom/matcher.hpp"

namespace rainbow {
namespace {

// The gadget may have so many edges for each item.
constexpr std::int64_t most_edges_an_item = 24;
// At first each row brings so many items more than twice its places.
constexpr std::size_t spare_items_a_row = 1;

std::int32_t places_of(const Model& model, const RowIndex& rows, std::uint32_t row) {
  return std::min(model.range(row).max, static_cast<std::int32_t>(rows[row].size()));
}

// More than filling one more place can cost, along a path that visits each place at most once.
__int128_t bonus_for(const Model& model, const RowIndex& rows) {
  if (!model.has_lower_limits()) return 0;
  std::int64_t places = 2;
  for (std::uint32_t row = 1; row < model.row_end; ++row) places += places_of(model, rows, row);
  return __int128_t{heaviest_weight(model) + 1} * places;
}

// Its weights are doubled, so that each end of an item can have half.
class Gadget {
 public:
  Gadget(const Model& model, const RowIndex& rows)
      : model_(model),
        rows_(rows),
        bonus_(2 * static_cast<Weight>(bonus_for(model, rows))),
        first_place_(model.row_end + 1),
        is_in_(model.size()) {
    for (std::uint32_t row = 0; row < model.row_end; ++row)
      first_place_[row + 1] = first_place_[row] + places_of(model, rows, row);
    vertices_ = first_place_.back();
    bring_in([&](std::uint32_t item) { return model.weight(item); }, no_solution);
  }

  // Says whether the items that are in were enough.
  bool solve(const Context& context, ItemList& chosen, Work& work) {
    Matcher matcher(vertices_, edges_, context);
    work += matcher.solve() + work_of_an_edge * (std::ssize(edges_) + model_.size());
    context.check();
    std::vector<std::uint8_t> ends(model_.size());
    chosen.clear();
    for (const std::uint32_t edge : matcher.matching()) {
      const auto [item, count] = meanings_[edge];
      if (count > 0 && (ends[item] += count) == 2) chosen.push_back(item);
    }
    // An item that is left out needs no dual of its own if the cheapest places of its rows cover it.
    std::vector<Weight> cheapest(model_.row_end, max_total_weight);
    for (std::uint32_t row = 1; row < model_.row_end; ++row) {
      for (std::uint32_t place = first_place_[row]; place < first_place_[row + 1]; ++place)
        cheapest[row] = std::min(cheapest[row], matcher.forest().dual(place) - 2 * bonus_at(row, place));
    }
    const auto reduced_cost = [&](std::uint32_t item) {
      Weight cost = 4 * model_.weight(item);
      for (const std::uint32_t row : model_.rows(item)) cost -= cheapest[row];
      return cost;
    };
    return !bring_in(reduced_cost, 0);
  }

 private:
  static constexpr Work work_of_an_edge = 30;

  // An item is chosen once its matched edges count 2.
  struct Meaning {
    std::uint32_t item;
    std::uint8_t count;
  };

  [[nodiscard]] Weight bonus_at(std::uint32_t row, std::uint32_t place) const {
    return static_cast<std::int32_t>(place - first_place_[row]) < model_.range(row).min ? bonus_ : 0;
  }

  // Of each row, the best items with a merit above `least`. Says whether there were any.
  template <class Merit>
  bool bring_in(const Merit& merit, Weight least) {
    std::vector<std::pair<Weight, std::uint32_t>> ranked;
    ItemList fresh;
    for (std::uint32_t row = 1; row < model_.row_end; ++row) {
      ranked.clear();
      for (const std::uint32_t item : rows_[row]) {
        if (const Weight own = is_in_[item] ? least : merit(item); own > least) ranked.emplace_back(own, item);
      }
      const auto count =
          std::min(ranked.size(), (2 * (first_place_[row + 1] - first_place_[row]) + spare_items_a_row) << rounds_ / 2);
      std::ranges::nth_element(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(count), std::greater());
      for (const auto& [own, item] : std::span(ranked).first(count)) fresh.push_back(item);
    }
    for (const std::uint32_t item : fresh) {
      if (!is_in_[item]) add(item);
    }
    rounds_ = std::min(rounds_ + 1, 60);
    return !fresh.empty();
  }

  void join_to_places(std::uint32_t vertex, std::uint32_t row, Weight weight, Meaning meaning) {
    for (std::uint32_t place = first_place_[row]; place < first_place_[row + 1]; ++place) {
      if (weight + bonus_at(row, place) <= 0) continue;
      edges_.push_back({vertex, place, weight + bonus_at(row, place)});
      meanings_.push_back(meaning);
    }
  }

  void add(std::uint32_t item) {
    is_in_[item] = true;
    const std::span<const std::uint32_t> rows = model_.rows(item);
    const Weight weight = model_.weight(item);
    if (rows.size() == 1) return join_to_places(vertices_++, rows[0], 2 * weight, {item, 2});
    for (std::size_t end = 0; end < 2; ++end) {
      const std::uint32_t place = first_place_[rows[end]];
      if (first_place_[rows[end] + 1] == place + 1)
        return join_to_places(place, rows[1 - end], 2 * weight + bonus_at(rows[end], place), {item, 2});
    }
    // Matching both vertices to each other is worth more than using one alone, and using both adds just the item's
    // worth.
    const Weight lift = std::abs(weight) + bonus_ + 1;
    edges_.push_back({vertices_, vertices_ + 1, 2 * lift});
    meanings_.push_back({item, 0});
    for (const std::uint32_t row : rows) join_to_places(vertices_++, row, lift + weight, {item, 1});
  }

  const Model& model_;
  const RowIndex& rows_;
  Weight bonus_;
  std::vector<std::uint32_t> first_place_;  // by row
  std::vector<bool> is_in_;
  int rounds_ = 0;
  std::uint32_t vertices_ = 0;
  std::vector<OrdinaryEdge> edges_;
  std::vector<Meaning> meanings_;  // by edge
};

}  // namespace

bool is_b_matching(const Model& model, const RowIndex& rows) {
  std::int64_t edges = 0;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (model.rows(item).empty() || model.rows(item).size() > 2) return false;
    for (const std::uint32_t row : model.rows(item)) {
      if (model.range(row).max == 0) return false;
      edges += places_of(model, rows, row);
    }
  }
  return edges <= most_edges_an_item * model.size() &&
         8 * (bonus_for(model, rows) + heaviest_weight(model)) < greatest_ordinary_weight;
}

Steps solve_b_matching(const Model& model, const RowIndex& rows, const Context& context, Outcome& best) {
  Gadget gadget(model, rows);
  ItemList chosen;
  for (bool is_optimal = false; !is_optimal;) {
    Work work = 0;
    is_optimal = gadget.solve(context, chosen, work);
    best.offer(model, chosen);
    if (is_optimal) best.tighten(is_solution(model, chosen) ? total_weight(model, chosen) : best.to_beat());
    co_yield work;
  }
}

}  // namespace rainbow
