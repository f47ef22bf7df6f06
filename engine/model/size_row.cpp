#include "model/size_row.hpp"

#include <algorithm>
#include <bit>
#include <vector>

namespace rainbow {
namespace {

// A family is the rows that stand at some places of the items' lists. If they stand nowhere else, each item is in
// equally many of them, and their loads add up to so many times the size.
class Families {
 public:
  static constexpr std::size_t most_places = 31;

  explicit Families(Model& model) : model_(model), rows_(model.row_end, Row{0, 0}) {
    for (std::uint32_t item = 0; item < model.size(); ++item) {
      std::size_t place = 0;
      for (const std::uint32_t row : model.rows(item))
        rows_[row] = {rows_[row].length + 1, rows_[row].places | 1U << std::min(place++, most_places)};
      places_ = std::min(places_, place);
    }
  }

  // That every item has.
  [[nodiscard]] std::size_t places() const { return model_.size() == 0 ? 0 : places_; }

  // `places` has a bit for each.
  SizeIs tighten(std::uint32_t places, std::uint32_t size) {
    const auto most = [&](std::uint32_t row) { return std::min(model_.range(row).max, rows_[row].length); };
    const std::uint64_t needed = std::uint64_t{size} * std::popcount(places);
    std::uint64_t room = 0;
    for (std::uint32_t row = 1; row < model_.row_end; ++row) {
      if ((rows_[row].places & places) == 0) continue;
      room += most(row);
      if ((rows_[row].places & ~places) != 0 || room > needed) return SizeIs::open;
    }
    if (room < needed) return SizeIs::impossible;
    for (std::uint32_t row = 1; row < model_.row_end; ++row) {
      if ((rows_[row].places & places) == 0) continue;
      if (most(row) < model_.range(row).min) return SizeIs::impossible;
      model_.set_range(row, {most(row), most(row)});
    }
    return SizeIs::implied;
  }

 private:
  struct Row {
    std::int32_t length;
    std::uint32_t places;
  };

  Model& model_;
  Buffer<Row> rows_;
  std::size_t places_ = most_places;
};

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
  Families families(model);
  for (std::size_t place = 0; place < families.places(); ++place) {
    verdict = std::min(verdict, families.tighten(1U << place, size));
    if (place + 1 < families.places()) verdict = std::min(verdict, families.tighten(3U << place, size));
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
