#include "special/width/load_tables.hpp"

#include <cmath>

namespace rainbow {
namespace {

constexpr std::size_t most_load_entries = 1 << 23;
constexpr Work work_of_a_load_entry = 10;
constexpr Work work_of_a_load_bag = 200;
// The circuit is cleaned whenever it has doubled, and grown by this much.
constexpr Circuit::Node gates_worth_cleaning = 1 << 18;

// Where a row's load lies in the keys. It keeps its place for as long as it is open, so keys never need translating.
struct LoadField {
  std::uint64_t one = 0;
  std::uint64_t mask = 0;
  std::uint64_t full = 0;
};

// Calls visit(bag, scope) from the root down. A scope lists its rows in the order of their bits in the masks.
template <class Visit>
void for_each_scope(const Decomposition& tree, const Visit& visit) {
  std::vector<std::pair<std::uint32_t, RowOrder>> pending;
  for (std::uint32_t bag = 0; bag < tree.bags.size(); ++bag) {
    if (tree.bags[bag].parent == none) pending.emplace_back(bag, RowOrder());
  }
  while (!pending.empty()) {
    auto [bag, rows] = std::move(pending.back());
    pending.pop_back();
    visit(bag, rows);
    rows.push_back(tree.rows[bag]);
    for (std::uint32_t child = tree.bags[bag].first_child; child != none; child = tree.bags[child].next_sibling) {
      RowOrder& scope = pending.emplace_back(child, RowOrder()).second;
      for (std::uint32_t rest = tree.bags[child].mask; rest != 0; rest &= rest - 1)
        scope.push_back(rows[std::countr_zero(rest)]);
    }
  }
}

// By row.
std::vector<std::int32_t> greatest_loads(const Model& model) {
  std::vector<std::int32_t> loads(model.row_end);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    for (const std::uint32_t row : model.rows(item)) loads[row] = std::min(loads[row] + 1, model.range(row).max);
  }
  return loads;
}

class LoadTables {
 public:
  LoadTables(const Model& model, const Decomposition& tree, Weight margin, const Context& context, Circuit& circuit)
      : model_(model),
        tree_(tree),
        margin_(margin),
        context_(context),
        circuit_(circuit),
        greatest_loads_(greatest_loads(model)),
        fields_(model.row_end),
        scope_starts_(tree.bags.size()),
        tables_(tree.bags.size()) {}

  // False if the open rows need more than 64 bits.
  bool place_fields() {
    bool fit = true;
    for_each_scope(tree_, [&](std::uint32_t bag, const RowOrder& scope) {
      context_.check_at(++steps_);
      scope_starts_[bag] = scopes_.size();
      scopes_.insert(scopes_.end(), scope.begin(), scope.end());
      std::uint64_t used = 0;
      for (const std::uint32_t row : scope) used |= fields_[row].mask;
      const std::uint64_t most = greatest_loads_[tree_.rows[bag]];
      LoadField field{1, std::bit_ceil(std::max<std::uint64_t>(most, 1) + 1) - 1, most};
      while ((field.mask & used) != 0 && field.mask >> 63 == 0)
        field = {field.one << 1, field.mask << 1, field.full << 1};
      fit = fit && (field.mask & used) == 0;
      fields_[tree_.rows[bag]] = field;
    });
    return fit;
  }

  // Its children must be done.
  Steps fill(std::uint32_t number) {
    const Decomposition::Bag& bag = tree_.bags[number];
    current_.assign(1, {0, 0, Circuit::empty});
    for (std::uint32_t child = bag.first_child; child != none; child = tree_.bags[child].next_sibling) {
      std::vector<LoadEntry> table = std::move(tables_[child]);
      if (child != bag.first_child) {
        co_yield join(child, std::move(table));
      } else {
        current_ = std::move(table);
      }
    }
    index_.build(current_, 2 * current_.size());
    for (std::uint32_t at = bag.first_item; at < bag.end_item && !overgrown(); ++at) add_item(tree_.items[at].item);
    if (overgrown()) co_return;
    close_row(number);
    if (circuit_.end() > next_cleaning_) clean();
  }

  [[nodiscard]] bool overgrown() const { return current_.size() > most_load_entries; }
  [[nodiscard]] Work pending_work() const { return work_; }
  Work take_work() {
    context_.tally().add(Counter::table_entries, work_ / work_of_a_load_entry);
    return std::exchange(work_, 0);
  }

  // Multiplies the roots' only entries.
  void finish(TabledSolutions& result) {
    result.complete = true;
    Weight total = 0;
    for (std::uint32_t bag = 0; bag < tree_.bags.size(); ++bag) {
      if (tree_.bags[bag].parent != none) continue;
      if (tables_[bag].empty()) return;
      total += tables_[bag][0].best;
      result.root = circuit_.product(result.root, tables_[bag][0].solutions);
    }
    result.best = total;
    circuit_.keep_only([&](const Circuit::RootVisitor& visit) { visit(result.root); });
  }

 private:
  [[nodiscard]] std::span<const std::uint32_t> scope_of(std::uint32_t bag) const {
    return std::span(scopes_).subspan(scope_starts_[bag], tree_.bags[bag].width);
  }

  void spend(std::size_t entries) {
    constexpr std::uint64_t entries_a_poll = 4096;
    work_ += work_of_a_load_entry * static_cast<Work>(entries);
    steps_ += entries;
    if (steps_ >= entries_a_poll) {
      steps_ = 0;
      context_.check();
    }
  }

  // Offers the current table the unions of the solutions of `entry` with those of `factor`.
  void offer(LoadEntry entry, Circuit::Node factor) {
    context_.check_at(++offers_);
    if (!index_.has_room(current_.size() + 1)) index_.build(current_, 2 * current_.size());
    std::uint32_t& at = index_.slot(current_, entry.loads);
    if (at != none && entry.best < current_[at].best - margin_) return;
    entry.solutions = circuit_.product(entry.solutions, factor);
    if (at == none) {
      at = static_cast<std::uint32_t>(current_.size());
      return current_.push_back(entry);
    }
    LoadEntry& old = current_[at];
    old.solutions = entry.best - margin_ > old.best ? entry.solutions : circuit_.sum(old.solutions, entry.solutions);
    old.best = std::max(old.best, entry.best);
  }

  Steps join(std::uint32_t child, std::vector<LoadEntry> table) {
    std::uint64_t single = 0;  // the fields of one bit
    std::vector<LoadField> wider;
    for (const std::uint32_t row : scope_of(child))
      fields_[row].mask == fields_[row].one ? void(single |= fields_[row].mask) : wider.push_back(fields_[row]);
    const std::vector<LoadEntry> sources = std::exchange(current_, {});
    index_.build(current_, sources.size());
    for (const LoadEntry& other : table) {
      for (const LoadEntry& entry : sources) {
        const auto overfull = [&](const LoadField& field) {
          return (entry.loads & field.mask) > field.full - (other.loads & field.mask);
        };
        if ((entry.loads & other.loads & single) != 0 || std::ranges::any_of(wider, overfull)) continue;
        offer({entry.loads + other.loads, entry.best + other.best, entry.solutions}, other.solutions);
      }
      spend(sources.size());
      if (overgrown()) co_return;
      if (work_ >= shortest_slice) co_yield take_work();
    }
  }

  void add_item(std::uint32_t item) {
    own_fields_.clear();
    std::uint64_t added = 0;
    for (const std::uint32_t row : model_.rows(item)) added += own_fields_.emplace_back(fields_[row]).one;
    sources_.clear();
    for (const LoadEntry& entry : current_) {
      if (std::ranges::all_of(own_fields_,
                              [&](const LoadField& field) { return (entry.loads & field.mask) != field.full; }))
        sources_.push_back({entry.loads + added, entry.best + model_.weight(item), entry.solutions});
    }
    for (const LoadEntry& entry : sources_) offer(entry, Circuit::of_item(item));
    spend(sources_.size() + current_.size() / 4);
  }

  void close_row(std::uint32_t bag) {
    const LoadField own = fields_[tree_.rows[bag]];
    const auto least = static_cast<std::uint64_t>(model_.range(tree_.rows[bag]).min);
    const int shift = std::countr_zero(own.one);
    std::swap(sources_, current_);
    current_.clear();
    index_.build(current_, sources_.size());
    for (const LoadEntry& entry : sources_) {
      if ((entry.loads & own.mask) >> shift >= least)
        offer({entry.loads & ~own.mask, entry.best, entry.solutions}, Circuit::empty);
    }
    // Whatever completes an entry also completes one with an item less in a row without a lower limit.
    loose_.clear();
    for (const std::uint32_t row : scope_of(bag)) {
      if (model_.range(row).min == 0) loose_.push_back(fields_[row]);
    }
    tables_[bag].reserve(current_.size());
    for (const LoadEntry& entry : current_) {
      const auto is_better_with_less = [&](const LoadField& field) {
        const std::uint32_t at =
            (entry.loads & field.mask) == 0 ? none : index_.slot(current_, entry.loads - field.one);
        return at != none && entry.best < current_[at].best - margin_;
      };
      context_.check_at(++offers_);
      if (std::ranges::none_of(loose_, is_better_with_less)) tables_[bag].push_back(entry);
    }
    spend(sources_.size() + current_.size() * loose_.size() / 2);
    work_ += work_of_a_load_bag;
  }

  void clean() {
    circuit_.keep_only([&](const Circuit::RootVisitor& visit) {
      for (std::vector<LoadEntry>& table : tables_) {
        for (LoadEntry& entry : table) visit(entry.solutions);
      }
    });
    const std::uint64_t next = 2 * std::uint64_t{circuit_.end()} + gates_worth_cleaning + tables_.size();
    next_cleaning_ = static_cast<Circuit::Node>(std::min<std::uint64_t>(next, none));
  }

  const Model& model_;
  const Decomposition& tree_;
  Weight margin_;
  const Context& context_;
  Circuit& circuit_;
  std::vector<std::int32_t> greatest_loads_;  // by row
  std::vector<LoadField> fields_;             // by row
  std::vector<LoadField> own_fields_;         // of the item at hand
  RowOrder scopes_;                           // end to end
  std::vector<std::size_t> scope_starts_;
  std::vector<std::vector<LoadEntry>> tables_;  // by bag, until the parent has used it
  std::vector<LoadEntry> current_;
  LoadIndex index_;  // of `current_`
  std::vector<LoadEntry> sources_;
  std::vector<LoadField> loose_;
  Circuit::Node next_cleaning_ = gates_worth_cleaning;
  Work work_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t offers_ = 0;
};

}  // namespace

Steps fill_load_tables(const Model& model, const Decomposition& tree, Weight margin, const Context& context,
                       TabledSolutions& result) {
  const auto tables = std::make_unique<LoadTables>(model, tree, margin, context, result.circuit);
  if (!tables->place_fields()) co_return;
  for (std::uint32_t bag = 0; bag < tree.bags.size(); ++bag) {
    co_yield tables->fill(bag);
    if (tables->overgrown()) co_return;
    if (tables->pending_work() >= shortest_slice) co_yield tables->take_work();
  }
  tables->finish(result);
  co_yield tables->take_work();
}

Steps solve_by_load_tables(const Model& model, const Decomposition& tree, const Context& context, Outcome& best) {
  TabledSolutions result{Circuit(model.size())};
  co_yield fill_load_tables(model, tree, one_solution, context, result);
  if (!result.complete) co_return;
  if (result.best != no_solution) best.offer(model, result.circuit.any_solution(result.root));
  best.tighten(result.best);
}

Work load_tables_work(const Model& model, const Decomposition& tree) {
  // The entries that are left are taken to be this power of all that there could be.
  constexpr double surviving_power = 0.65;
  constexpr double beyond_any_work = 1e15;
  const std::vector<std::int32_t> loads = greatest_loads(model);
  double work = 0;
  for_each_scope(tree, [&](std::uint32_t bag, const RowOrder& scope) {
    double entries = 1;
    for (const std::uint32_t row : scope) entries *= loads[row] + 1;
    const double passes = 2 + tree.bags[bag].end_item - tree.bags[bag].first_item;
    work += work_of_a_load_bag + work_of_a_load_entry * passes * std::pow(entries, surviving_power);
  });
  return static_cast<Work>(std::min(work, beyond_any_work));
}

}  // namespace rainbow
