// Work that a part gets beyond its share, in the hope that it ends at once and so never piles up in memory.
//
// Other parts have no answer meanwhile, so this goes on only while it mostly succeeds. Any thread may use it.
#pragma once

#include <atomic>

#include "core/steps.hpp"

namespace rainbow {

class EarlyTries {
 public:
  [[nodiscard]] Work allowance(Work hoped_for) const { return credit_ > 0 ? std::min(hoped_for, shortest_slice) : 0; }
  void record(Work spent, bool ended) { credit_ += ended ? spent : -spent; }

 private:
  std::atomic<Work> credit_ = 4 * shortest_slice;
};

}  // namespace rainbow
