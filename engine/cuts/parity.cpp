#include "cuts/parity.hpp"

#include <cassert>
#include <span>
#include <utility>

namespace rainbow {
namespace {

// The elimination is cubic in the rows, and takes about a second at this size.
constexpr std::size_t most_tight_rows = 1600;
constexpr Work work_of_a_sum = 1;

// The greatest powers for which a sum of two products fits 32 bits.
constexpr std::uint32_t power_of_2 = 16384;
constexpr std::uint32_t power_of_3 = 19683;

// Generators of all the multipliers that sum to zero on the columns so far. Their entry 0 stays zero.
template <std::uint32_t Prime, std::uint32_t Modulus>
class Generators {
 public:
  explicit Generators(std::size_t rows) : all_(rows, Multipliers(rows + 1)), sums_(rows) {
    for (std::size_t row = 0; row < rows; ++row) all_[row][row + 1] = 1;
  }

  [[nodiscard]] const auto& all() const { return all_; }

  // The column lists its tight rows, numbered from 1.
  Work add_column(std::span<const std::uint32_t> column) {
    Work work = work_of_a_sum * std::ssize(all_) * std::ssize(column);
    std::size_t pivot = none;
    for (std::size_t i = 0; i < all_.size(); ++i) {
      std::uint32_t sum = 0;
      for (const std::uint32_t row : column) sum += all_[i][row];
      sums_[i] = sum % Modulus;
      if (sums_[i] != 0 && (pivot == none || power_in(sums_[i]) < power_in(sums_[pivot]))) pivot = i;
    }
    if (pivot == none) return work;
    const std::uint32_t power = power_in(sums_[pivot]);
    Multipliers& lead = all_[pivot];
    for (std::size_t i = 0; i < all_.size(); ++i) {
      if (i == pivot || sums_[i] == 0) continue;
      work += std::ssize(lead);
      // `own` is a unit, so this loses no multipliers.
      const std::uint32_t own = sums_[pivot] / power;
      const std::uint32_t other = Modulus - sums_[i] / power;
      for (std::size_t row = 1; row < lead.size(); ++row)
        all_[i][row] = (own * all_[i][row] + other * lead[row]) % Modulus;
    }
    if (power == 1) {
      lead.swap(all_.back());
      all_.pop_back();
    } else {
      for (std::uint16_t& entry : lead) entry = entry * (Modulus / power) % Modulus;
    }
    return work;
  }

 private:
  using Multipliers = std::vector<std::uint16_t>;

  static std::uint32_t power_in(std::uint32_t number) {
    std::uint32_t power = 1;
    while (number % (power * Prime) == 0) power *= Prime;
    return power;
  }

  std::vector<Multipliers> all_;
  std::vector<std::uint32_t> sums_;
};

template <std::uint32_t Prime, std::uint32_t Modulus>
Steps eliminate(const Model& model, const ItemList& usable, const Context& context, ParityObstacle& obstacle) {
  const std::vector<Cut::Side>& tight = obstacle.tight_rows;
  std::vector<std::uint32_t> number(model.row_end);
  for (std::uint32_t at = 0; at < tight.size(); ++at) number[tight[at].constraint] = at + 1;
  Generators<Prime, Modulus> generators(tight.size());
  std::vector<std::uint32_t> column;
  Work work = 0;
  for (std::size_t at = 0; at < usable.size() && !generators.all().empty(); ++at) {
    context.check();
    column.clear();
    for (const std::uint32_t row : model.rows(usable[at])) column.push_back(number[row]);
    work += generators.add_column(column);
    if (work >= shortest_slice) co_yield std::exchange(work, 0);
  }
  for (const auto& generator : generators.all()) {
    std::uint64_t total = 0;
    for (std::size_t at = 0; at < tight.size(); ++at) {
      const Range range = model.range(tight[at].constraint);
      total += std::uint64_t{generator[at + 1]} * (tight[at].lower ? range.min : range.max);
    }
    if (total % Modulus == 0) continue;
    obstacle.modulus = Modulus;
    for (std::size_t at = 0; at < tight.size(); ++at)
      obstacle.multipliers.push_back(tight[at].lower ? (Modulus - generator[at + 1]) % Modulus : generator[at + 1]);
    break;
  }
  co_yield work;
}

}  // namespace

Steps find_parity_obstacle(const Model& model, const DualBound& bound, Weight target, const Context& context,
                           ParityObstacle& obstacle) {
  const Fine slack = bound.slack(target);
  assert(slack >= 0);
  obstacle = {};
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    const bool upper = bound.dual(row) > slack || (model.range(row).is_exact() && model.range(row).min > 0);
    if (upper || -bound.dual(row) > slack) obstacle.tight_rows.push_back({row, !upper});
  }
  if (obstacle.tight_rows.empty() || obstacle.tight_rows.size() > most_tight_rows) co_return;
  ItemList usable = all_items(model);
  std::erase_if(usable, [&](std::uint32_t item) { return -bound.reduced_cost(item) > slack; });
  co_yield eliminate<2, power_of_2>(model, usable, context, obstacle);
  if (obstacle.modulus == 0) co_yield eliminate<3, power_of_3>(model, usable, context, obstacle);
}

}  // namespace rainbow
