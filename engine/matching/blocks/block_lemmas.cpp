#include "matching/blocks/block_lemmas.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "matching/blocks/folder.hpp"
#include "proof/sum.hpp"

namespace rainbow {
namespace {

// A block costs about a hundred times what its edges cost the LP of the whole, so they must be a fair share of it.
constexpr double greatest_share_of_a_block = 0.7;
// Large blocks are folded only while that takes no more than so many searches for each.
constexpr double greatest_folding_price = 40;
// Enough to keep the threads busy, and few enough to take little memory.
constexpr std::size_t lemmas_at_a_time = 256;

class BlockLemmas {
 public:
  BlockLemmas(const Model& model, const FramePointer& frame, Weight unit, const Context& context)
      : model_(model), frame_(frame), unit_(unit), context_(context), sum_(*frame) {}

  [[nodiscard]] Lemma prove(Folding::Noted block, const ProofPass& pass) const {
    std::erase_if(block.edges, [](const auto& edge) { return edge.second <= 0; });
    std::ranges::sort(block.edges);
    ItemList edges;
    for (const auto& [edge, weight] : block.edges) edges.push_back(edge);
    // Rows of one item are left out, since each would need a step.
    const Model with_all_rows = submodel(model_, edges, context_);
    const RowIndex rows(with_all_rows, context_);
    Model part = submodel(with_all_rows, all_items(with_all_rows), context_,
                          [&](std::uint32_t row) { return rows[row].size() > 1 ? Range() : any_number; });
    refer_to_origins_of(with_all_rows, part);
    for (std::uint32_t item = 0; item < part.size(); ++item) part.set_weight(item, block.edges[item].second / unit_);
    // One heavy edge may be lost to each of many others.
    if (!weights_fit(part)) throw Stopped();
    const FramePointer own = frame_of_part(*frame_, part, context_);
    const ProvedBound bound = prove_bound(part, own, block.optimum / unit_, pass, context_);
    return {own, bound};
  }

  void add_blocks(std::span<Folding::Noted> blocks, Techniques techniques) {
    techniques.descending_targets = false;
    std::vector<Lemma> lemmas(blocks.size());
    context_.for_each(blocks.size(), [&](std::size_t at) {
      lemmas[at] = prove(std::move(blocks[at]), {techniques, true});
    });
    context_.check();
    for (const Lemma& lemma : lemmas) sum_.add(lemma);
  }

  [[nodiscard]] ProvedBound finish(const Lemma& remainder) {
    sum_.add(remainder);
    return sum_.derive_dual_bound();
  }

 private:
  const Model& model_;
  const FramePointer& frame_;
  Weight unit_;
  const Context& context_;
  Sum sum_;
};

ProvedBound prove_folding(const Instance& instance, const BlockTree& tree, const Model& model,
                          const FramePointer& frame, Weight aim, const ProofPass& pass, const Context& context) {
  const auto heaviest =
      static_cast<std::uint32_t>(std::ranges::max_element(instance.weights()) - instance.weights().begin());
  const Weight unit = instance.weights()[heaviest] / model.weight(heaviest);
  Folding folding(instance, tree, context);
  std::vector<Folding::Noted> blocks;
  folding.note_blocks(blocks);
  const Techniques all;
  Folder folder(folding, all, context);
  Work spent = 0;
  do {
    spent += folder.pass(std::max(slice_after(spent, context), microsecond * tree.size()));
  } while (!folder.ended() && folder.price() <= greatest_folding_price);
  context.check();

  BlockLemmas lemmas(model, frame, unit, context);
  for (std::size_t first = 0; first < blocks.size(); first += lemmas_at_a_time)
    lemmas.add_blocks(std::span(blocks).subspan(first, std::min(lemmas_at_a_time, blocks.size() - first)),
                      pass.techniques);
  const Model rest = folding.remainder(context);
  Folding::Noted remainder{{}, std::max<Weight>(std::min(aim, max_total_weight / unit) * unit - folding.total(), 0)};
  for (std::uint32_t item = 0; item < rest.size(); ++item)
    remainder.edges.emplace_back(rest.origin(item), rest.weight(item));
  return lemmas.finish(lemmas.prove(std::move(remainder), pass));
}

}  // namespace

std::optional<ProvedBound> prove_by_blocks(const Instance& instance, const Model& model, const FramePointer& frame,
                                           Weight aim, const ProofPass& pass, const Context& context) {
  ProofFile& file = frame->proof.file;
  std::optional<ProvedBound> bound;
  ProofFile::Mark useful_end = file.mark();
  context.attempt([&] {
    const BlockTree tree(instance, context);
    const auto is_most = [&](std::uint32_t block) {
      return tree.edge_count(block) > greatest_share_of_a_block * instance.edge_count();
    };
    if (std::ranges::any_of(tree.order(), is_most)) return;
    ProofPass cheap = pass;
    cheap.techniques.ends_after_lp = true;
    bound = prove_bound(model, frame, aim, cheap, context);
    useful_end = file.mark();
    if (bound->weight <= aim) return;
    const ProvedBound folded = prove_folding(instance, tree, model, frame, aim, pass, context);
    if (folded.weight >= bound->weight) return;
    bound = folded;
    useful_end = file.mark();
  });
  file.go_back_to(useful_end);
  return bound && (bound->weight <= aim || context.exhausted()) ? bound : std::nullopt;
}

}  // namespace rainbow
