#include "proof/frame.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace rainbow {
namespace {

// The items that the part lacks leave by x ≥ 0.
ConstraintNumber restrict_row(const Frame& whole, const Inequality& row, ItemList kept) {
  if (kept.size() == row.items.size()) return row.number;
  assert(row.coefficients.empty() && !row.negated && std::ranges::is_sorted(row.items));
  std::ranges::sort(kept);
  Words step;
  step << "L" << row.limit << std::ssize(kept);
  for (const std::uint32_t item : kept) step << whole.variables[item] << "1";
  step << "{ lin" << 1 + std::ssize(row.items) - std::ssize(kept) << row.number << "1";
  auto next = kept.begin();
  for (const std::uint32_t item : row.items) {
    if (next != kept.end() && *next == item) {
      ++next;
    } else {
      step << whole.variables[item] << "-1";
    }
  }
  return whole.proof.file.add_step(step << "}");
}

}  // namespace

Range range_of(const Inequality& row) {
  const Weight length = std::ssize(row.items);
  const Weight min = row.lower ? std::min(row.lower->limit, length + 1) : 0;
  return {static_cast<std::int32_t>(min), row.limit > length ? Range::unlimited : static_cast<std::int32_t>(row.limit)};
}

Inequality Frame::on_weight(int sign, Weight limit) const {
  Inequality inequality{ItemList(weights.size()), weights, limit};
  std::iota(inequality.items.begin(), inequality.items.end(), 0U);
  for (Weight& coefficient : inequality.coefficients) coefficient *= sign;
  return inequality;
}

FramePointer frame_of_part(const Frame& whole, const Model& part, const Context& context) {
  assert(!part.has_lower_limits());
  auto frame = std::make_shared<Frame>(Frame{whole.proof});
  bool same_weights = part.size() == whole.weights.size();
  for (std::uint32_t item = 0; item < part.size(); ++item) {
    frame->origins.push_back(part.origin(item));
    frame->variables.push_back(whole.variables[part.origin(item)]);
    frame->weights.push_back(part.weight(item));
    same_weights = same_weights && part.weight(item) == whole.weights[part.origin(item)];
  }
  frame->objective_sign = same_weights ? whole.objective_sign : 0;
  const RowIndex rows(part, context);
  frame->constraints.resize(part.row_end);
  for (std::uint32_t row = 1; row < part.row_end; ++row) {
    context.check_at(row);
    const Inequality& source = whole.constraints[part.row_origin(row)];
    assert(source.limit <= part.range(row).max);
    ItemList items(rows[row].begin(), rows[row].end());
    frame->constraints[row] = {items, {}, source.limit};
    to_origins(part, items);
    frame->constraints[row].number = restrict_row(whole, source, std::move(items));
  }
  return frame;
}

}  // namespace rainbow
