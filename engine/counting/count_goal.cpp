#include "counting/count_goal.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "counting/middle.hpp"
#include "counting/table_count.hpp"
#include "heuristics/greedy.hpp"
#include "model/size_row.hpp"
#include "relax/descent.hpp"
#include "search/solve_model.hpp"
#include "search/tree.hpp"
#include "special/exact_cover.hpp"

namespace rainbow {
namespace {

// The LP rules nothing out where the size leaves this much to spare.
constexpr std::int64_t ample_spare_size = 2;
// An exact row with fewer items splits the count better than the middle does.
constexpr std::size_t least_choice_for_the_middle = 4;
// A branch looks at so many rows, and has so many children at most.
constexpr std::uint32_t most_rows_compared = 256;
constexpr std::size_t most_children = 64;
constexpr std::size_t most_items_in_warm_start = 4096;
constexpr Work counting_work_an_item = 300;
// An exact cover is enumerated if that seems to take no longer, and given up after so many times as long.
constexpr Work enumeration_before_tables = 1 * millisecond;
constexpr Work enumeration_before_branching = 50 * millisecond;
constexpr Work overrun_of_enumeration = 16;

bool counts_by_size(const Model& model) { return model.size() > 0 && model.weight(0) == 1; }

// The pairs of items that share no row of a unit model, by inclusion and exclusion over the sets of rows that they
// share.
std::optional<Natural> count_pairs(const Model& model, const Context& context) {
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (model.rows(item).size() > 3) return std::nullopt;
  }
  const RowIndex rows(model, context);
  std::int64_t pairs = std::int64_t{model.size()} * (model.size() - 1) / 2;
  std::vector<std::uint32_t> shared(model.row_end);  // with the row at hand
  std::vector<std::uint64_t> later_pairs;            // of items whose least row is the one at hand
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    pairs -= std::ssize(rows[row]) * (std::ssize(rows[row]) - 1) / 2;
    later_pairs.clear();
    for (const std::uint32_t item : rows[row]) {
      std::array<std::uint32_t, 2> later{};
      std::size_t count = 0;
      for (const std::uint32_t other : model.rows(item)) {
        if (other > row) pairs += shared[later[count++] = other]++;
      }
      if (count == 2)
        later_pairs.push_back(std::uint64_t{std::min(later[0], later[1])} << 32 | std::max(later[0], later[1]));
    }
    for (const std::uint32_t item : rows[row]) {
      for (const std::uint32_t other : model.rows(item)) shared[other] = 0;
    }
    std::ranges::sort(later_pairs);
    for (std::int64_t at = 1, run = 0; at < std::ssize(later_pairs); ++at)
      pairs -= run = later_pairs[at] == later_pairs[at - 1] ? run + 1 : 0;
  }
  return Natural(pairs);
}

// What counting and listing share. The size is not a row of the model, since filling that would visit every item.
class SizedGoal : public TreeGoal {
 public:
  [[nodiscard]] Weight target() const final { return size_; }

  // False if no solution has the size.
  bool tighten_rows() { return by_size_ ? tighten_rows_for_size(model_, size_) != SizeIs::impossible : size_ == 0; }

 protected:
  SizedGoal(Model& model, std::uint32_t size, const Context& context)
      : model_(model),
        size_(size),
        by_size_(counts_by_size(model)),
        only_unit_rows_(model.is_unit()),
        context_(context) {}
  ~SizedGoal() = default;

  [[nodiscard]] std::int64_t missing(const Domain& domain) const { return size_ - domain.taken_weight(); }
  // Whether the taken items are all that a solution of the node can have.
  [[nodiscard]] bool is_complete(const Domain& domain) const {
    return domain.open_count() == 0 || (by_size_ && missing(domain) <= 0);
  }
  [[nodiscard]] bool is_solution(const Domain& domain) const {
    for (std::uint32_t row = 1; row < model_.row_end && !only_unit_rows_ && domain.open_count() > 0; ++row) {
      if (domain.need(row) > 0) return false;
    }
    return missing(domain) == 0;
  }

  // With the same rows in each item as far as they are unit, so that their families can be told. Origins are items.
  [[nodiscard]] Model rest_of(const Domain& domain) const {
    return submodel(model_, domain.open_items(), context_, [&](std::uint32_t row) {
      return only_unit_rows_ ? Range()
                             : Range{std::max(domain.need(row), 0), std::min(domain.room(row), domain.open(row))};
    });
  }

  Model& model_;
  std::uint32_t size_;
  bool by_size_;
  bool only_unit_rows_;  // but for the lower limits that the size implies
  const Context& context_;
};

// The row that needs items and has the fewest to spare, or else the one with the most.
std::pair<bool, std::int64_t> merit_for_branching(std::int64_t open, std::int64_t need) {
  return {need > 0, need > 0 ? need - open : open};
}

class CountGoal final : public SizedGoal {
 public:
  CountGoal(Model& model, std::uint32_t size, std::int64_t greatest, const CountTechniques& techniques,
            const Context& context)
      : SizedGoal(model, size, context), greatest_(greatest), techniques_(techniques) {}

  [[nodiscard]] Natural take_total() { return std::move(total_); }

  [[nodiscard]] bool wants_bound(Domain& domain) override {
    if (!techniques_.fixing || !by_size_ || missing(domain) <= 2) return false;
    const std::size_t before = domain.trail().size();
    bool holds = true;
    for (std::uint32_t item = 0; item < model_.size() && holds && missing(domain) > -ample_spare_size; ++item) {
      if (!domain.is_open(item)) continue;
      domain.take(item);
      holds = domain.propagate();
    }
    const bool is_ample = holds && missing(domain) <= -ample_spare_size;
    domain.undo(before);
    return !is_ample;
  }

  [[nodiscard]] ItemList visit(OpenNode& node) override {
    const Domain& domain = node.domain();
    if (is_complete(domain)) return found(Natural(is_solution(domain) ? 1 : 0));
    const auto size = static_cast<std::uint32_t>(missing(domain));
    if (only_unit_rows_ && size == 1) return found(Natural(domain.open_count()));
    node.charge(counting_work_an_item * domain.open_count());
    Model rest = rest_of(domain);
    if (const std::optional<Natural> pairs = only_unit_rows_ && size == 2 ? count_pairs(rest, context_) : std::nullopt)
      return found(*pairs);
    const std::int64_t greatest = std::min(greatest_ - domain.taken_weight(), quick_outcome(rest).bound);
    if (greatest < size || (by_size_ && tighten_rows_for_size(rest, size) == SizeIs::impossible)) return {};

    if (const std::optional<Natural> few = count_one_by_one(rest, size, enumeration_before_tables, node))
      return found(*few);
    if (const auto counts = techniques_.tables ? count_by_tables(rest, {size, size}, greatest, context_) : std::nullopt)
      return found(counts->of_size(size));
    ItemList items = items_to_branch_on(rest);
    if (techniques_.middle && only_unit_rows_ && by_size_ && items.size() >= least_choice_for_the_middle) {
      if (std::optional<Quarters> quarters = quarters_of(rest, size, context_)) {
        meet_in_the_middle(
            std::move(*quarters), [&](const Natural& count) { found(count); }, context_);
        return {};
      }
    }
    if (const std::optional<Natural> many = count_one_by_one(rest, size, enumeration_before_branching, node))
      return found(*many);
    return items;
  }

 private:
  ItemList found(const Natural& count) {
    const std::lock_guard lock(mutex_);
    total_ += count;
    return {};
  }

  std::optional<Natural> count_one_by_one(const Model& rest, std::uint32_t size, Work allowed, OpenNode& node) const {
    if (!techniques_.exact_cover || !rest.has_lower_limits()) return std::nullopt;
    const RowIndex rows(rest, context_);
    Domain domain(rest, rows);
    if (!domain.propagate()) return Natural();
    ExactCover& cover = node.exact_cover();
    if (!ExactCover::may_suit(domain) || !cover.load(domain, domain.open_items(), nullptr, size)) return std::nullopt;
    const bool finished =
        cover.seems_within(allowed, node.random()) && cover.run(overrun_of_enumeration * allowed, context_);
    node.charge(cover.work());
    return finished ? std::optional(Natural(cover.count())) : std::nullopt;
  }

  [[nodiscard]] ItemList items_to_branch_on(const Model& rest) const {
    if (rest.row_end == 1) return {rest.origin(0)};
    const RowIndex rows(rest, context_);
    const auto merit = [&](std::uint32_t row) {
      return merit_for_branching(std::ssize(rows[row]), rest.range(row).min);
    };
    std::uint32_t best = 1;
    for (std::uint32_t row = 2; row < rest.row_end; ++row) best = merit(row) > merit(best) ? row : best;
    ItemList items(rows[best].begin(), rows[best].end());
    to_origins(rest, items);
    return items;
  }

  std::int64_t greatest_;
  const CountTechniques& techniques_;
  std::mutex mutex_;
  Natural total_;
};

class ListGoal final : public SizedGoal {
 public:
  ListGoal(Model& model, std::uint32_t size, const std::function<void(const ItemList&)>& listener,
           const Context& context)
      : SizedGoal(model, size, context), listener_(listener), is_last_row_(model.row_end) {
    for (std::uint32_t item = 0; item < model.size(); ++item) is_last_row_[model.last_row(item)] = true;
  }

  [[nodiscard]] bool wants_bound(Domain& /*domain*/) override { return false; }

  [[nodiscard]] ItemList visit(OpenNode& node) override {
    const Domain& domain = node.domain();
    if (is_complete(domain)) {
      if (is_solution(domain)) tell(domain.taken());
      return {};
    }
    if (only_unit_rows_ && missing(domain) == 1) {
      ItemList items = domain.taken();
      items.emplace_back();
      for (const std::uint32_t last : domain.open_items()) {
        items.back() = last;
        tell(items);
      }
      return {};
    }
    if (missing(domain) > most_that_fit(domain)) return {};
    if (++fruitless_ > least_patience + patience_an_item * domain.open_count() && !find_guide(domain)) return {};
    while (!guide_.empty() && !domain.is_open(guide_.back())) guide_.pop_back();
    return guide_.empty() ? items_to_branch_on(domain) : ItemList{guide_.back()};
  }

 private:
  // About what asking the search costs, in nodes.
  static constexpr std::uint64_t least_patience = 2000;
  static constexpr std::uint64_t patience_an_item = 8;

  void tell(const ItemList& items) {
    sorted_ = items;
    std::ranges::sort(sorted_);
    listener_(sorted_);
    fruitless_ = 0;
    guide_.clear();
  }

  // Each item takes a place in its last row.
  [[nodiscard]] std::int64_t most_that_fit(const Domain& domain) const {
    if (model_.row_end > most_rows_compared || is_last_row_[no_row]) return domain.open_count();
    std::int64_t places = 0;
    for (std::uint32_t row = 1; row < model_.row_end; ++row)
      places += is_last_row_[row] ? std::min(domain.open(row), domain.room(row)) : 0;
    return places;
  }

  // Says whether the node may have a solution. The guide then leads to one.
  bool find_guide(const Domain& domain) {
    Model rest = rest_of(domain);
    const auto size = static_cast<std::uint32_t>(missing(domain));
    if (by_size_ && rest.has_lower_limits() && !require_size(rest, size)) return false;
    Outcome most = most_items(rest, size, {}, context_);
    if (most.value < size && !most.settled()) throw Stopped();
    if (most.value < size) return false;
    guide_ = std::move(most.items);
    to_origins(rest, guide_);
    fruitless_ = 0;
    return true;
  }

  // Among many rows it looks at only some, from where it last branched.
  [[nodiscard]] ItemList items_to_branch_on(const Domain& domain) {
    const auto merit = [&](std::uint32_t row) { return merit_for_branching(domain.open(row), domain.need(row)); };
    std::uint32_t best = no_row;
    for (std::uint32_t step = 1, row = last_branched_, compared = 0;
         step < model_.row_end && compared < most_rows_compared; ++step) {
      row = row + 1 < model_.row_end ? row + 1 : 1;
      if (domain.open(row) == 0) continue;
      ++compared;
      if (best == no_row || merit(row) > merit(best)) best = row;
    }
    if (best == no_row) return {domain.open_items()[0]};
    last_branched_ = best - 1;
    ItemList items;
    for (const std::uint32_t item : domain.rows()[best]) {
      if (domain.is_open(item)) items.push_back(item);
      if (items.size() == most_children) break;
    }
    return items;
  }

  const std::function<void(const ItemList&)>& listener_;
  std::vector<bool> is_last_row_;
  ItemList guide_;  // what a solution of the node at hand has
  ItemList sorted_;
  std::uint64_t fruitless_ = 0;
  std::uint32_t last_branched_ = 0;
};

void search_whole(TreeSetup setup, TreeGoal& goal, const Context& context) {
  setup.keeps_every_solution = true;
  Tree tree(std::move(setup), goal, context);
  for (tree.start(); !tree.ended();) tree.advance();
}

}  // namespace

Natural count_of_size(Model model, std::uint32_t size, std::int64_t greatest, const CountTechniques& techniques,
                      const Context& context, bool& stopped) {
  CountGoal goal(model, size, greatest, techniques, context);
  stopped = !context.attempt([&] {
    if (!goal.tighten_rows()) return;
    const RowIndex rows(model, context);
    const CutPool cuts;
    const DescentScales scales(model, rows, cuts, context);
    TreeSetup setup{model, rows, [&] { return std::make_unique<Descent>(scales, context); },
                    std::make_shared<Iterate>(Iterate::origin(model))};
    setup.most_items_in_warm_start = most_items_in_warm_start;
    search_whole(std::move(setup), goal, context);
  });
  return goal.take_total();
}

void list_of_size(Model model, std::uint32_t size, const std::function<void(const ItemList&)>& visit,
                  const Context& context) {
  ListGoal goal(model, size, visit, context);
  if (!goal.tighten_rows()) return;
  const RowIndex rows(model, context);
  TreeSetup setup{model, rows};
  setup.on_callers_thread = true;
  search_whole(std::move(setup), goal, context);
}

}  // namespace rainbow
