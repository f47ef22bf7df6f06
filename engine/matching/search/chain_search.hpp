// The local search of a unit packing, which follows alternating chains.
//
// A move puts an item in and throws out what it conflicts with. The next move looks at the rows that this freed, so an
// augmenting chain is followed to its end. Items that just left may not return, and losses are accepted as in
// annealing, at a temperature that changes from round to round.
#pragma once

#include "core/random.hpp"
#include "matching/search/local_search.hpp"

namespace rainbow {

class ChainSearch final : public LocalSearch {
 public:
  // Keeps the references.
  ChainSearch(const Packing& packing, const RowIndex& rows, std::uint64_t seed, const Context& context);

  void start_from(const ItemList& matching) override;
  void focus(std::span<const double> duals) override;
  Work run(std::uint64_t effort, Weight dual_bound) override;
  [[nodiscard]] Weight best_value() const override { return best_value_; }
  [[nodiscard]] ItemList best_matching() const override;

 private:
  struct Holder {
    std::uint32_t item = none;
    Weight weight = 0;
  };
  struct Move {
    std::uint32_t item = none;
    Weight gain = 0;
    std::uint32_t tie_break = 0;
  };

  [[nodiscard]] std::uint32_t random_row();
  std::uint64_t scan(std::uint32_t row, Move& best);
  void hold(std::uint32_t row, Holder holder);
  void insert(std::uint32_t item);
  void save_best();

  const Packing& packing_;
  const RowIndex& rows_;
  const Context& context_;
  Random random_;
  std::vector<Holder> holders_;  // by row
  std::vector<std::uint32_t> best_holders_;
  std::vector<std::uint32_t> changed_rows_;  // since the best was saved
  std::vector<std::uint8_t> changed_;
  std::vector<std::uint32_t> barred_until_;  // by item, in moves
  std::vector<std::uint32_t> freed_;         // rows, by the last move
  std::vector<std::uint32_t> wanted_rows_;
  std::vector<std::uint8_t> wanted_;
  Weight value_ = 0;
  Weight best_value_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t moves_ = 0;
  std::uint64_t steps_ = 0;
  double temperature_ = 0;
};

}  // namespace rainbow
