// Folding blocks into their parent colors, up the block-cut tree.
//
// Let R be the edges of a block's own colors, at their current weights. The block adds opt(R) to the total, and each
// edge e of its parent color loses opt(R) - opt(R without the edges that touch e). At most one edge of that color is
// chosen, so the losses from all its blocks add up exactly. The colors of the blocks that are not folded are then an
// instance of their own, the remainder, and a pass back down completes any matching of it.
#pragma once

#include <atomic>
#include <deque>
#include <mutex>

#include "model/outcome.hpp"
#include "structure/block_tree.hpp"

namespace rainbow {

// If `parent_edge` is chosen, then `color` takes `edge`, which may be `none`, instead of what its block chose.
struct Detour {
  std::uint32_t parent_edge;
  std::uint32_t color;
  std::uint32_t edge;
};

// By color: an edge, `none`, or `unfolded`.
using Choices = Buffer<std::uint32_t>;

// Threads may fold different blocks at once, each after its children.
class Folding {
 public:
  static constexpr std::uint32_t unfolded = none - 1;

  Folding(const Instance& instance, const BlockTree& tree, const Context& context);

  // From now on each folded block is noted: its own edges, and the parent edges that weigh their losses.
  // Their optimum is what the block added to the total.
  struct Noted {
    std::vector<std::pair<std::uint32_t, Weight>> edges;
    Weight optimum;
  };
  void note_blocks(std::vector<Noted>& notes) { notes_ = &notes; }
  [[nodiscard]] bool notes_blocks() const { return notes_ != nullptr; }

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] const BlockTree& tree() const { return tree_; }
  // By edge, less the losses so far.
  [[nodiscard]] std::span<const Weight> weights() const { return weights_; }
  [[nodiscard]] const Choices& choices() const { return choices_; }
  [[nodiscard]] bool is_folded(std::uint32_t block) const {
    return choices_[index(tree_.own_colors(block)[0])] != unfolded;
  }
  // What the folded blocks add to the remainder's optimum.
  [[nodiscard]] Weight total() const { return total_; }

  // Its origins are edges.
  [[nodiscard]] Model remainder(const Context& context) const;
  // Needs no time to speak of, and so serves after a limit.
  [[nodiscard]] Weight simple_bound() const;
  // The edges of a matching that weighs total() more than `edges` did in the remainder, as both were at `choices`.
  [[nodiscard]] ItemList unfold(Choices choices, const ItemList& edges) const;

 private:
  friend class Ledger;

  struct DetourRange {
    const std::vector<Detour>* list = nullptr;
    std::uint32_t first = 0;
    std::uint32_t end = 0;
  };

  const Instance& instance_;
  const BlockTree& tree_;
  Buffer<Weight> weights_;
  Choices choices_;
  Buffer<DetourRange> detours_of_;                // by block
  std::deque<std::vector<Detour>> detour_lists_;  // one for each ledger
  std::vector<Noted>* notes_ = nullptr;
  std::mutex lists_mutex_;  // for both
  std::atomic<Weight> total_ = 0;
};

// Collects what solving one block shows, and enters it in the folding all at once. It serves one block after another.
class Ledger {
 public:
  explicit Ledger(Folding& folding);
  Ledger(const Ledger&) = delete;
  Ledger& operator=(const Ledger&) = delete;
  ~Ledger() { folding_.total_ += total_; }

  // For a packing from BlockView, which must last until commit(). The caller must then settle the outcome returned.
  Outcome& open(std::uint32_t block, const Packing& packing);
  // Whether choosing this parent edge could cost the block anything.
  [[nodiscard]] bool matters(const Item& parent_edge) const;
  // What is known of the best matching that avoids the edge, for the caller to settle. It lasts until the next call.
  Outcome& start_around(const Item& parent_edge);
  // `around` must avoid the edge, and be the best that does unless that would lose the edge's whole weight anyway.
  void charge(std::uint32_t parent_edge, const Outcome& around);
  // For an edge that some other edge of its color can always replace.
  void rule_out(std::uint32_t parent_edge);
  void commit();

 private:
  void choose_by_color(const Outcome& outcome, std::vector<std::uint32_t>& edges) const;

  Folding& folding_;
  std::vector<Detour>* detours_;
  std::uint32_t block_ = 0;
  const Packing* packing_ = nullptr;
  std::uint32_t first_detour_ = 0;
  Outcome base_;
  // The first few matchings around parent edges are kept, since one of them often serves a later edge too.
  std::array<Outcome, 8> around_;
  std::size_t kept_ = 0;
  std::vector<std::pair<std::uint32_t, Weight>> losses_;  // by parent edge
  std::vector<std::uint32_t> base_edges_;                 // by own color
  std::vector<std::uint32_t> other_edges_;
  Weight total_ = 0;
};

}  // namespace rainbow
