#include "presolve/rules.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace rainbow {
namespace {

// Short rows are looked at again whenever they change. Long ones wait for a pass over all rows, which keeps the work
// near linear.
class Rules {
 public:
  Rules(Presolved& state, PresolveRules rules, const Context& context)
      : state_(state),
        domain_(state.domain),
        model_(domain_.model()),
        weights_(state.weights),
        rules_(rules),
        context_(context),
        items_(model_.size(), ItemNotes{}),
        rows_(model_.row_end) {
    for (std::uint32_t row = 0; row < model_.row_end; ++row)
      rows_[row] = {domain_.open(row), 0, none, !domain_.binds(row), domain_.need(row) > 0, false};
  }

  void run() {
    follow_trail();
    // Leaves are far cheaper to see than what the other rules need, and trees of them are most of many inputs.
    for (std::uint32_t item = model_.size(); item-- > 0;) {
      look_quickly(item);
      finish_quick_looks();
    }
    for (std::uint32_t before = domain_.open_count(); before > 0 && !state_.impossible; before = domain_.open_count()) {
      for (std::uint32_t row = 1; row < model_.row_end; ++row) look_at_row(row);
      if (rules_.heavy) take_heavy_items();
      for (std::uint32_t item = 0; item < model_.size(); ++item) {
        enqueue(item);
        drain();
      }
      if (before - domain_.open_count() <= model_.size() / least_gain_of_a_pass) break;
    }
    for (std::uint32_t row = 1; row < model_.row_end && domain_.open_count() > 0; ++row) forget_if_implied(row);
    finish_quick_looks();
  }

 private:
  // Queueing a row of this length again costs about as much as one test.
  static constexpr std::int32_t short_row = 12;
  // A transfer visits every neighbor, so long rows are left to look_at_row(), which needs one transfer for each.
  static constexpr std::int32_t most_neighbors_to_transfer = 16 * short_row;
  // The test for domination is quadratic in the neighbors.
  static constexpr std::int32_t most_neighbors_to_dominate = 2 * short_row;
  // It is also most of the time of a large presolve that finds little. So each success earns a few tests, and once so
  // many are owed, only a sample of the items is tested.
  static constexpr std::uint64_t tests_earned = 32;
  static constexpr std::uint64_t patience = 1024;
  static constexpr std::uint64_t sampled_tests = 16;
  // Another pass must be earned by removing one item in so many, which bounds the number of passes.
  static constexpr std::uint32_t least_gain_of_a_pass = 64;
  static constexpr std::uint64_t tests_between_polls = 256;

  struct ItemNotes {
    bool queued;
    bool listed;  // in `neighbors_`
  };
  struct RowNotes {
    std::int32_t length;     // of the start of its list, which has all its open items
    std::uint32_t mark;      // see mark_conflicts_of()
    std::uint32_t heaviest;  // during drop_parallel_items()
    bool idle;               // when it was last seen: it did not bind
    bool needy;              // or was short of its lower limit
    bool queued;
  };
  // What an item's binding rows are like.
  struct Surroundings {
    std::int32_t rows = 0;
    std::int32_t degree = 0;  // their open items together
    bool single = true;       // Each has room for one.
    bool needed = false;
  };

  // ---- The queues

  [[nodiscard]] bool is_live(std::uint32_t item) const { return domain_.is_open(item) && !state_.impossible; }

  // Valid until an item is fixed.
  [[nodiscard]] std::span<const std::uint32_t> members(std::uint32_t row) {
    const std::span<std::uint32_t> list = state_.rows.to_reorder(row);
    std::int32_t& length = rows_[row].length;
    for (std::int32_t at = 0; length > domain_.open(row);)
      domain_.is_open(list[at]) ? void(++at) : std::swap(list[at], list[--length]);
    return list.first(length);
  }

  void enqueue(std::uint32_t item) {
    if (domain_.is_open(item) && !std::exchange(items_[item].queued, true)) queue_.push_back(item);
  }

  void note_change_of(std::uint32_t row) {
    RowNotes& notes = rows_[row];
    if (notes.idle) return;
    notes.idle = !domain_.binds(row);
    const bool loosened = (std::exchange(notes.needy, domain_.need(row) > 0) && !notes.needy) || notes.idle;
    if (!loosened && domain_.open(row) > short_row) return;
    for (const std::uint32_t item : members(row)) {
      enqueue(item);
      if (loosened) quick_looks_.push_back(item);
    }
    if (!notes.idle && !domain_.range(row).is_unit() && !std::exchange(notes.queued, true)) row_queue_.push_back(row);
  }

  // After a rule has fixed items.
  void follow_trail() {
    if (rules_.propagation && !domain_.propagate()) state_.impossible = true;
    assert(state_.impossible || !rules_.propagation || state_.known.survives());
    for (; followed_ < domain_.trail().size(); ++followed_) {
      context_.check_at(++steps_);
      for (const std::uint32_t row : model_.rows(domain_.trail()[followed_])) note_change_of(row);
    }
  }

  void finish_quick_looks() {
    while (!quick_looks_.empty()) {
      const std::uint32_t item = quick_looks_.back();
      quick_looks_.pop_back();
      look_quickly(item);
    }
  }

  void drain() {
    for (finish_quick_looks(); !queue_.empty() || !row_queue_.empty(); finish_quick_looks()) {
      if (++tests_ % tests_between_polls == 0) context_.check();
      std::vector<std::uint32_t>& queue = row_queue_.empty() ? queue_ : row_queue_;
      const std::uint32_t number = queue.back();
      queue.pop_back();
      if (&queue == &row_queue_) {
        rows_[number].queued = false;
        look_at_row(number);
      } else {
        items_[number].queued = false;
        look_closely(number);
      }
    }
  }

  // ---- What the rules ask

  [[nodiscard]] bool holds_all(std::uint32_t row) const {
    return static_cast<std::uint32_t>(domain_.open(row)) == domain_.open_count();
  }
  [[nodiscard]] bool binds_exchanges(std::uint32_t row) const { return domain_.binds(row) && !holds_all(row); }

  [[nodiscard]] Surroundings surroundings_of(std::uint32_t item) const {
    Surroundings around;
    for (const std::uint32_t row : model_.rows(item)) {
      if (!domain_.binds(row)) continue;
      ++around.rows;
      around.degree += std::min(domain_.open(row), most_neighbors_to_transfer + 1);
      around.single &= domain_.room(row) == 1;
      around.needed |= domain_.need(row) > 0;
    }
    return around;
  }

  // Whether a row needs the item that the predicate does not excuse.
  template <class Excused>
  [[nodiscard]] bool is_needed(std::uint32_t item, Excused excused) const {
    return model_.has_lower_limits() && std::ranges::any_of(model_.rows(item), [&](std::uint32_t row) {
             return domain_.need(row) > 0 && !excused(row);
           });
  }
  [[nodiscard]] bool is_needed(std::uint32_t item) const {
    return is_needed(item, [](std::uint32_t /*row*/) { return false; });
  }

  void next_mark() {
    if (++mark_ != 0) return;
    for (RowNotes& notes : rows_) notes.mark = 0;
    mark_ = 1;
  }

  // From now on, conflicts() is about this item.
  void mark_conflicts_of(std::uint32_t item) {
    next_mark();
    for (const std::uint32_t row : model_.rows(item)) rows_[row].mark = domain_.room(row) == 1 ? mark_ : 0;
  }
  [[nodiscard]] bool conflicts(std::uint32_t other) const {
    bool found = false;
    for (const std::uint32_t row : model_.rows(other)) found |= rows_[row].mark == mark_;
    return found;
  }

  void list_neighbors(std::uint32_t item) {
    neighbors_.clear();
    for (const std::uint32_t row : model_.rows(item)) {
      if (!domain_.binds(row)) continue;
      for (const std::uint32_t other : members(row)) {
        if (other != item && !std::exchange(items_[other].listed, true)) neighbors_.push_back(other);
      }
    }
    for (const std::uint32_t other : neighbors_) items_[other].listed = false;
  }

  // ---- The rules for an item

  void look_quickly(std::uint32_t item) {
    context_.check_at(++steps_);
    if (!is_live(item)) return;
    if (domain_.fix_by_sign(item, weights_[item])) return follow_trail();
    if (!rules_.simplicial) return;
    const Surroundings around = surroundings_of(item);
    if (around.rows == 1 && around.single && !around.needed && around.degree <= most_neighbors_to_transfer)
      transfer(item);
  }

  void look_closely(std::uint32_t item) {
    if (!is_live(item)) return;
    if (domain_.fix_by_sign(item, weights_[item])) return follow_trail();
    const Surroundings around = surroundings_of(item);
    if (!around.single || around.degree > most_neighbors_to_transfer) return;
    if (rules_.simplicial && !around.needed && is_simplicial(item) && transfer(item)) return;
    if (rules_.domination && around.degree <= most_neighbors_to_dominate &&
        (domination_debt_ < patience || tests_ % sampled_tests == 0))
      drop_dominated_by(item);
  }

  // A "no" usually costs one comparison.
  [[nodiscard]] bool is_simplicial(std::uint32_t item) {
    const std::span<const std::uint32_t> rows = model_.rows(item);
    for (std::size_t first = 0; first < rows.size(); ++first) {
      if (!domain_.binds(rows[first])) continue;
      for (const std::uint32_t second : rows.subspan(first + 1)) {
        if (!domain_.binds(second)) continue;
        for (const std::uint32_t one : members(rows[first])) {
          if (model_.is_in(one, second)) continue;
          mark_conflicts_of(one);
          if (!std::ranges::all_of(members(second), [&](std::uint32_t other) { return conflicts(other); }))
            return false;
        }
      }
    }
    return true;
  }

  // For a simplicial item. Says whether it could.
  bool transfer(std::uint32_t item) {
    list_neighbors(item);
    if (std::ranges::any_of(neighbors_, [&](std::uint32_t other) { return is_needed(other); })) return false;
    const Weight weight = weights_[item];
    domain_.drop(item);
    if (weight > 0) {
      state_.handed_over += weight;
      state_.simplicial.push_back(item);
      for (const std::uint32_t other : neighbors_) {
        if ((weights_[other] -= weight) <= 0) domain_.drop(other);
      }
    }
    follow_trail();
    return true;
  }

  void drop_dominated(std::uint32_t item, std::span<const std::uint32_t> better) {
    state_.known.exchange(item, better);
    domain_.drop(item);
  }

  void drop_dominated_by(std::uint32_t item) {
    ++domination_debt_;
    list_neighbors(item);
    for (const std::uint32_t rival : neighbors_) {
      if (weights_[rival] > weights_[item]) continue;
      mark_conflicts_of(rival);
      const auto is_covered = [&](std::uint32_t other) { return conflicts(other) || !domain_.is_open(other); };
      if (!std::ranges::all_of(neighbors_, is_covered) ||
          is_needed(rival, [&](std::uint32_t row) { return model_.is_in(item, row); }))
        continue;
      drop_dominated(rival, {&item, 1});
      domination_debt_ -= std::min(domination_debt_, tests_earned);
    }
    follow_trail();
  }

  // The lightest item of a full row weighs at most the k-th heaviest of the others, where k is its room. An item that
  // is taken here is among the k heaviest of each of its rows, so those weights stay right for the rest.
  void take_heavy_items() {
    struct Rivals {
      Weight last_held;
      Weight first_left;
    };
    Buffer<Rivals> rivals(model_.row_end, Rivals{0, 0});
    std::vector<Weight> weights;
    for (std::uint32_t row = 1; row < model_.row_end && !state_.impossible; ++row) {
      context_.check_at(++steps_);
      if (!domain_.is_crowded(row)) continue;
      Rivals& own = rivals[row];
      if (std::ranges::any_of(members(row), [&](std::uint32_t item) { return is_needed(item); })) {
        own.last_held = max_total_weight + 1;
      } else if (domain_.room(row) == 1) {
        for (const std::uint32_t item : members(row))
          own = {std::max(own.last_held, weights_[item]),
                 std::max(own.first_left, std::min(own.last_held, weights_[item]))};
      } else {
        weights.clear();
        for (const std::uint32_t item : members(row)) weights.push_back(std::max<Weight>(weights_[item], 0));
        const auto left = weights.begin() + domain_.room(row);
        std::ranges::nth_element(weights, left, std::greater());
        own = {*std::min_element(weights.begin(), left), *left};
      }
    }
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      if (!is_live(item)) continue;
      Weight spare = weights_[item];
      for (const std::uint32_t row : model_.rows(item))
        spare = weights_[item] >= rivals[row].last_held && spare >= 0 ? spare - rivals[row].first_left : -1;
      if (spare < 0) continue;
      domain_.take(item);
      follow_trail();
    }
  }

  // ---- The rules for a row

  void look_at_row(std::uint32_t row) {
    context_.check_at(++steps_);
    forget_if_implied(row);
    if (state_.impossible || !domain_.binds(row) || !(rules_.domination || rules_.simplicial)) return;
    if (domain_.room(row) == 1 && rules_.domination) drop_parallel_items(row);
    if (!state_.impossible && domain_.binds(row)) use_leaves(row);
  }

  void forget_if_implied(std::uint32_t row) {
    if (!rules_.implied_rows || state_.impossible || !domain_.is_crowded(row) || domain_.need(row) > 0) return;
    const std::span<const std::uint32_t> all = members(row);
    // Items may be in many rows, and the last one rules out most of them.
    next_mark();
    for (const std::uint32_t other : model_.rows(all.back())) rows_[other].mark = mark_;
    const auto implies = [&](std::uint32_t other) {
      return rows_[other].mark == mark_ && other != row && domain_.open(other) >= domain_.open(row) &&
             domain_.room(other) <= domain_.room(row) &&
             std::ranges::all_of(all, [&](std::uint32_t item) { return model_.is_in(item, other); });
    };
    if (std::ranges::none_of(model_.rows(all[0]), implies)) return;
    domain_.forget_upper_limit(row);
    note_change_of(row);
  }

  // The one other row that binds the item in exchanges: no_row for a leaf, and `none` if there are several.
  [[nodiscard]] std::uint32_t partner_of(std::uint32_t item, std::uint32_t row) const {
    std::uint32_t partner = no_row;
    for (const std::uint32_t other : model_.rows(item)) {
      if (other == row || !binds_exchanges(other)) continue;
      if (partner != no_row) return none;
      partner = other;
    }
    return partner;
  }

  // In a row with room for one, the heaviest item with a single partner dominates all that share both rows.
  void drop_parallel_items(std::uint32_t row) {
    partners_.clear();
    for (const std::uint32_t item : members(row)) {
      context_.check_at(++steps_);
      const std::uint32_t partner = partner_of(item, row);
      if (partner == none || partner == no_row) continue;
      std::uint32_t& heaviest = rows_[partner].heaviest;
      if (heaviest == none) partners_.push_back(partner);
      if (heaviest == none || weights_[item] > weights_[heaviest]) heaviest = item;
    }
    if (partners_.empty()) return;
    neighbors_.assign(members(row).begin(), members(row).end());
    for (const std::uint32_t item : neighbors_) {
      for (const std::uint32_t partner : model_.rows(item)) {
        const std::uint32_t rival = rows_[partner].heaviest;
        if (rival == none || rival == item || weights_[rival] < weights_[item] ||
            is_needed(item, [&](std::uint32_t needy) { return model_.is_in(rival, needy); }))
          continue;
        drop_dominated(item, {&rival, 1});
        break;
      }
    }
    for (const std::uint32_t partner : partners_) rows_[partner].heaviest = none;
    follow_trail();
  }

  void use_leaves(std::uint32_t row) {
    const auto is_leaf = [&](std::uint32_t item) { return partner_of(item, row) == no_row; };
    std::uint32_t heaviest = none;
    for (const std::uint32_t item : members(row)) {
      if ((heaviest == none || weights_[item] > weights_[heaviest]) && is_leaf(item)) heaviest = item;
    }
    if (heaviest == none) return;
    const Surroundings around = surroundings_of(heaviest);
    // Only if no row holds all items can a leaf be added without an exchange.
    const bool may_add = around.rows == 1;
    if (rules_.simplicial && may_add && around.single && !around.needed && transfer(heaviest)) return;

    struct Ranked {
      Weight weight;
      bool leaf;
      std::uint32_t item;
    };
    std::vector<Ranked> ranked;
    for (const std::uint32_t item : members(row)) {
      if (!is_needed(item, [&](std::uint32_t needy) { return needy == row || holds_all(needy); }))
        ranked.push_back({weights_[item], is_leaf(item), item});
    }
    std::ranges::sort(ranked, std::greater(),
                      [](const Ranked& one) { return std::tuple(one.weight, one.leaf, one.item); });
    const std::int32_t room = domain_.room(row);
    const std::int32_t need = domain_.need(row);
    std::int32_t rank =
        domain_.open(row) - static_cast<std::int32_t>(ranked.size());  // The needed ones may come first.
    ItemList leaves;
    ItemList sure;
    ItemList kept;
    for (const auto [weight, leaf, item] : ranked) {
      if (rules_.domination && std::ssize(leaves) >= room) {
        drop_dominated(item, leaves);
        continue;
      }
      kept.push_back(item);
      if (leaf) leaves.push_back(item);
      if (rank++ < (may_add && weight > 0 ? room : need) && leaf && rules_.simplicial) sure.push_back(item);
    }
    for (const std::uint32_t item : sure) {
      state_.known.prefer(item, kept);
      domain_.take(item);
    }
    follow_trail();
  }

  Presolved& state_;
  Domain& domain_;
  const Model& model_;
  Buffer<Weight>& weights_;
  PresolveRules rules_;
  const Context& context_;
  Buffer<ItemNotes> items_;
  Buffer<RowNotes> rows_;
  ItemList quick_looks_;  // items of which a row has ceased to bind, or to need them
  ItemList queue_;
  std::vector<std::uint32_t> row_queue_;
  ItemList neighbors_;
  std::vector<std::uint32_t> partners_;
  std::size_t followed_ = 0;  // of the trail
  std::uint32_t mark_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t tests_ = 0;
  std::uint64_t domination_debt_ = 0;
};

}  // namespace

void apply_rules(Presolved& state, PresolveRules rules, const Context& context) {
  assert(rules.propagation || !state.domain.model().has_lower_limits());
  Rules(state, rules, context).run();
}

}  // namespace rainbow
