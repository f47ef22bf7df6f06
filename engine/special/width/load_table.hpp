// The entries of one sparse table, by key.
#pragma once

#include <bit>

#include "special/width/circuit.hpp"

namespace rainbow {

struct LoadEntry {
  std::uint64_t loads;  // a field of bits for each open row
  Weight best;          // of the solutions with these loads
  Circuit::Node solutions;
};

// Finds entries by their loads. The entries are the caller's, so that one index serves every table in turn.
class LoadIndex {
 public:
  // Makes room for so many entries in all.
  void build(std::span<const LoadEntry> entries, std::size_t room) {
    slots_.assign(std::bit_ceil(2 * room + 2), none);
    shift_ = 64 - std::countr_zero(slots_.size());
    for (std::uint32_t at = 0; at < entries.size(); ++at) slot(entries, entries[at].loads) = at;
  }
  [[nodiscard]] bool has_room(std::size_t entries) const { return 2 * entries < slots_.size(); }

  // The position of the entry with these loads. If that is `none`, the caller may add one and put its position there.
  [[nodiscard]] std::uint32_t& slot(std::span<const LoadEntry> entries, std::uint64_t loads) {
    std::size_t at = (loads * 0x9e3779b97f4a7c15) >> shift_;
    while (slots_[at] != none && entries[slots_[at]].loads != loads) at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

 private:
  std::vector<std::uint32_t> slots_;
  int shift_ = 0;
};

}  // namespace rainbow
