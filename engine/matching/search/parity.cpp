#include "matching/search/parity.hpp"

#include <algorithm>
#include <array>

namespace rainbow {
namespace {

using Column = std::array<std::uint32_t, 3>;  // numbers of tight rows, from 1

constexpr Work work_of_a_sum = 3;

template <std::uint32_t Prime, std::uint32_t Modulus>
std::optional<ParityObstacle> obstacle_modulo(std::span<const Column> columns,
                                              std::span<const std::uint32_t> capacities, const Context& context,
                                              Work& spent) {
  const auto rows = static_cast<std::uint32_t>(capacities.size());
  // Generators of all the multipliers that sum to zero on the columns so far.
  std::vector<std::vector<std::uint16_t>> generators(rows, std::vector<std::uint16_t>(rows + 1));
  for (std::uint32_t row = 0; row < rows; ++row) generators[row][row + 1] = 1;
  const auto power_in = [](std::uint32_t number) {
    std::uint32_t power = 1;
    while (number % (power * Prime) == 0) power *= Prime;
    return power;
  };
  std::vector<std::uint32_t> sums(rows);
  for (const Column& column : columns) {
    context.check();
    spent += work_of_a_sum * std::ssize(generators);
    std::size_t pivot = none;
    for (std::size_t i = 0; i < generators.size(); ++i) {
      sums[i] = (generators[i][column[0]] + generators[i][column[1]] + generators[i][column[2]]) % Modulus;
      if (sums[i] != 0 && (pivot == none || power_in(sums[i]) < power_in(sums[pivot]))) pivot = i;
    }
    if (pivot == none) continue;
    const std::uint32_t power = power_in(sums[pivot]);
    std::vector<std::uint16_t>& lead = generators[pivot];
    for (std::size_t i = 0; i < generators.size(); ++i) {
      if (i == pivot || sums[i] == 0) continue;
      spent += rows;
      // `own` is a unit, so this loses no multipliers.
      const std::uint32_t own = sums[pivot] / power;
      const std::uint32_t other = Modulus - sums[i] / power;
      for (std::uint32_t row = 1; row <= rows; ++row)
        generators[i][row] = (own * generators[i][row] + other * lead[row]) % Modulus;
    }
    if (power == 1) {
      lead.swap(generators.back());
      generators.pop_back();
    } else {
      for (std::uint16_t& entry : lead) entry = entry * (Modulus / power) % Modulus;
    }
  }
  for (const std::vector<std::uint16_t>& generator : generators) {
    std::uint64_t total = 0;
    for (std::uint32_t row = 0; row < rows; ++row) total += std::uint64_t{generator[row + 1]} * capacities[row];
    if (total % Modulus != 0) return ParityObstacle{Modulus, {generator.begin() + 1, generator.end()}};
  }
  return std::nullopt;
}

// The elimination is cubic in the rows, and takes about a second at this size.
bool suits_elimination(std::size_t rows) { return rows > 0 && rows <= 1600; }

}  // namespace

std::optional<ParityObstacle> parity_obstacle(const Packing& packing, std::span<const std::uint32_t> tight_rows,
                                              const std::function<bool(std::uint32_t)>& is_usable,
                                              const Context& context, Work& spent) {
  if (!suits_elimination(tight_rows.size())) return std::nullopt;
  std::vector<std::uint32_t> number(packing.row_end);
  std::vector<std::uint32_t> capacities;
  for (const std::uint32_t row : tight_rows) {
    capacities.push_back(packing.capacity(row).most);
    number[row] = static_cast<std::uint32_t>(capacities.size());
  }
  std::vector<Column> columns;
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    const auto& rows = packing[item].rows;
    if (is_usable(item)) columns.push_back({number[rows[0]], number[rows[1]], number[rows[2]]});
  }
  // The greatest powers for which a sum of two products fits 32 bits.
  constexpr std::uint32_t power_of_2 = 16384;
  constexpr std::uint32_t power_of_3 = 19683;
  if (auto obstacle = obstacle_modulo<2, power_of_2>(columns, capacities, context, spent)) return obstacle;
  return obstacle_modulo<3, power_of_3>(columns, capacities, context, spent);
}

bool parity_refutes(const Packing& packing, const DualBound& bound, Weight target, const Context& context,
                    Work& spent) {
  const DualBound::Fine slack = bound.slack(target);
  std::vector<std::uint32_t> tight;
  for (std::uint32_t row = 1; row < packing.row_end; ++row) {
    if (bound.dual(row) > slack || packing.capacity(row).exact) tight.push_back(row);
  }
  const auto is_usable = [&](std::uint32_t item) { return -bound.reduced_cost(item) <= slack; };
  return parity_obstacle(packing, tight, is_usable, context, spent).has_value();
}

}  // namespace rainbow
