#include "proof/block_lemmas.hpp"

#include <cassert>
#include <unordered_map>

#include "matching/search/search.hpp"
#include "proof/parts.hpp"

namespace rainbow {
namespace {

// A block costs about a hundred times what its edges cost the LP of the whole, so they must be a fair share of it.
constexpr double greatest_share_of_a_block = 0.7;
// Folding takes a search for each edge that touches the block. With more work than this, it stays with its parent.
constexpr std::size_t most_edges_times_searches = 4000;

class BlockFolder {
 public:
  BlockFolder(const Frame& frame, const Instance& instance, const Context& context)
      : frame_(frame), instance_(instance), context_(context), members_(frame.packing.row_end) {
    for (const Item& item : frame.packing.items) weights_.push_back(item.weight);
  }

  // With their present weights, as far as those are positive.
  [[nodiscard]] Part part_of(std::span<const ColorId> colors) const {
    Part part{{frame_.packing.row_end, {}}};
    for (const ColorId color : colors) {
      for (const std::uint32_t edge : frame_.constraints[row_of(color)].items) {
        if (weights_[edge] > 0) part.packing.items.push_back({frame_.packing[edge].rows, edge, weights_[edge]});
      }
    }
    return part;
  }

  // Adds the color's edges that cost the part something, with their losses. False if that is too much work.
  bool fold(Part& part, ColorId color) {
    const ItemList touching = edges_touching(part.packing, color);
    if (touching.size() > 2 && touching.size() * part.packing.size() > most_edges_times_searches) return false;
    const Weight whole = optimum_beside(part.packing, {});
    std::vector<Item> losses;
    for (const std::uint32_t edge : touching) {
      const Weight loss = whole - optimum_beside(part.packing, frame_.packing[edge]);
      if (loss > 0) losses.push_back({frame_.packing[edge].rows, edge, loss});
    }
    // One heavy edge may be lost to each of many others.
    const auto size = static_cast<std::ptrdiff_t>(part.packing.size());
    part.packing.items.insert(part.packing.items.end(), losses.begin(), losses.end());
    if (!weights_fit(part.packing)) {
      part.packing.items.erase(part.packing.items.begin() + size, part.packing.items.end());
      return false;
    }
    for (const Item& loss : losses) weights_[loss.origin] -= loss.weight;
    return true;
  }

  const Part& without_idle_rows(Part& part) {
    leave_idle_rows(frame_, part.packing.items, members_);
    return part;
  }

 private:
  [[nodiscard]] std::uint32_t row_of(ColorId color) const { return 1 + instance_.vertex_count() + index(color); }

  // Only those that still weigh something. A vertex has its edges in order, and so each color's together.
  [[nodiscard]] ItemList edges_touching(const Packing& packing, ColorId color) const {
    ItemList edges;
    for (const Item& item : packing.items) {
      for (const std::uint32_t row : {item.rows[0], item.rows[1]}) {
        const std::span<const Incidence> around = instance_.incidences(VertexId{row - 1});
        auto at = std::ranges::lower_bound(around, color, {}, &Incidence::color);
        for (; at != around.end() && at->color == color; ++at) {
          if (weights_[index(at->edge)] > 0) edges.push_back(index(at->edge));
        }
      }
    }
    std::ranges::sort(edges);
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    return edges;
  }

  [[nodiscard]] Weight optimum_beside(const Packing& packing, const Item& taken) const {
    ItemList free;
    for (std::uint32_t item = 0; item < packing.size(); ++item) {
      if (!packing[item].meets(taken)) free.push_back(item);
    }
    return Search(subpacking(packing, free, context_), {}, context_).optimum();
  }

  const Frame& frame_;
  const Instance& instance_;
  const Context& context_;
  std::vector<Weight> weights_;  // by edge, less the losses so far
  std::vector<std::uint32_t> members_;
};

}  // namespace

bool blocks_pay(const Instance& instance, const BlockTree& tree) {
  return std::ranges::all_of(tree.order(), [&](std::uint32_t block) {
    return tree.edge_count(block) <= greatest_share_of_a_block * instance.edge_count();
  });
}

ProvedBound prove_by_blocks(const Frame& frame, const Instance& instance, const BlockTree& tree, Weight aim,
                            const ProverPlan& plan, Sum& sum, const Context& context) {
  assert(!frame.packing.capacitated() && frame.packing.size() == instance.edge_count());
  BlockFolder folder(frame, instance, context);
  PartProver prover(frame, plan, sum, context);
  std::unordered_map<std::uint32_t, std::vector<ColorId>> joined;  // by block: the colors of children that stayed
  Part largest_root;
  for (const std::uint32_t block : tree.order()) {
    context.check();
    std::vector<ColorId> colors = std::move(joined[block]);
    joined.erase(block);
    colors.insert(colors.end(), tree.own_colors(block).begin(), tree.own_colors(block).end());
    Part part = folder.part_of(colors);
    if (tree.parent(block) == none) {
      if (part.packing.size() > largest_root.packing.size()) std::swap(part, largest_root);
    } else if (!folder.fold(part, tree.parent_color(block))) {
      std::ranges::copy(colors, std::back_inserter(joined[tree.parent(block)]));
      continue;
    }
    if (part.packing.size() > 0) prover.add(folder.without_idle_rows(part));
  }
  prover.add_last(folder.without_idle_rows(largest_root), aim);
  prover.add_up();
  return sum.derive_dual_bound();
}

}  // namespace rainbow
