#include "model/model.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

#include "core/renumbering.hpp"

namespace rainbow {
namespace {

// number_of(row) is the place for the row's number in `part`: zero at first, and `none` for a row that is left out.
template <class NumberOf>
void copy_items(const Model& model, std::span<const std::uint32_t> items, const RangeOf& range_of,
                const Context& context, Model& part, NumberOf number_of) {
  for (const std::uint32_t item : items) {
    context.check_at(part.size());
    for (const std::uint32_t row : model.rows(item)) {
      std::uint32_t& number = number_of(row);
      if (number == no_row) {
        const Range range = range_of ? range_of(row) : model.range(row);
        number = range.is_free() ? none : part.add_row(range, row);
      }
      if (number != none) part.enter_in(number);
    }
    part.end_item(model.weight(item), item);
    if (!model.known.empty()) part.known.push_back(model.known[item]);
  }
}

}  // namespace

void Model::reserve(std::size_t rows, std::size_t items, std::size_t entries) {
  // Pages count only once they are written, so each buffer alone would find room.
  if (!Context::allows_allocation(sizeof(RowRecord) * rows + sizeof(ItemRecord) * items +
                                  sizeof(std::uint32_t) * entries))
    throw std::bad_alloc();
  rows_.reserve(rows + 1);
  items_.reserve(items + 1);
  entries_.reserve(entries);
}

std::uint32_t Model::add_row(Range range, std::uint32_t origin) {
  rows_.push_back({Range(), origin});
  set_range(row_end, range);
  return row_end++;
}

void Model::set_range(std::uint32_t row, Range range) {
  assert(row != no_row && 0 <= range.min && range.min <= range.max);
  const Range old = std::exchange(rows_[row].range, range);
  other_rows_ += (old.is_unit() ? 1 : 0) - (range.is_unit() ? 1 : 0);
  lower_limits_ += (range.min > 0 ? 1 : 0) - (old.min > 0 ? 1 : 0);
}

Model model_of(const Packing& packing) {
  Model model;
  model.reserve(packing.row_end, packing.size(),
                packing.wide ? packing.entries.size() : std::size_t{3} * packing.size());
  while (model.row_end < packing.row_end) model.add_row({}, model.row_end);
  for (std::uint32_t item = 0; item < packing.size(); ++item) {
    const std::uint32_t color = packing[item].color_row();
    packing.for_each_row(item, [&](std::uint32_t row) {
      if (row != no_row && row != color) model.enter_in(row);
    });
    if (color != no_row) model.enter_in(color);
    model.end_item(packing.weight(item), packing[item].origin);
  }
  return model;
}

Packing packing_of(const Model& model, bool wide) {
  assert(model.is_unit());
  Packing packing{model.row_end, Buffer<Item>(model.size()), wide};
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    const auto rows = model.rows(item);
    if (wide) {
      const std::size_t first = packing.entries.size();
      packing.entries.insert(packing.entries.end(), rows.begin(), rows.end());
      packing.items[item] = packing.wide_item(first, model.last_row(item), model.origin(item), model.weight(item));
    } else {
      assert(rows.size() <= 3);
      packing.items[item] = {{}, model.origin(item), model.weight(item)};
      std::ranges::copy_backward(rows, packing.items[item].rows.end());
    }
  }
  return packing;
}

Model submodel(const Model& model, std::span<const std::uint32_t> items, const Context& context,
               const RangeOf& range_of) {
  std::size_t entries = 0;
  for (const std::uint32_t item : items) entries += model.rows(item).size();
  Model part;
  part.reserve(std::min<std::size_t>(entries, model.row_end), items.size(), entries);
  // A table over all rows is faster than hashing, unless nearly all of it stays unused.
  constexpr std::size_t most_rows_an_entry = 12;
  if (model.row_end <= most_rows_an_entry * entries) {
    Buffer<std::uint32_t> numbers(model.row_end, no_row);
    copy_items(
        model, items, range_of, context, part, [&](std::uint32_t row) -> auto& { return numbers[row]; });
  } else {
    Renumbering places;
    places.reset(entries);
    std::vector<std::uint32_t> numbers(entries + 1);
    copy_items(
        model, items, range_of, context, part, [&](std::uint32_t row) -> auto& { return numbers[places.number(row)]; });
  }
  return part;
}

Model reweighed(const Model& model, const std::function<Weight(Weight)>& new_weight, const Context& context,
                const RangeOf& range_of) {
  ItemList items;
  std::vector<Weight> weights;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    const Weight weight = new_weight(model.weight(item));
    if (weight <= 0) continue;
    items.push_back(item);
    weights.push_back(weight);
  }
  Model result = submodel(model, items, context, range_of);
  assert(!result.has_lower_limits());
  for (std::uint32_t item = 0; item < result.size(); ++item) result.set_weight(item, weights[item]);
  return result;
}

void refer_to_origins_of(const Model& whole, Model& part) {
  for (std::uint32_t item = 0; item < part.size(); ++item) part.set_origin(item, whole.origin(part.origin(item)));
  for (std::uint32_t row = 1; row < part.row_end; ++row)
    part.set_row_origin(row, whole.row_origin(part.row_origin(row)));
}

ItemList all_items(const Model& model) {
  ItemList items(model.size());
  std::iota(items.begin(), items.end(), 0U);
  return items;
}

void to_origins(const Model& model, ItemList& items) {
  for (std::uint32_t& item : items) item = model.origin(item);
}

Weight total_weight(const Model& model, std::span<const std::uint32_t> items) {
  Weight total = 0;
  for (const std::uint32_t item : items) total += model.weight(item);
  return total;
}

Weight heaviest_weight(const Model& model) {
  Weight heaviest = 0;
  for (std::uint32_t item = 0; item < model.size(); ++item) heaviest = std::max(heaviest, std::abs(model.weight(item)));
  return heaviest;
}

bool weights_fit(const Model& model) {
  __int128_t total = 0;
  for (std::uint32_t item = 0; item < model.size(); ++item) total += std::abs(model.weight(item));
  return total <= max_total_weight;
}

bool is_solution(const Model& model, std::span<const std::uint32_t> items) {
  const RowRoom room(model, items);
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    if (room[row] < 0 || room.load(row) < model.range(row).min) return false;
  }
  return true;
}

}  // namespace rainbow
