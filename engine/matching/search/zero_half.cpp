#include "matching/search/zero_half.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <set>

#include "core/random.hpp"

namespace rainbow {
namespace {

using RowSet = std::vector<std::uint32_t>;  // rows of the program, ascending

// The descent does not tell a smaller value from zero.
constexpr double negligible = 2e-3;
// A shallower cut moves the bound by less than its error.
constexpr double least_violation = 0.02;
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
// Keeps every sum of coefficients exact in a float.
constexpr std::int32_t greatest_cut_limit = 1 << 16;

bool is_fractional(double value) { return value > negligible && value < 1 - negligible; }

// An item that a sum holds an odd number of times is rounded down, or else up by adding x ≤ 1 to the sum.
bool rounds_up(const Packing& packing, double value) { return packing.capacitated() && value > 0.5; }
double rounding_cost(const Packing& packing, double value) { return rounds_up(packing, value) ? 1 - value : value; }

// By row: its slack and the cost of rounding all its items, and whether its limit is odd after that.
struct RowTerms {
  double cost = 1;
  bool odd = true;
};

std::vector<RowTerms> row_terms(const Packing& packing, std::span<const double> values) {
  std::vector<RowTerms> terms(packing.row_end);
  if (!packing.capacitated()) return terms;
  std::vector<double> loads(packing.row_end);
  for (std::uint32_t row = 0; row < packing.row_end; ++row) terms[row] = {0, packing.capacities[row].most % 2 == 1};
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    for (const std::uint32_t row : packing[item].rows) {
      loads[row] += values[item];
      terms[row].cost += rounding_cost(packing, values[item]);
      terms[row].odd = terms[row].odd != rounds_up(packing, values[item]);
    }
  }
  for (std::uint32_t row = 1; row < packing.row_end; ++row)
    terms[row].cost += std::max(0.0, packing.capacities[row].most - loads[row]);
  return terms;
}

// Dijkstra's search for a cheap odd cycle through each fractional item. A step along a row costs the row's terms apart
// from the two items.
Work find_odd_cycles(const Packing& packing, std::span<const double> values, std::set<RowSet>& found,
                     const Context& context) {
  ItemList support;
  std::vector<ItemList> members(packing.row_end);
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    if (!is_fractional(values[item])) continue;
    for (const std::uint32_t row : packing[item].rows) {
      if (row != no_row) members[row].push_back(static_cast<std::uint32_t>(support.size()));
    }
    support.push_back(item);
  }
  struct Label {
    std::uint32_t source = none;
    std::uint32_t previous = 0;
    std::uint32_t row = no_row;
    double cost = 0;
  };
  const std::vector<RowTerms> terms = row_terms(packing, values);
  std::vector<Label> labels(2 * support.size());  // by item and parity
  std::vector<std::uint8_t> cycles_through(support.size());
  Work work = 0;
  using Entry = std::pair<double, std::uint32_t>;
  for (std::uint32_t source = 0; source < support.size(); ++source) {
    if (cycles_through[source] >= most_cycles_an_item) continue;
    context.check();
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
      work += work_of_a_label;
      for (const std::uint32_t row : packing[support[node / 2]].rows) {
        for (const std::uint32_t other : members[row]) {
          const double here = values[support[node / 2]];
          const double there = values[support[other]];
          const double next =
              cost + step_cost +
              std::max(0.0, terms[row].cost - rounding_cost(packing, here) - rounding_cost(packing, there));
          const bool turns = terms[row].odd != (rounds_up(packing, here) != rounds_up(packing, there));
          const std::uint32_t reached = 2 * other + (turns ? 1 - node % 2 : node % 2);
          Label& label = labels[reached];
          if (other == node / 2 || next >= greatest_cost || (label.source == source && label.cost <= next)) continue;
          label = {source, node, row, next};
          queue.emplace(next, reached);
        }
      }
    }
  }
  return work;
}

// Gauss-Jordan elimination modulo 2 that clears the costliest columns first, so that each row left is a cheap sum.
Work find_odd_sums(const Packing& packing, std::span<const Cut> cuts, std::span<const double> values, Random& random,
                   std::set<RowSet>& found, const Context& context) {
  std::vector<ItemList> odd_items(packing.row_end + cuts.size());
  std::vector<double> loads(odd_items.size());
  std::vector<std::pair<double, std::uint32_t>> variables;  // items, then each row's slack
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    if (values[item] <= negligible) continue;
    for (const std::uint32_t row : packing[item].rows) {
      odd_items[row].push_back(item);
      loads[row] += values[item];
    }
    variables.emplace_back(rounding_cost(packing, values[item]), item);
  }
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    for (std::size_t j = 0; j < cuts[i].items.size(); ++j) {
      const int item = cuts[i].items[j];
      loads[packing.row_end + i] += cuts[i].coefficients[j] * values[item];
      if (values[item] > negligible && static_cast<int>(cuts[i].coefficients[j]) % 2 == 1)
        odd_items[packing.row_end + i].push_back(item);
    }
  }
  const auto limit = [&](std::uint32_t row) {
    return row < packing.row_end ? static_cast<std::int32_t>(packing.capacity(row).most)
                                 : cuts[row - packing.row_end].limit;
  };
  RowSet rows;
  for (std::uint32_t row = 1; row < odd_items.size(); ++row) {
    const double slack = std::max(0.0, limit(row) - loads[row]);
    if (slack >= greatest_cost || odd_items[row].empty()) continue;
    rows.push_back(row);
    variables.emplace_back(slack, packing.size() + row);
  }
  if (rows.size() > most_rows_to_eliminate) return 0;

  random.shuffle(variables);
  std::ranges::stable_sort(variables, std::greater(),
                           [](const auto& variable) { return std::lround(variable.first * value_steps); });
  std::vector<std::uint32_t> position(packing.size() + odd_items.size());
  for (std::uint32_t at = 0; at < variables.size(); ++at) position[variables[at].second] = at;
  const auto parity = static_cast<std::uint32_t>(variables.size());
  std::vector<Bits<0>> sums;
  for (const std::uint32_t row : rows) {
    Bits<0>& sum = sums.emplace_back(parity + 1);
    bool odd = limit(row) % 2 == 1;
    for (const std::uint32_t item : odd_items[row]) {
      sum.insert(position[item]);
      odd = odd != rounds_up(packing, values[item]);
    }
    sum.insert(position[packing.size() + row]);
    if (odd) sum.insert(parity);
  }
  for (std::uint32_t at = 0, rank = 0; at < parity && rank < sums.size(); ++at) {
    const auto pivot =
        std::find_if(sums.begin() + rank, sums.end(), [&](const Bits<0>& sum) { return sum.contains(at); });
    if (pivot == sums.end()) continue;
    context.check();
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
      if (variables[at].second >= packing.size()) members.push_back(variables[at].second - packing.size());
    }
    std::ranges::sort(members);
    if (cost < greatest_cost) found.insert(std::move(members));
  }
  return work_of_a_row_at_a_pivot * std::ssize(rows) * std::ssize(rows);
}

// `counts` is all zero before and after.
Cut halve(const Packing& packing, const RowIndex& rows, std::span<const Cut> cuts, const RowSet& members,
          std::span<const double> values, std::vector<int>& counts) {
  Cut cut;
  cut.halved = members;
  std::int64_t limit = 0;
  std::vector<int> touched;
  const auto add = [&](int item, int amount) {
    if (counts[item] == 0) touched.push_back(item);
    counts[item] += amount;
  };
  for (const std::uint32_t row : members) {
    if (row < packing.row_end) {
      for (const std::uint32_t item : rows[row]) add(static_cast<int>(item), 1);
      limit += packing.capacity(row).most;
    } else {
      const Cut& earlier = cuts[row - packing.row_end];
      for (std::size_t j = 0; j < earlier.items.size(); ++j)
        add(earlier.items[j], static_cast<int>(earlier.coefficients[j]));
      limit += earlier.limit;
    }
  }
  for (const int item : touched) {
    if (counts[item] % 2 == 1 && rounds_up(packing, values[item])) {
      ++counts[item];
      ++limit;
    }
    const int coefficient = std::exchange(counts[item], 0) / 2;
    if (coefficient == 0) continue;
    cut.items.push_back(item);
    cut.coefficients.push_back(coefficient);
  }
  cut.limit = static_cast<std::int32_t>(std::min<std::int64_t>(limit / 2, greatest_cut_limit + 1));
  return cut;
}

}  // namespace

std::vector<Cut> separate_zero_half(const Packing& packing, const RowIndex& rows, std::span<const Cut> cuts,
                                    std::span<const double> values, std::size_t most, std::uint64_t seed,
                                    const Context& context, Work& spent) {
  std::set<RowSet> found;
  Random random(seed);
  spent += find_odd_cycles(packing, values, found, context);
  if (found.size() < most) spent += find_odd_sums(packing, cuts, values, random, found, context);

  std::vector<std::pair<double, Cut>> ranked;
  std::vector<int> counts(packing.size());
  for (const RowSet& members : found) {
    context.check();
    Cut cut = halve(packing, rows, cuts, members, values, counts);
    double violation = -cut.limit;
    double norm = 0;
    for (std::size_t j = 0; j < cut.items.size(); ++j) {
      violation += cut.coefficients[j] * values[cut.items[j]];
      norm += cut.coefficients[j] * cut.coefficients[j];
    }
    if (violation >= least_violation && cut.limit <= greatest_cut_limit)
      ranked.emplace_back(violation / std::sqrt(norm), std::move(cut));
  }
  std::ranges::stable_sort(ranked, std::greater(), &std::pair<double, Cut>::first);
  // Dense cuts slow every later iteration, so a round may add no more entries than the packing has.
  std::vector<Cut> chosen;
  std::size_t entries = 0;
  for (auto& [depth, cut] : ranked) {
    if (chosen.size() == most || entries > std::size_t{3} * packing.size()) break;
    entries += cut.items.size();
    chosen.push_back(std::move(cut));
  }
  return chosen;
}

}  // namespace rainbow
