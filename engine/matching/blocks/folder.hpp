// Folds the blocks of a tree in passes from the leaves up, in parallel.
//
// A small block is folded as soon as its children are. A large one may take any time, so it gets a slice of work in
// each pass, and its ancestors wait. A large root is never folded: it is what the remainder comes down to.
#pragma once

#include <map>

#include "core/steps.hpp"
#include "matching/blocks/folding.hpp"
#include "search/techniques.hpp"

namespace rainbow {

class Folder {
 public:
  // Keeps the references.
  Folder(Folding& folding, const Techniques& techniques, const Context& context);

  // Spends about `work` on large blocks, and returns how much it was. Does not throw at a limit.
  Work pass(Work work);
  // Whether only roots are left, or a limit has come.
  [[nodiscard]] bool ended() const { return !left_large_blocks_ || context_.exhausted(); }
  [[nodiscard]] std::uint64_t unfolded_blocks() const { return unfolded_blocks_; }
  // How many searches of all the large blocks met so far it would take to match the work of folding them.
  [[nodiscard]] double price() const { return searched_items_ / std::max(large_items_, 1.0); }

 private:
  class Batch;

  Folding& folding_;
  const Techniques& techniques_;
  const Context& context_;
  Buffer<std::uint8_t> waits_;  // by block: for a child, in this pass
  std::atomic<Work> work_left_ = 0;
  std::atomic<std::uint64_t> unfolded_blocks_ = 0;  // after this pass
  std::atomic<bool> left_large_blocks_ = false;
  std::mutex mutex_;  // for what follows
  std::map<std::uint32_t, Steps> under_way_;
  double large_items_ = 0;
  double searched_items_ = 0;
};

}  // namespace rainbow
