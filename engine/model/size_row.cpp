#include "model/size_row.hpp"

#include <algorithm>
#include <vector>

namespace rainbow {
namespace {

// The family is the rows that stand at these places of the items' lists. If each item is in equally many of them,
// their loads add up to so many times the size.
SizeIs tighten_family(Model& model, std::uint32_t size, std::size_t first_place, std::size_t places) {
  std::vector<bool> in_family(model.row_end);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    if (model.rows(item).size() < first_place + places) return SizeIs::open;
    for (const std::uint32_t row : model.rows(item).subspan(first_place, places)) in_family[row] = true;
  }
  std::vector<std::int32_t> lengths(model.row_end);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    std::size_t count = 0;
    for (const std::uint32_t row : model.rows(item)) {
      count += in_family[row] ? 1 : 0;
      ++lengths[row];
    }
    if (count != places) return SizeIs::open;
  }
  const auto most = [&](std::uint32_t row) { return std::min(model.range(row).max, lengths[row]); };
  std::uint64_t room = 0;
  for (std::uint32_t row = 1; row < model.row_end; ++row) room += in_family[row] ? most(row) : 0;
  if (room != places * size) return room < places * size ? SizeIs::impossible : SizeIs::open;
  for (std::uint32_t row = 1; row < model.row_end; ++row) {
    if (!in_family[row]) continue;
    if (most(row) < model.range(row).min) return SizeIs::impossible;
    model.set_range(row, {most(row), most(row)});
  }
  return SizeIs::implied;
}

}  // namespace

Model with_size_row(const Model& model, Range range) {
  Model sized;
  sized.reserve(model.row_end, model.size(), model.entry_count() + model.size());
  for (std::uint32_t row = 1; row < model.row_end; ++row) sized.add_row(model.range(row), model.row_origin(row));
  const std::uint32_t size_row = sized.add_row(range, model.row_end);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    sized.enter_in(size_row);
    for (const std::uint32_t row : model.rows(item)) sized.enter_in(row);
    sized.end_item(model.weight(item), model.origin(item));
  }
  sized.known = model.known;
  return sized;
}

std::uint32_t size_row_of(const Model& model) {
  if (model.size() == 0) return no_row;
  for (const std::uint32_t row : model.rows(0)) {
    if (model.range(row).is_unit()) continue;
    std::uint32_t item = 1;
    while (item < model.size() && model.is_in(item, row)) ++item;
    if (item == model.size()) return row;
  }
  return no_row;
}

SizeIs tighten_rows_for_size(Model& model, std::uint32_t size) {
  if (size > model.size()) return SizeIs::impossible;
  SizeIs verdict = SizeIs::open;
  const std::size_t places = model.size() == 0 ? 0 : model.rows(0).size();
  for (std::size_t place = 0; place < places; ++place) {
    verdict = std::min(verdict, tighten_family(model, size, place, 1));
    if (place + 1 < places) verdict = std::min(verdict, tighten_family(model, size, place, 2));
  }
  return verdict;
}

bool require_size(Model& model, std::uint32_t size) {
  const SizeIs verdict = tighten_rows_for_size(model, size);
  const auto exactly = static_cast<std::int32_t>(size);
  if (verdict == SizeIs::open) model = with_size_row(model, {exactly, exactly});
  return verdict != SizeIs::impossible;
}

}  // namespace rainbow
