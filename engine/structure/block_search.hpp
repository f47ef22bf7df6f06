// Finds the blocks of the color-intersection graph by a breadth-first search that runs in parallel.
//
// The search alternates between vertices and colors, and each color is owned by the vertex that reached it. A vertex
// lies in one block, with all of its colors, so blocks are classes of vertices. Meeting a color again closes a cycle,
// and the classes along the cycle are joined in a lock-free union-find. Unlike a depth-first search it knows its next
// steps, so it can prefetch them.
#pragma once

#include <span>

#include "core/bits.hpp"
#include "core/buffer.hpp"
#include "core/context.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

class BlockSearch {
 public:
  // A vertex that has more than one edge. They are numbered in the order of the search, so a parent comes first.
  struct Visit {
    std::uint32_t vertex;
    std::uint32_t color;   // that led to it; `none` at the start of a component
    std::uint32_t parent;  // the visit that owns that color
    std::uint32_t link;    // towards the first visit of its block
  };

  BlockSearch(const Instance& instance, const Context& context);

  [[nodiscard]] std::span<const Visit> visits() const { return {visits_.data(), count_.load()}; }
  // The visit that owns a color.
  [[nodiscard]] std::uint32_t owner(std::uint32_t color) const { return owners_[color]; }
  // The first visit of a visit's block. Safe from several threads.
  [[nodiscard]] std::uint32_t leader(std::uint32_t visit);

 private:
  void explore_component(std::uint32_t color);
  void expand(std::uint32_t first, std::uint32_t end);
  void close_cycle(std::uint32_t a, std::uint32_t b);
  [[nodiscard]] bool claim_vertex(std::uint32_t vertex);

  const Instance& instance_;
  const Context& context_;
  Buffer<std::uint64_t> reached_;  // a bit for each vertex, set from the outset for those of one edge
  Buffer<std::uint32_t> owners_;
  Buffer<Visit> visits_;
  alignas(64) std::atomic<std::uint32_t> count_ = 0;
};

}  // namespace rainbow
