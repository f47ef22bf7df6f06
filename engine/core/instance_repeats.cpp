#include "core/instance_repeats.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

namespace rainbow {
namespace {

std::uint64_t endpoint_pair(const EdgeRow& row) {
  return std::uint64_t{std::min(row.u, row.v)} << 32U | std::max(row.u, row.v);
}

class RepeatMerger {
 public:
  RepeatMerger(std::span<const Decimal> weights, bool keep_least, const Context& context)
      : weights_(weights), keep_least_(keep_least), context_(&context) {}

  // Moves the distinct rows of one color to the front, and counts them.
  std::uint32_t merge(std::span<EdgeRow> rows) { return rows.size() <= 8 ? by_comparing(rows) : by_hashing(rows); }

 private:
  void keep_better(EdgeRow& kept, const EdgeRow& repeat) const {
    if (weights_.empty()) return;
    const Decimal old = weights_[kept.row];
    const Decimal fresh = weights_[repeat.row];
    if (keep_least_ ? is_lighter(fresh, old) : is_lighter(old, fresh)) kept = repeat;
  }

  [[nodiscard]] std::uint32_t by_comparing(std::span<EdgeRow> rows) const {
    std::uint32_t kept = 1;
    for (const EdgeRow& row : rows.subspan(1)) {
      std::uint32_t same = 0;
      while (same < kept && endpoint_pair(rows[same]) != endpoint_pair(row)) ++same;
      if (same == kept) {
        rows[kept++] = row;
      } else {
        keep_better(rows[same], row);
      }
    }
    return kept;
  }

  std::uint32_t by_hashing(std::span<EdgeRow> rows) {
    constexpr std::size_t lookahead = 16;
    constexpr std::size_t stride = std::size_t{1} << 20U;
    // Sparse tables mispredict less, which pays while they fit the cache.
    const std::size_t size = std::bit_ceil(rows.size() * (rows.size() <= 8192 ? 8 : 2));
    slots_.clear();
    slots_.reserve(size);
    while (slots_.size() < size) {
      if (!slots_.empty()) context_->check();
      slots_.resize(std::min(size, slots_.size() + stride), 0);
    }
    const auto home = [shift = 64 - std::countr_zero(size)](const EdgeRow& row) {
      const std::uint64_t mixed = endpoint_pair(row) * 0x9E37'79B9'7F4A'7C15;
      return (mixed ^ mixed >> 32U) * 0xD6E8'FEB8'6659'FD93 >> shift;
    };

    std::uint32_t kept = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      context_->check_at(i);
      if (i + lookahead < rows.size()) __builtin_prefetch(&slots_[home(rows[i + lookahead])]);
      const EdgeRow row = rows[i];
      std::size_t at = home(row);
      while (slots_[at] != 0 && endpoint_pair(rows[slots_[at] - 1]) != endpoint_pair(row)) at = (at + 1) & (size - 1);
      if (slots_[at] == 0) {
        rows[kept++] = row;
        slots_[at] = kept;
      } else {
        keep_better(rows[slots_[at] - 1], row);
      }
    }
    return kept;
  }

  std::span<const Decimal> weights_;
  bool keep_least_;
  const Context* context_;
  Buffer<std::uint32_t> slots_;  // a kept row's position plus one
};

}  // namespace

Buffer<Decimal> merge_repeats(Buffer<EdgeRow> rows, std::span<const Decimal> weights, bool keep_least,
                              const BuildTasks& tasks, GraphStorage& graph, std::vector<std::uint64_t>* edge_rows) {
  // A range of rows works on the colors that start in it.
  const Buffer<std::uint32_t> row_start = std::move(graph.color_start);
  const auto first_color = [&](std::size_t row) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(row_start, row) - row_start.begin());
  };
  Buffer<std::uint32_t> start(row_start.size());  // holds each color's count at first
  std::vector<std::uint32_t> range_start(BuildTasks::range_count(rows.size()) + 1);
  tasks.for_ranges(rows.size(), [&](std::size_t range, std::size_t begin, std::size_t end) {
    RepeatMerger merger(weights, keep_least, tasks.context());
    std::uint32_t total = 0;
    for (std::uint32_t color = first_color(begin); row_start[color] < end; ++color) {
      start[color] = merger.merge({&rows[row_start[color]], row_start[color + 1] - row_start[color]});
      total += start[color];
    }
    range_start[range + 1] = total;
  });
  std::partial_sum(range_start.begin(), range_start.end(), range_start.begin());

  const std::uint32_t edges = range_start.back();
  start.back() = edges;
  graph.edges.resize(edges);
  Buffer<std::uint32_t> kept_rows(weights.empty() ? 0 : edges);
  if (edge_rows != nullptr) edge_rows->resize(edges);
  tasks.for_ranges(rows.size(), [&](std::size_t range, std::size_t begin, std::size_t end) {
    std::uint32_t edge = range_start[range];
    for (std::uint32_t color = first_color(begin); row_start[color] < end; ++color) {
      for (const EdgeRow& row : std::span(&rows[row_start[color]], std::exchange(start[color], edge))) {
        tasks.context().check_at(edge);
        graph.edges[edge] = {VertexId{row.u}, VertexId{row.v}, ColorId{color}};
        if (edge_rows != nullptr) (*edge_rows)[edge] = row.row;
        if (!weights.empty()) kept_rows[edge] = row.row;
        ++edge;
      }
    }
  });
  graph.color_start = std::move(start);
  if (weights.empty()) return {};
  Buffer<EdgeRow>().swap(rows);

  // Looking the weights up in a loop without branches lets the cache misses overlap.
  Buffer<Decimal> kept(edges);
  tasks.for_ranges(edges, [&](std::size_t /*range*/, std::size_t begin, std::size_t end) {
    for (std::size_t edge = begin; edge < end; ++edge) kept[edge] = weights[kept_rows[edge]];
  });
  return kept;
}

}  // namespace rainbow
