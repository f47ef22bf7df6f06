#include "model/locality.hpp"

#include <vector>

namespace rainbow {

Model in_breadth_first_order(const Model& model, const Context& context) {
  const RowIndex rows(model, context);
  Model result;
  result.reserve(model.row_end, model.size(), model.entry_count());
  std::vector<bool> placed(model.size());
  Buffer<std::uint32_t> number(model.row_end, no_row);
  Buffer<std::uint32_t> queue;  // of rows
  queue.reserve(model.row_end);
  const auto place = [&](std::uint32_t item) {
    context.check_at(result.size());
    placed[item] = true;
    for (const std::uint32_t row : model.rows(item)) {
      if (number[row] == no_row) {
        number[row] = result.add_row(model.range(row), row);
        queue.push_back(row);
        __builtin_prefetch(rows[row].data());
      }
      result.enter_in(number[row]);
    }
    result.end_item(model.weight(item), item);
    if (!model.known.empty()) result.known.push_back(model.known[item]);
  };
  const auto place_with_its_run = [&](std::uint32_t item) {
    if (placed[item]) return;
    const std::uint32_t last = model.last_row(item);
    while (item > 0 && model.last_row(item - 1) == last) --item;
    for (; item < model.size() && model.last_row(item) == last; ++item) place(item);
  };
  // The items of the rows so far ahead are fetched.
  constexpr std::size_t lead = 6;
  std::size_t next = 0;
  for (std::uint32_t root = 0; root < model.size(); ++root) {
    for (place_with_its_run(root); next < queue.size(); ++next) {
      if (next + lead < queue.size()) {
        for (const std::uint32_t item : rows[queue[next + lead]]) model.prefetch(item);
      }
      for (const std::uint32_t item : rows[queue[next]]) place_with_its_run(item);
    }
  }
  return result;
}

}  // namespace rainbow
