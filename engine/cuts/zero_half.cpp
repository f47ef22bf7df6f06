#include "cuts/zero_half.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <set>
#include <utility>

#include "core/floor_divide.hpp"
#include "core/random.hpp"

namespace rainbow {
namespace {

using RowSet = std::vector<std::uint32_t>;  // constraints, ascending

// The descent does not tell a smaller value from zero.
constexpr double negligible = 2e-3;
// A cut's violation is (1 - cost) / 2, where the cost adds the slacks of its rows and the values of the odd columns.
constexpr double greatest_cost = 1 - 2 * least_violation;

// Further cycles through an item would give nearly the same cut.
constexpr int most_cycles_an_item = 2;
// Keeps each search for a cycle local, and so all of them together linear.
constexpr int most_labels_settled = 400;
constexpr Work work_of_a_label = 150;
constexpr Work work_of_a_row_at_a_pivot = 10;
// Of two equally cheap cycles, this prefers the shorter.
constexpr double step_cost = 1e-4;
// The elimination is cubic in the rows.
constexpr std::size_t most_rows_to_eliminate = 3000;
// Values within one such step count as equal, and come in random order, so that each round finds other sums.
constexpr double value_steps = 64;

bool is_fractional(double value) { return value > negligible && value < 1 - negligible; }

// An item that a sum holds an odd number of times is rounded down, or else up by adding x ≤ 1 to the sum.
bool rounds_up(const Model& model, double value) { return !model.is_unit() && value > 0.5; }
double rounding_cost(const Model& model, double value) { return rounds_up(model, value) ? 1 - value : value; }

// The limit of a constraint that the point is nearer to.
struct Nearer {
  std::int32_t limit = 0;
  bool lower = false;
  double slack = 0;
};

std::vector<Nearer> nearer_limits(const Separation& separation) {
  const Model& model = separation.model;
  std::vector<double> loads(model.row_end + separation.pool.size());
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    const double value = separation.values[item];
    if (value == 0) continue;
    for (const std::uint32_t row : model.rows(item)) loads[row] += value;
    for (const auto [cut, coefficient] : separation.pool.entries_of(item)) loads[cut] += coefficient * value;
  }
  std::vector<Nearer> limits(loads.size());
  for (std::uint32_t number = 1; number < loads.size(); ++number) {
    const auto [min, max] =
        number < model.row_end ? model.range(number) : Range{0, separation.pool.cuts()[number - model.row_end].limit};
    const bool lower = 0 < min && min < max && loads[number] - min < max - loads[number];
    limits[number] = {lower ? min : max, lower, std::max(0.0, lower ? loads[number] - min : max - loads[number])};
  }
  return limits;
}

// By row: its slack and the cost of rounding all its items, and whether its limit is odd after that.
struct RowTerms {
  double cost = 1;
  bool odd = true;
};

std::vector<RowTerms> row_terms(const Model& model, const std::vector<Nearer>& limits, std::span<const double> values) {
  std::vector<RowTerms> terms(model.row_end);
  if (model.is_unit()) return terms;
  for (std::uint32_t row = 0; row < model.row_end; ++row) terms[row] = {limits[row].slack, limits[row].limit % 2 != 0};
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    for (const std::uint32_t row : model.rows(item)) {
      terms[row].cost += rounding_cost(model, values[item]);
      terms[row].odd = terms[row].odd != rounds_up(model, values[item]);
    }
  }
  return terms;
}

// Dijkstra's search for a cheap odd cycle through each fractional item. A step along a row costs the row's terms apart
// from the two items.
void find_odd_cycles(Separation& separation, const std::vector<Nearer>& limits, std::set<RowSet>& found) {
  const Model& model = separation.model;
  const std::span<const double> values = separation.values;
  const std::vector<RowTerms> terms = row_terms(model, limits, values);
  ItemList support;
  std::vector<ItemList> members(model.row_end);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (!is_fractional(values[item])) continue;
    for (const std::uint32_t row : model.rows(item)) {
      // A step takes at most one item's worth off a row's terms.
      if (terms[row].cost < 1 + greatest_cost) members[row].push_back(static_cast<std::uint32_t>(support.size()));
    }
    support.push_back(item);
  }
  struct Label {
    std::uint32_t source = none;
    std::uint32_t previous = 0;
    std::uint32_t row = no_row;
    double cost = 0;
  };
  std::vector<Label> labels(2 * support.size());  // by item and parity
  std::vector<std::uint8_t> cycles_through(support.size());
  using Entry = std::pair<double, std::uint32_t>;
  for (std::uint32_t source = 0; source < support.size(); ++source) {
    if (cycles_through[source] >= most_cycles_an_item) continue;
    separation.context.check();
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    labels[std::size_t{2} * source] = {source, none, no_row, 0};
    queue.emplace(0, 2 * source);
    for (int settled = 0; !queue.empty() && settled < most_labels_settled; ++settled) {
      const auto [cost, node] = queue.top();
      queue.pop();
      if (cost > labels[node].cost) continue;
      if (labels[node ^ 1].source == source && cost + labels[node ^ 1].cost < greatest_cost) {
        // The two paths to this item close an odd cycle; rows that they share cancel.
        std::set<std::uint32_t> odd;
        for (std::uint32_t at : {node, node ^ 1}) {
          for (; labels[at].previous != none; at = labels[at].previous) {
            if (!odd.insert(labels[at].row).second) odd.erase(labels[at].row);
            cycles_through[at / 2] = std::min(most_cycles_an_item, cycles_through[at / 2] + 1);
          }
        }
        found.emplace(odd.begin(), odd.end());
        break;
      }
      if (2 * cost > greatest_cost) break;
      separation.work += work_of_a_label;
      for (const std::uint32_t row : model.rows(support[node / 2])) {
        for (const std::uint32_t other : members[row]) {
          const double here = values[support[node / 2]];
          const double there = values[support[other]];
          const double next = cost + step_cost +
                              std::max(0.0, terms[row].cost - rounding_cost(model, here) - rounding_cost(model, there));
          const bool turns = terms[row].odd != (rounds_up(model, here) != rounds_up(model, there));
          const std::uint32_t reached = 2 * other + (turns ? 1 - node % 2 : node % 2);
          Label& label = labels[reached];
          if (other == node / 2 || next >= greatest_cost || (label.source == source && label.cost <= next)) continue;
          label = {source, node, row, next};
          queue.emplace(next, reached);
        }
      }
    }
  }
}

// Gauss-Jordan elimination modulo 2 that clears the costliest columns first, so that each row left is a cheap sum.
void find_odd_sums(Separation& separation, const std::vector<Nearer>& limits, std::set<RowSet>& found) {
  const Model& model = separation.model;
  const std::span<const double> values = separation.values;
  std::vector<ItemList> odd_items(limits.size());
  std::vector<std::pair<double, std::uint32_t>> variables;  // items, then each constraint's slack
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (values[item] <= negligible) continue;
    for (const std::uint32_t row : model.rows(item)) odd_items[row].push_back(item);
    for (const auto [cut, coefficient] : separation.pool.entries_of(item)) {
      if (coefficient % 2 != 0) odd_items[cut].push_back(item);
    }
    variables.emplace_back(rounding_cost(model, values[item]), item);
  }
  RowSet rows;
  for (std::uint32_t row = 1; row < odd_items.size(); ++row) {
    if (limits[row].slack >= greatest_cost || odd_items[row].empty()) continue;
    rows.push_back(row);
    variables.emplace_back(limits[row].slack, model.size() + row);
  }
  if (rows.size() > most_rows_to_eliminate) return;

  Random(separation.seed).shuffle(variables);
  std::ranges::stable_sort(variables, std::greater(),
                           [](const auto& variable) { return std::lround(variable.first * value_steps); });
  std::vector<std::uint32_t> position(model.size() + odd_items.size());
  for (std::uint32_t at = 0; at < variables.size(); ++at) position[variables[at].second] = at;
  const auto parity = static_cast<std::uint32_t>(variables.size());
  std::vector<Bits<0>> sums;
  for (const std::uint32_t row : rows) {
    Bits<0>& sum = sums.emplace_back(parity + 1);
    bool odd = limits[row].limit % 2 != 0;
    for (const std::uint32_t item : odd_items[row]) {
      sum.insert(position[item]);
      odd = odd != rounds_up(model, values[item]);
    }
    sum.insert(position[model.size() + row]);
    if (odd) sum.insert(parity);
  }
  for (std::uint32_t at = 0, rank = 0; at < parity && rank < sums.size(); ++at) {
    const auto pivot =
        std::find_if(sums.begin() + rank, sums.end(), [&](const Bits<0>& sum) { return sum.contains(at); });
    if (pivot == sums.end()) continue;
    separation.context.check();
    std::swap(*pivot, sums[rank]);
    for (std::size_t i = 0; i < sums.size(); ++i) {
      if (i != rank && sums[i].contains(at)) sums[i] ^= sums[rank];
    }
    ++rank;
  }
  for (const Bits<0>& sum : sums) {
    if (!sum.contains(parity)) continue;
    double cost = 0;
    RowSet members;
    for (const std::uint32_t at : sum) {
      if (at == parity || (cost += variables[at].first) >= greatest_cost) break;
      if (variables[at].second >= model.size()) members.push_back(variables[at].second - model.size());
    }
    std::ranges::sort(members);
    if (cost < greatest_cost) found.insert(std::move(members));
  }
  separation.work += work_of_a_row_at_a_pivot * std::ssize(rows) * std::ssize(rows);
}

}  // namespace

Cut halve(const Model& model, const RowIndex& rows, const CutPool& pool, std::vector<Cut::Side> summed,
          std::span<const double> values, std::vector<std::int32_t>& counts) {
  std::int64_t limit = 0;
  ItemList touched;  // perhaps more than once
  const auto add = [&](std::uint32_t item, std::int32_t amount) {
    if (counts[item] == 0) touched.push_back(item);
    counts[item] += amount;
  };
  for (const auto [number, lower] : summed) {
    if (number < model.row_end) {
      for (const std::uint32_t item : rows[number]) add(item, lower ? -1 : 1);
      limit += lower ? -model.range(number).min : model.range(number).max;
    } else {
      const Cut& earlier = pool.cuts()[number - model.row_end];
      for (const auto [item, coefficient] : earlier.terms) add(item, coefficient);
      limit += earlier.limit;
    }
  }
  Cut cut{{}, 0, std::move(summed)};
  for (const std::uint32_t item : touched) {
    const bool up = counts[item] % 2 != 0 && !values.empty() && rounds_up(model, values[item]);
    limit += up ? 1 : 0;
    const std::int32_t coefficient = floor_divide(std::exchange(counts[item], 0) + (up ? 1 : 0), 2);
    if (coefficient != 0) cut.terms.push_back({item, coefficient});
  }
  cut.limit =
      static_cast<std::int32_t>(std::clamp<std::int64_t>(floor_divide(limit, 2), -Range::unlimited, Range::unlimited));
  return cut;
}

void separate_zero_half(Separation& separation) {
  const std::vector<Nearer> limits = nearer_limits(separation);
  std::set<RowSet> found;
  find_odd_cycles(separation, limits, found);
  if (found.size() < separation.wanted) find_odd_sums(separation, limits, found);
  std::vector<std::int32_t> counts(separation.model.size());
  for (const RowSet& members : found) {
    separation.context.check();
    std::vector<Cut::Side> summed;
    for (const std::uint32_t number : members) summed.push_back({number, limits[number].lower});
    separation.found.push_back(
        halve(separation.model, separation.rows, separation.pool, std::move(summed), separation.values, counts));
  }
}

}  // namespace rainbow
