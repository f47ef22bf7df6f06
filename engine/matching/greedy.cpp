#include "matching/greedy.hpp"

#include "matching/capacitated/first_outcome.hpp"
#include "structure/row_room.hpp"

namespace rainbow {
namespace {

// An item counts half at each endpoint, or whole in the one row that it has.
Weight bound_by_vertices(const Packing& packing) {
  Buffer<Weight> doubled(packing.row_end, 0);
  __int128_t total = 0;
  for (const Item& item : packing.items) {
    const auto [u, v, color] = item.rows;
    if (u != no_row && v != no_row) {
      doubled[u] = std::max(doubled[u], item.weight);
      doubled[v] = std::max(doubled[v], item.weight);
    } else if (const std::uint32_t row = u + v != no_row ? u + v : color; row != no_row) {
      doubled[row] = std::max(doubled[row], 2 * item.weight);
    } else {
      total += __int128_t{2} * item.weight;
    }
  }
  for (const Weight share : doubled) total += share;
  return static_cast<Weight>(total / 2);
}

}  // namespace

Outcome quick_outcome(const Packing& packing) {
  if (packing.capacitated()) return first_capacitated_outcome(packing);
  Outcome outcome{0, 0, {}};
  UsedRows used(packing);
  for (std::uint32_t item = 0; item < packing.size();) {
    const std::uint32_t color = packing[item].color_row();
    std::uint32_t choice = none;
    Weight heaviest = 0;
    do {
      const Weight weight = packing[item].weight;
      heaviest = std::max(heaviest, weight);
      if ((choice == none || weight > packing[choice].weight) && used.fits(packing[item])) choice = item;
    } while (++item < packing.size() && color != no_row && packing[item].color_row() == color);
    outcome.bound += heaviest;
    if (choice == none) continue;
    used.take(packing[choice]);
    outcome.items.push_back(choice);
    outcome.value += packing[choice].weight;
  }
  if (outcome.value < outcome.bound) outcome.tighten(bound_by_vertices(packing));
  return outcome;
}

Weight heaviest_in_color(const Instance& instance, std::span<const Weight> weights, std::uint32_t color) {
  Weight heaviest = 0;
  for (std::uint32_t edge = instance.color_start()[color]; edge < instance.color_start()[color + 1]; ++edge) {
    heaviest = std::max(heaviest, weights[edge]);
  }
  return heaviest;
}

Weight bound_by_colors(const Instance& instance) {
  Weight total = 0;
  for (std::uint32_t color = 0; color < instance.color_count(); ++color)
    total += heaviest_in_color(instance, instance.weights(), color);
  return total;
}

ItemList round_values(const Packing& packing, std::span<const double> values) {
  constexpr double least_value = 1e-6;  // Below it a value is noise, and not worth sorting.
  ItemList support;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    if (values[item] > least_value) support.push_back(item);
  }
  std::ranges::sort(support, [&](std::uint32_t a, std::uint32_t b) {
    return values[a] != values[b] ? values[a] > values[b] : a < b;
  });
  RowRoom room(packing);
  ItemList matching;
  const auto take = [&](std::uint32_t item) {
    if (room.take_if_free(packing[item])) matching.push_back(item);
  };
  for (const std::uint32_t item : support) take(item);
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    if (!(values[item] > least_value)) take(item);
  }
  return matching;
}

std::vector<double> even_duals(const Packing& packing) {
  std::vector<double> duals(packing.row_end);
  for (const Item& item : packing.items) {
    const auto rows = 3 - std::ranges::count(item.rows, no_row);
    for (const std::uint32_t row : item.rows) {
      if (row != no_row)
        duals[row] = std::max(duals[row], static_cast<double>(item.weight) / static_cast<double>(rows));
    }
  }
  return duals;
}

}  // namespace rainbow
