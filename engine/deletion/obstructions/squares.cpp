// The items of a square meet in four rows. From the longest of them, two paths of two items lead through shorter rows
// to the opposite one, and never reading a longer row keeps the work small (Chiba and Nishizeki, "Arboricity and
// subgraph listing algorithms", 1985).
#include "deletion/obstructions/squares.hpp"

namespace rainbow {
namespace {

// An item that came in so many squares starts no more paths.
constexpr std::uint8_t squares_an_item = 3;
// The items read of the row in the middle of a path.
constexpr std::size_t most_onward = 24;

class SquareLister {
 public:
  SquareLister(const Packing& packing, const RowIndex& rows, const Context& context,
               const std::function<void(const Square&)>& visit)
      : packing_(packing),
        rows_(rows),
        context_(context),
        visit_(visit),
        counts_(packing.size()),
        arrived_(packing.row_end, Path()) {}

  std::vector<std::uint8_t> run() {
    std::vector<bool> is_color(packing_.row_end);
    for (const Item& item : packing_.items) is_color[item.color_row()] = true;
    // Vertices first. A cycle of the graph itself may be all that there is to find around its items.
    for (const bool colors : {false, true}) {
      for (std::uint32_t row = 1; row < packing_.row_end; ++row) {
        if (is_color[row] != colors || rows_[row].size() < 2) continue;
        for (const std::uint32_t item : rows_[row]) leave(row, item);
      }
    }
    return std::move(counts_);
  }

 private:
  struct Path {
    std::uint32_t start = no_row;
    std::uint32_t first = 0;
    std::uint32_t second = 0;
  };

  // Follows the paths from a row that begin with this item.
  void leave(std::uint32_t start, std::uint32_t first) {
    const auto is_shorter = [&](std::uint32_t row) {
      return rows_[row].size() > 1 && std::pair(rows_[row].size(), row) < std::pair(rows_[start].size(), start);
    };
    if (counts_[first] >= squares_an_item) return;
    for (const std::uint32_t middle : packing_[first].rows) {
      if (!is_shorter(middle)) continue;
      const auto onward = rows_[middle];
      for (std::size_t i = 0; i < std::min(onward.size(), most_onward) && counts_[first] < squares_an_item; ++i) {
        const std::uint32_t second = onward[onward.size() <= most_onward ? i : (first + i) % onward.size()];
        if (second == first || packing_[second].in(start)) continue;
        for (const std::uint32_t end : packing_[second].rows) {
          if (!packing_[first].in(end) && is_shorter(end)) arrive(end, {start, first, second});
        }
      }
    }
  }

  void arrive(std::uint32_t row, const Path& path) {
    context_.check_at(paths_++);
    const Path other = std::exchange(arrived_[row], path);
    if (other.start != path.start || packing_[path.first].meets(packing_[other.second]) ||
        packing_[other.first].meets(packing_[path.second]))
      return;
    const Square square = {path.first, path.second, other.second, other.first};
    const auto is_bare = [&](std::uint32_t item) {
      return rows_[packing_[item].rows[0]].size() + rows_[packing_[item].rows[1]].size() <= 4;
    };
    // Where nothing else meets the square's vertices, one square is enough.
    const bool alone = std::ranges::all_of(square, is_bare);
    for (const std::uint32_t item : square)
      counts_[item] = alone ? squares_an_item : std::min<int>(counts_[item] + 1, squares_an_item);
    visit_(square);
  }

  const Packing& packing_;
  const RowIndex& rows_;
  const Context& context_;
  const std::function<void(const Square&)>& visit_;
  std::vector<std::uint8_t> counts_;
  Buffer<Path> arrived_;  // the last path to each row
  std::uint64_t paths_ = 0;
};

}  // namespace

std::vector<std::uint8_t> list_squares(const Packing& packing, const RowIndex& rows, const Context& context,
                                       const std::function<void(const Square&)>& visit) {
  return SquareLister(packing, rows, context, visit).run();
}

}  // namespace rainbow
