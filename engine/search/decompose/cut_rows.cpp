#include "search/decompose/cut_rows.hpp"

#include "search/search.hpp"

namespace rainbow {
namespace {

// Finds f(j) of one piece, from the greatest j down.
class PieceSolver {
 public:
  // `row` is the piece's own number for the row by which it hangs.
  PieceSolver(Model piece, std::uint32_t row, const Techniques& techniques, const Context& context)
      : piece_(std::move(piece)), row_(row), techniques_(techniques), context_(context) {}

  [[nodiscard]] bool ended() const { return ended_; }
  // By j, with origins for items. It ends at the greatest j that gains anything, and is empty if f does not fold.
  [[nodiscard]] std::vector<Outcome> take_optima() {
    std::ranges::reverse(optima_);
    return std::move(optima_);
  }

  Work advance(Work effort) {
    constexpr Work work_to_start = 10 * microsecond;
    Work spent = 0;
    while (!ended_ && spent < effort) {
      context_.check();
      if (!search_) {
        search_ = std::make_unique<Search>(piece_, techniques_, context_);
        spent += work_to_start;
      }
      if (!search_->ended()) spent += search_->advance();
      if (search_->best().settled()) record();
    }
    return spent;
  }

 private:
  void record() {
    const std::unique_ptr<Search> search = std::move(search_);
    const Outcome& best = search->best();
    const auto load = static_cast<std::int32_t>(
        std::ranges::count_if(best.items, [&](std::uint32_t item) { return piece_.is_in(item, row_); }));
    const std::int32_t most = piece_.range(row_).max;
    // At the top, places that gain nothing are dropped. Further down, such a place lies below one that gains more.
    if (optima_.size() == 1 && best.value == optima_[0].value) optima_.clear();
    bool folds = best.found() && (optima_.empty() || load == most);
    optima_.push_back({best.value, best.value, search->chosen_origins()});
    const auto gain = [&](std::ptrdiff_t back) {
      return optima_.rbegin()[back + 1].value - optima_.rbegin()[back].value;
    };
    if (folds && optima_.size() >= 3) folds = gain(0) >= gain(1);
    if (!folds) optima_.clear();
    ended_ = !folds || load == 0;
    if (!ended_) piece_.set_range(row_, {0, load - 1});
  }

  Model piece_;
  std::uint32_t row_;
  const Techniques& techniques_;
  const Context& context_;
  std::unique_ptr<Search> search_;
  std::vector<Outcome> optima_;
  bool ended_ = false;
};

class CutRowFolding {
 public:
  CutRowFolding(const Model& model, CutRowTree tree, const Techniques& techniques, const Context& context)
      : all_(model),
        real_items_(model.size()),
        tree_(std::move(tree)),
        techniques_(techniques),
        context_(context),
        optima_(tree_.size()) {
    all_.known.clear();
  }

  // Pieces of one height do not depend on each other.
  Steps fold() {
    constexpr std::size_t pieces_a_thread = 32;  // at a time
    for (const std::vector<std::uint32_t>& level : levels()) {
      for (std::span rest(level); !rest.empty();) {
        const std::span batch = rest.first(std::min(rest.size(), pieces_a_thread * context_.threads()));
        rest = rest.subspan(batch.size());
        co_yield fold_batch(batch);
      }
    }
  }

  // Its optimum and total() make that of the model.
  [[nodiscard]] Model remainder() { return packing_of_piece(0); }
  [[nodiscard]] Weight total() const { return total_; }

  // From origins in the remainder.
  [[nodiscard]] ItemList unfold(const ItemList& chosen) const {
    ItemList solution;
    std::vector<std::uint32_t> leaves_taken(tree_.size());
    const auto take = [&](std::uint32_t item) {
      item < real_items_ ? solution.push_back(item) : void(++leaves_taken[all_.origin(item)]);
    };
    std::ranges::for_each(chosen, take);
    for (std::size_t piece = 1; piece < tree_.size(); ++piece) {
      if (!optima_[piece].empty()) std::ranges::for_each(optima_[piece][leaves_taken[piece]].items, take);
    }
    return solution;
  }

 private:
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> levels() const {
    std::vector<std::uint32_t> heights(tree_.size());
    std::vector<std::vector<std::uint32_t>> by_height;
    for (auto piece = static_cast<std::uint32_t>(tree_.size()); piece-- > 1;) {
      heights[tree_[piece].parent] = std::max(heights[tree_[piece].parent], heights[piece] + 1);
      by_height.resize(std::max<std::size_t>(by_height.size(), heights[piece] + 1));
      by_height[heights[piece]].push_back(piece);
    }
    return by_height;
  }

  [[nodiscard]] Model packing_of_piece(std::uint32_t piece) {
    ItemList& items = tree_[piece].items;
    std::ranges::sort(items, {}, [&](std::uint32_t item) { return std::pair(all_.last_row(item), item); });
    return submodel(all_, items, context_);
  }

  Steps fold_batch(std::span<const std::uint32_t> batch) {
    std::vector<std::optional<PieceSolver>> solvers(batch.size());
    while (!std::ranges::all_of(solvers, [](const auto& solver) { return solver && solver->ended(); })) {
      std::atomic<Work> work = 0;
      context_.for_each(batch.size(), [&](std::size_t i) {
        if (!solvers[i]) {
          Model piece = packing_of_piece(batch[i]);
          std::uint32_t row = 1;
          while (piece.row_origin(row) != tree_[batch[i]].row) ++row;
          solvers[i].emplace(std::move(piece), row, techniques_, context_);
        }
        work += solvers[i]->advance(shortest_slice);
      });
      co_yield work.load();
    }
    for (std::size_t i = 0; i < batch.size(); ++i) hand_to_parent(batch[i], solvers[i]->take_optima());
  }

  void hand_to_parent(std::uint32_t number, std::vector<Outcome> optima) {
    const CutRowPiece& piece = tree_[number];
    ItemList& above = tree_[piece.parent].items;
    if (optima.empty()) return void(above.insert(above.end(), piece.items.begin(), piece.items.end()));
    context_.tally().add(Counter::blocks, 1);
    total_ += optima[0].value;

    for (std::size_t load = 1; load < optima.size(); ++load) {
      above.push_back(all_.size());
      all_.add_item({piece.row}, optima[load].value - optima[load - 1].value, number);
    }
    optima_[number] = std::move(optima);
  }

  Model all_;  // the items, and then the leaves, whose origins are their pieces
  std::uint32_t real_items_;
  CutRowTree tree_;
  const Techniques& techniques_;
  const Context& context_;
  std::vector<std::vector<Outcome>> optima_;  // by piece, if it is folded
  Weight total_ = 0;
};

}  // namespace

Steps solve_by_cut_rows(const Model& model, CutRowTree tree, Techniques techniques, const Context& context,
                        Outcome& best) {
  CutRowFolding folding(model, std::move(tree), techniques, context);
  co_yield folding.fold();
  Subproblem rest{folding.remainder(), folding.total(), [&](const ItemList& chosen) { return folding.unfold(chosen); }};
  co_yield search_instead(model, std::move(rest), techniques, context, best);
}

}  // namespace rainbow
