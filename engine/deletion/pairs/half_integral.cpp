// The LP relaxation of vertex cover, by a maximum matching between two copies of the vertices (Nemhauser and Trotter).
#include <utility>

#include "core/bits.hpp"
#include "deletion/pairs/pair_kernel.hpp"

namespace rainbow {

Decisions half_integral_decisions(const SetSystem& pairs, const Context& context) {
  const std::uint32_t size = pairs.element_count();
  const SetSystem pairs_of = pairs.transposed();
  std::vector<std::uint32_t> right_of(size, none);
  std::vector<std::uint32_t> left_of(size, none);
  std::vector<std::uint32_t> root;          // by left copy: the unmatched one whose tree reached it
  std::vector<std::uint32_t> reached_from;  // by right copy
  // Each phase grows a tree from every unmatched left copy at once, and augments along each tree that can.
  for (bool grown = true; std::exchange(grown, false);) {
    root.assign(size, none);
    reached_from.assign(size, none);
    std::vector<std::uint32_t> queue;
    for (std::uint32_t left = 0; left < size; ++left) {
      if (right_of[left] == none) queue.push_back(root[left] = left);
    }
    context.check();
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const std::uint32_t left = queue[next];
      for (const std::uint32_t pair : pairs_of[left]) {
        std::uint32_t right = other_end(pairs[pair], left);
        if (right_of[root[left]] != none) break;
        if (reached_from[right] != none) continue;
        reached_from[right] = left;
        if (left_of[right] != none) {
          root[left_of[right]] = root[left];
          queue.push_back(left_of[right]);
          continue;
        }
        grown = true;
        while (right != none) {
          left_of[right] = reached_from[right];
          right = std::exchange(right_of[left_of[right]], right);
        }
      }
    }
  }
  // By König's theorem the cover is the right copies that the last phase reached and the left ones that it did not.
  Decisions decisions;
  for (std::uint32_t vertex = 0; vertex < size; ++vertex) {
    if (root[vertex] == none && reached_from[vertex] != none) decisions.taken.push_back(vertex);
  }
  return decisions;
}

}  // namespace rainbow
