// The way from the root of a tree to a node, as a list that the nodes below share.
#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "model/model.hpp"

namespace rainbow {

struct Split;  // the two cases of a branch, in a proof

// Some items fixed at once: by a branch, or by their reduced costs.
struct Decision {
  struct Fixed {
    std::uint32_t item;
    bool taken;
  };

  Decision(std::vector<Fixed> fixed_items, std::shared_ptr<Decision> before)
      : fixed(std::move(fixed_items)), earlier(std::move(before)), depth(earlier ? earlier->depth + 1 : 0) {}
  Decision(const Decision&) = delete;
  Decision& operator=(const Decision&) = delete;
  // A path may be too long to be freed by recursion.
  ~Decision() {
    while (earlier.use_count() == 1) {
      std::atomic_thread_fence(std::memory_order_acquire);
      earlier = std::move(earlier->earlier);
    }
  }

  std::vector<Fixed> fixed;
  std::shared_ptr<Decision> earlier;
  std::size_t depth;
  // In a proof: the step that states it, and the branch that it is a case of.
  std::uint64_t step = 0;
  std::shared_ptr<Split> split;
};

using Path = std::shared_ptr<Decision>;

}  // namespace rainbow
