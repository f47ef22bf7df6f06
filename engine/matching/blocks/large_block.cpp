#include "matching/blocks/large_block.hpp"

#include "search/search.hpp"

namespace rainbow {
namespace {

// So few are cheaper one by one, since most then need no search at all.
constexpr std::size_t few_private_edges = 6;

// Whether each endpoint lies in the block, or meets no other color.
bool is_private(const Instance& instance, const Item& parent_edge) {
  const Edge& edge = instance.edges()[parent_edge.origin];
  const auto stays_in = [&](std::uint32_t row, VertexId vertex) {
    const auto around = instance.incidences(vertex);
    return row != no_row || around.front().color == around.back().color;
  };
  return stays_in(parent_edge.rows[0], edge.u) && stays_in(parent_edge.rows[1], edge.v);
}

class LargeBlock {
 public:
  LargeBlock(Folding& folding, std::uint32_t block, const Techniques& techniques, const Context& context)
      : instance_(folding.instance()),
        techniques_(techniques),
        context_(context),
        view_(instance_, folding.tree(), context),
        packing_(view_.packing()),
        ledger_(folding),
        base_(ledger_.open(block, packing_)) {
    view_.load(block, folding.weights());
    model_ = model_of(packing_);
    for (Item edge : view_.parent_edges()) {
      edge.weight = instance_.weights()[edge.origin];
      if (edge.weight > 0) (is_private(instance_, edge) ? private_edges_ : other_edges_).push_back(edge);
    }
    // A note has to give each edge its true loss.
    if (private_edges_.size() > few_private_edges && !folding.notes_blocks()) return;
    other_edges_.insert(other_edges_.end(), private_edges_.begin(), private_edges_.end());
    private_edges_.clear();
  }

  Steps fold() {
    co_yield solve_without(Item{}, base_);
    if (!private_edges_.empty()) co_yield charge_private_edges();
    co_yield charge_edges_one_by_one();
    ledger_.commit();
  }

 private:
  // One search, with these edges as one more color, finds the only one to keep.
  Steps charge_private_edges() {
    Packing wider = packing_;
    const std::uint32_t parent_row = wider.row_end++;
    for (Item edge : private_edges_) {
      edge.rows[2] = parent_row;
      wider.items.push_back(edge);
    }
    Search search(model_of(wider), techniques_, context_);
    search.best().offer(search.model(), base_.items);
    search.best().tighten(base_.value + std::ranges::max(private_edges_, {}, &Item::weight).weight);
    while (!search.ended()) co_yield search.advance();
    assert(search.best().settled());

    ItemList own = search.best().items;
    std::ranges::sort(own);
    std::uint32_t keeper = none;
    if (!own.empty() && own.back() >= packing_.size()) {
      keeper = wider[own.back()].origin;
      own.pop_back();
      Outcome around;
      const Weight value = total_weight(packing_, own);
      around.offer(value, std::move(own));
      ledger_.charge(keeper, around);
    }
    for (const Item& edge : private_edges_) {
      if (edge.origin != keeper) ledger_.rule_out(edge.origin);
    }
  }

  Steps solve_without(Item parent_edge, Outcome& outcome) {
    if (outcome.settled()) co_return;
    ItemList items = all_items(packing_);
    std::erase_if(items, [&](std::uint32_t item) { return parent_edge.meets(packing_[item]); });
    Steps steps = search_instead(model_, {submodel(model_, items, context_)}, techniques_, context_, outcome);
    while (!steps.ended() && !outcome.settled()) co_yield steps.advance(context_);
  }

  Steps charge_edges_one_by_one() {
    // Edges that touch the block in the same place share the search for the heaviest of them.
    const auto place = [](const Item& edge) {
      return std::pair(std::min(edge.rows[0], edge.rows[1]), std::max(edge.rows[0], edge.rows[1]));
    };
    std::ranges::sort(other_edges_, {},
                      [&](const Item& edge) { return std::tuple(place(edge), -edge.weight, edge.origin); });
    const Item* last = nullptr;
    Outcome* around = nullptr;
    for (const Item& edge : other_edges_) {
      if (!ledger_.matters(edge)) continue;
      if (last == nullptr || place(*last) != place(edge)) {
        last = &edge;
        around = &ledger_.start_around(edge);
        co_yield solve_without(edge, *around);
        assert(around->settled());
        co_yield Work{packing_.size()};
      }
      ledger_.charge(edge.origin, *around);
    }
  }

  const Instance& instance_;
  const Techniques& techniques_;
  const Context& context_;
  BlockView view_;
  const Packing& packing_;
  Model model_;  // the same
  Ledger ledger_;
  Outcome& base_;
  std::vector<Item> private_edges_;
  std::vector<Item> other_edges_;
};

}  // namespace

std::size_t searches_to_fold(const Folding& folding, const BlockView& view) {
  const auto edges = view.parent_edges();
  const std::size_t own =
      std::ranges::count_if(edges, [&](const Item& edge) { return is_private(folding.instance(), edge); });
  return 1 + edges.size() - (own > few_private_edges && !folding.notes_blocks() ? own - 1 : 0);
}

Steps fold_large_block(Folding& folding, std::uint32_t block, Techniques techniques, const Context& context) {
  LargeBlock large(folding, block, techniques, context);
  co_yield large.fold();
}

}  // namespace rainbow
