#include "core/rounding_loss.hpp"

#include <algorithm>
#include <cmath>

#include "core/instance_storage.hpp"

namespace rainbow {

long double rounding_loss(const Instance& instance, EdgeId edge, bool costs) {
  // Both numbers fit a WideWeight when they are brought to the finer of their scales.
  constexpr int most_decimals_apart = 18;
  const Decimal exact = exact_weights(instance)[index(edge)];
  const int apart = exact.decimals - instance.decimals();
  const long double last_digit = ten_to_the(-apart);
  long double loss = 0;
  if (std::abs(apart) > most_decimals_apart) {
    loss = static_cast<long double>(exact.digits) * last_digit - static_cast<long double>(instance.weight(edge));
  } else {
    const int finer = std::max<int>(exact.decimals, instance.decimals());
    const Decimal held{instance.weight(edge), static_cast<std::int16_t>(instance.decimals()), false, false};
    loss = static_cast<long double>(scaled(exact, finer) - scaled(held, finer)) * std::min(last_digit, 1.0L);
  }
  // Digits that were cut off may add up to one of the last.
  return (costs ? -loss : loss) + (exact.cut && (exact.digits < 0) == costs ? last_digit : 0);
}

long double most_rounding_loss(const Instance& instance, const Problem& problem) {
  if (exact_weights(instance).empty()) return 0;
  long double greatest = 0;
  long double total = 0;
  for (std::uint32_t edge = 0; edge < instance.edge_count(); ++edge) {
    const long double loss = std::max(rounding_loss(instance, EdgeId{edge}, problem.minimize), 0.0L);
    greatest = std::max(greatest, loss);
    total += loss;
  }
  return std::min(total, greatest * problem.most_edges(instance));
}

}  // namespace rainbow
