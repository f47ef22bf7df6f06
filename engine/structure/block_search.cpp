#include "structure/block_search.hpp"

#include <algorithm>
#include <array>
#include <atomic>

namespace rainbow {

BlockSearch::BlockSearch(const Instance& instance, const Context& context)
    : instance_(instance),
      context_(context),
      reached_(instance.vertex_count() / 64 + 1),
      owners_(instance.color_count()),
      visits_(instance.vertex_count()) {
  const auto start = instance.vertex_start();
  context.for_ranges(reached_.size(), 1 << 11, [&](std::size_t first, std::size_t end) {
    std::fill(reached_.data() + first, reached_.data() + end, 0);
    for (std::size_t vertex = 64 * first; vertex < std::min(64 * end, start.size() - 1); ++vertex) {
      reached_[vertex / 64] |= std::uint64_t{start[vertex + 1] - start[vertex] == 1 ? 1U : 0U} << (vertex % 64);
    }
  });
  context.for_ranges(owners_.size(), 1 << 19, [&](std::size_t first, std::size_t end) {
    std::fill(owners_.data() + first, owners_.data() + end, none);
  });
  for (std::uint32_t color = 0; color < owners_.size(); ++color) {
    if (owners_[color] == none) explore_component(color);
  }
}

bool BlockSearch::claim_vertex(std::uint32_t vertex) {
  const std::atomic_ref word(reached_[vertex / 64]);
  const std::uint64_t bit = std::uint64_t{1} << (vertex % 64);
  return (word.load(std::memory_order_relaxed) & bit) == 0 &&
         (word.fetch_or(bit, std::memory_order_relaxed) & bit) == 0;
}

void BlockSearch::explore_component(std::uint32_t color) {
  // It starts where two colors meet, if any do, so that the first block is a real one.
  const auto edges = instance_.edges().subspan(instance_.color_start()[color],
                                               instance_.color_start()[color + 1] - instance_.color_start()[color]);
  const auto is_meeting = [&](VertexId vertex) {
    return instance_.incidences(vertex).front().color != instance_.incidences(vertex).back().color;
  };
  const auto meeting =
      std::ranges::find_if(edges, [&](const Edge& edge) { return is_meeting(edge.u) || is_meeting(edge.v); });
  const VertexId root = meeting == edges.end() ? edges[0].u : is_meeting(meeting->u) ? meeting->u : meeting->v;
  static_cast<void>(claim_vertex(index(root)));
  std::uint32_t first = count_++;
  visits_[first] = {index(root), none, none, first};

  constexpr std::uint32_t wide = 1 << 13;
  for (std::uint32_t end = count_; first < end; first = std::exchange(end, count_)) {
    if (end / 1024 != first / 1024) context_.check();
    if (end - first < wide) {
      expand(first, end);
    } else {
      context_.for_ranges(end - first, 1 << 10,
                          [&](std::size_t from, std::size_t to) { expand(first + from, first + to); });
    }
  }
}

void BlockSearch::expand(std::uint32_t first, std::uint32_t end) {
  constexpr std::uint32_t stride = 32;
  constexpr std::size_t lookahead = 8;
  const auto color_start = instance_.color_start();
  // Both are emptied whenever they fill, so that threads seldom meet at the counter.
  std::array<std::uint32_t, 128> claimed;
  std::array<Visit, 256> found;
  std::size_t claimed_count = 0;
  std::uint32_t found_count = 0;
  const auto publish = [&] {
    const std::uint32_t at = count_.fetch_add(found_count, std::memory_order_relaxed);
    for (std::uint32_t i = 0; i < found_count; ++i)
      visits_[at + i] = {found[i].vertex, found[i].color, found[i].parent, at + i};
    found_count = 0;
  };
  const auto follow_colors = [&] {
    for (const std::uint32_t color : std::span(claimed).first(std::exchange(claimed_count, 0))) {
      const std::uint32_t owner = std::atomic_ref(owners_[color]).load(std::memory_order_relaxed);
      for (const Edge& edge :
           instance_.edges().subspan(color_start[color], color_start[color + 1] - color_start[color])) {
        if (found_count + 2 > found.size()) publish();
        for (const VertexId vertex : {edge.u, edge.v}) {
          if (claim_vertex(index(vertex))) found[found_count++] = {index(vertex), color, owner, 0};
        }
      }
    }
  };
  const auto around = [&](std::uint32_t visit) { return instance_.incidences(VertexId{visits_[visit].vertex}); };

  for (; first < end; first += stride) {
    const std::uint32_t last = std::min(end, first + stride);
    for (std::uint32_t visit = last; visit < std::min(end, last + stride); ++visit)
      __builtin_prefetch(&instance_.vertex_start()[visits_[visit].vertex]);
    for (std::uint32_t visit = first; visit < last; ++visit) __builtin_prefetch(around(visit).data());
    for (std::uint32_t visit = first; visit < last; ++visit) {
      for (const Incidence& at : around(visit).first(std::min(lookahead, around(visit).size()))) {
        if (index(at.color) != visits_[visit].color) __builtin_prefetch(&owners_[index(at.color)]);
      }
    }
    for (std::uint32_t visit = first; visit < last; ++visit) {
      for (const Incidence& at : around(visit)) {
        const std::uint32_t color = index(at.color);
        if (color == visits_[visit].color) continue;
        const std::atomic_ref slot(owners_[color]);
        std::uint32_t owner = slot.load(std::memory_order_relaxed);
        if (owner != none || !slot.compare_exchange_strong(owner, visit, std::memory_order_relaxed)) {
          close_cycle(visit, owner);
          continue;
        }
        __builtin_prefetch(&color_start[color]);
        __builtin_prefetch(&instance_.edge(at.edge));
        claimed[claimed_count++] = color;
        if (claimed_count == claimed.size()) follow_colors();
      }
    }
    follow_colors();
  }
  publish();
}

std::uint32_t BlockSearch::leader(std::uint32_t visit) {
  const auto link = [&](std::uint32_t at) { return std::atomic_ref(visits_[at].link); };
  for (std::uint32_t next = link(visit).load(std::memory_order_relaxed); next != visit;) {
    // Links only ever point further up, so a store that races with another is still a true one.
    const std::uint32_t further = link(next).load(std::memory_order_relaxed);
    if (further != next) link(visit).store(further, std::memory_order_relaxed);
    visit = std::exchange(next, further);
  }
  return visit;
}

void BlockSearch::close_cycle(std::uint32_t a, std::uint32_t b) {
  // The later class joins what is above it, until the two are one or hang from the same color.
  while ((a = leader(a)) != (b = leader(b))) {
    if (a < b) std::swap(a, b);
    std::uint32_t expected = a;
    const std::uint32_t target = visits_[a].color == visits_[b].color ? b : visits_[a].parent;
    std::atomic_ref(visits_[a].link).compare_exchange_strong(expected, target, std::memory_order_relaxed);
  }
}

}  // namespace rainbow
