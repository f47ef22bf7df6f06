#include "special/width/decomposition.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <numeric>

#include "special/width/degree_order.hpp"
#include "special/width/front_order.hpp"
#include "special/width/table_kernel.hpp"

namespace rainbow {
namespace {

// The choices are remembered whole, in at most this much, or a quarter of a memory limit.
constexpr std::uint64_t greatest_trace_bytes = std::uint64_t{2} << 30;
// Setting up one pass over a table, apart from its entries.
constexpr double work_of_a_table_pass = 40;
// Finding and pricing one order, for each pair of neighbors.
constexpr Work order_work_a_pair = 60;
// A graph of small width has few items for each row: a bag would otherwise hold more than its table can tell apart.
constexpr std::uint64_t most_items_a_row = 40;

// Fills in the costs of a bag whose children and items are known.
void price_bag(Decomposition& tree, Decomposition::Bag& bag, std::uint32_t entries_a_vector) {
  const double vectors = std::max(1.0, static_cast<double>(std::uint64_t{1} << bag.width) / entries_a_vector);
  double copied = vectors;
  double compared = 0;
  double passes = 1;
  for (std::uint32_t at = bag.first_item; at < bag.end_item; ++at, ++passes) {
    // Only the bits above those within one vector spare any work.
    const std::uint32_t sparing = (tree.items[at].mask & ~(1U << bag.width)) / entries_a_vector;
    compared += vectors / (1U << std::popcount(sparing));
  }
  for (std::uint32_t child = bag.first_child == none ? none : tree.bags[bag.first_child].next_sibling; child != none;
       child = tree.bags[child].next_sibling) {
    // A join passes over the table for each subset of the child's scope: half of it for one row, and so on.
    const Decomposition::Bag& joined = tree.bags[child];
    const int sparing = std::popcount(joined.mask / entries_a_vector);
    copied += 2 * vectors;
    compared += 2 * vectors * std::pow(1.5, sparing) * (1U << (joined.width - sparing));
    passes += 1U << joined.width;
  }
  constexpr double beyond_any_limit = 1e13;
  bag.work = static_cast<Work>(std::min(copied + compared + work_of_a_table_pass * passes, beyond_any_limit));
  tree.work = std::min(tree.work + bag.work, static_cast<Work>(beyond_any_limit));
  tree.trace_bytes += static_cast<std::uint64_t>(std::min(compared + sizeof(std::uint64_t) * passes, beyond_any_limit));
}

void add_child(Decomposition& tree, std::uint32_t parent, std::uint32_t child) {
  std::uint32_t* place = &tree.bags[parent].first_child;
  if (*place != none && tree.bags[*place].width >= tree.bags[child].width) place = &tree.bags[*place].next_sibling;
  tree.bags[child].next_sibling = std::exchange(*place, child);
  tree.bags[child].parent = parent;
}

}  // namespace

std::optional<Decomposition> decompose(const Model& model, const RowOrder& order, const Context& context) {
  // From here on a row is known by its bag.
  std::vector<std::uint32_t> bag_of(model.row_end, none);
  for (std::uint32_t bag = 0; bag < order.size(); ++bag) bag_of[order[bag]] = bag;
  Decomposition tree;
  tree.bags.resize(order.size());
  tree.rows = order;
  tree.items.resize(model.size());
  const auto first_bag_of = [&](std::uint32_t item) {
    std::uint32_t first = none;
    for (const std::uint32_t row : model.rows(item)) first = std::min(first, bag_of[row]);
    return first;
  };
  const std::uint32_t entries_a_vector =
      fits_narrow_tables(heaviest_weight(model)) ? lanes<std::int32_t> : lanes<std::int64_t>;
  for (std::uint32_t item = 0; item < model.size(); ++item) ++tree.bags[first_bag_of(item)].end_item;
  std::uint32_t items = 0;
  for (Decomposition::Bag& bag : tree.bags) {
    bag.first_item = items;
    items += std::exchange(bag.end_item, items);
  }
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    context.check_at(item);
    tree.items[tree.bags[first_bag_of(item)].end_item++].item = item;
  }
  std::vector<std::uint32_t> bags;
  const auto bags_of_item = [&](std::uint32_t at) -> const std::vector<std::uint32_t>& {
    bags.clear();
    for (const std::uint32_t row : model.rows(tree.items[at].item)) bags.push_back(bag_of[row]);
    return bags;
  };

  Buffer<std::uint32_t> scopes;  // end to end, each descending
  std::vector<std::size_t> scope_start{0};
  const auto scope_of = [&](std::uint32_t bag) {
    return std::span(scopes).subspan(scope_start[bag], tree.bags[bag].width);
  };
  std::vector<std::uint32_t> bit_of(order.size());  // zero unless in the current bag
  std::vector<std::uint32_t> rows;
  const auto mask_of = [&](const auto& some_rows) {
    std::uint32_t mask = 0;
    for (const std::uint32_t row : some_rows) mask |= bit_of[row];
    return mask;
  };
  const auto gather = [&](const auto& some_rows) {
    for (const std::uint32_t row : some_rows) {
      if (std::exchange(bit_of[row], 1) != 0) continue;
      // The widest child comes first and in order, so little has to move.
      rows.push_back(row);
      for (std::size_t at = rows.size() - 1; at > 0 && rows[at - 1] < row && rows.size() <= greatest_width + 1; --at)
        std::swap(rows[at - 1], rows[at]);
    }
  };
  for (std::uint32_t number = 0; number < order.size(); ++number) {
    context.check_at(number);
    Decomposition::Bag& bag = tree.bags[number];
    rows.clear();
    for (std::uint32_t child = bag.first_child; child != none; child = tree.bags[child].next_sibling)
      gather(scope_of(child));
    for (std::uint32_t at = bag.first_item; at < bag.end_item; ++at) gather(bags_of_item(at));
    if (rows.size() > greatest_width + 1) return std::nullopt;
    assert(rows.back() == number);
    for (std::size_t bit = 0; bit < rows.size(); ++bit) bit_of[rows[bit]] = 1U << bit;
    for (std::uint32_t child = bag.first_child; child != none; child = tree.bags[child].next_sibling)
      tree.bags[child].mask = mask_of(scope_of(child));
    for (std::uint32_t at = bag.first_item; at < bag.end_item; ++at) tree.items[at].mask = mask_of(bags_of_item(at));
    for (const std::uint32_t row : rows) bit_of[row] = 0;

    rows.pop_back();
    bag.width = static_cast<std::uint32_t>(rows.size());
    scopes.insert(scopes.end(), rows.begin(), rows.end());
    scope_start.push_back(scopes.size());
    price_bag(tree, bag, entries_a_vector);
    if (!rows.empty()) add_child(tree, rows.back(), number);
  }
  return tree;
}

std::optional<Decomposition> find_decomposition(const Model& model, const RowIndex& rows, Work most_work,
                                                Work most_work_by_degree, const Context& context, Work& spent) {
  if (model.size() > most_items_a_row * model.row_end) return std::nullopt;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (model.rows(item).empty() || model.rows(item).size() > greatest_width + 1) return std::nullopt;
  }
  const RowGraph graph = row_graph_of(model, rows, context);
  const Work order_work = order_work_a_pair * std::ssize(graph.ends) / 2;
  const std::uint64_t most_bytes = std::min(greatest_trace_bytes, context.memory_limit().value_or(~0ULL) / 4);
  std::optional<Decomposition> best;
  // One table of a greater width would cost more than all may.
  const auto widest = [&] {
    return std::min<std::uint32_t>(greatest_width, std::bit_width(static_cast<std::uint64_t>(most_work)));
  };
  const auto consider = [&](const RowOrder& order) {
    std::optional<Decomposition> tree = decompose(model, order, context);
    if (!tree || tree->work > most_work || tree->trace_bytes > most_bytes) return;
    most_work = tree->work;
    best = std::move(tree);
  };
  const auto worth_another = [&] { return !best || best->work > 4 * order_work; };
  const auto move_front = [&](const RowGraph& rest, RowOrder order, std::int64_t opening_cost) {
    spent += order_work / 4;
    // Only the tables of a unit model join two fronts cheaply.
    const bool from_both_ends = (context.threads() > 1 || context.clock() != nullptr) && model.is_unit();
    const auto ending = front_order(rest, {widest(), opening_cost, from_both_ends}, context);
    if (!ending) return;
    spent += order_work;
    order.insert(order.end(), ending->begin(), ending->end());
    consider(order);
  };

  move_front(graph, {}, 1);
  if (worth_another()) move_front(graph, {}, 8);
  if (worth_another()) {
    // Small twigs first, and a front along what they hang from.
    constexpr std::uint32_t twig_width = 4;
    const PartialOrder twigs = degree_order(graph, twig_width, context);
    spent += order_work;
    move_front(twigs.rest, twigs.order, 2);
    if (worth_another() && twigs.rest.size() > 0) {
      // Most bags are far narrower than the widest, so that may be some way above what each could cost.
      constexpr std::uint32_t above_the_mean = 4;
      const std::uint32_t mean_width =
          std::bit_width(static_cast<std::uint64_t>(std::min(most_work, most_work_by_degree) / graph.size()));
      PartialOrder whole = degree_order(twigs.rest, std::min(widest(), mean_width + above_the_mean), context);
      spent += 4 * order_work;
      whole.order.insert(whole.order.begin(), twigs.order.begin(), twigs.order.end());
      if (whole.rest.size() == 0) consider(whole.order);
    }
  }
  return best;
}

}  // namespace rainbow
