// The local search of a capacitated packing.
//
// Each full row names the item that would leave it next. A move puts an item in, throws those out, and goes on at the
// rows that this freed, with losses accepted as in annealing. Equalities are not kept but paid for: an item scores its
// weight less the duals of its exact rows, plus a margin for each, which rises while the equalities are not met.
#pragma once

#include "core/random.hpp"
#include "matching/search/local_search.hpp"
#include "structure/row_room.hpp"

namespace rainbow {

class ExchangeSearch final : public LocalSearch {
 public:
  // Keeps the references.
  ExchangeSearch(const Packing& packing, const RowIndex& rows, std::uint64_t seed, const Context& context);

  void start_from(const ItemList& matching) override;
  void focus(std::span<const double> duals) override;
  Work run(std::uint64_t effort, Weight dual_bound) override;
  [[nodiscard]] Weight best_value() const override { return best_value_; }
  [[nodiscard]] ItemList best_matching() const override;

 private:
  struct Scored {
    std::uint32_t item = none;
    double score = 0;
  };
  struct State {
    std::array<std::uint32_t, 3> places{};  // in the lists of its rows
    std::uint32_t place = none;             // in the matching
    std::uint32_t barred_until = none;      // in moves
    std::uint8_t equalities = 0;            // that it helps to meet
    bool in_best = false;
    bool changed = false;  // since the best was saved
    double base = 0;       // its score without the margins
    double gain = 0;       // its weight less all its duals
  };

  [[nodiscard]] double score(std::uint32_t item) const {
    return states_[item].base + margin_ * states_[item].equalities;
  }
  [[nodiscard]] std::span<std::uint32_t> held_by(std::uint32_t row);
  [[nodiscard]] Scored weakest_of(std::span<const std::uint32_t> items);
  void name_leaver(std::uint32_t row);
  void note_change(std::uint32_t item);
  void put_in(std::uint32_t item);
  void throw_out(std::uint32_t item);
  void move(std::uint32_t item);
  void save_best();
  void begin_round();
  [[nodiscard]] std::uint32_t random_row();
  std::uint64_t scan(std::uint32_t row, Scored& best);

  const Packing& packing_;
  const RowIndex& rows_;
  const Context& context_;
  Random random_;
  RowRoom room_;
  std::vector<State> states_;  // by item
  ItemList matching_;
  ItemList changed_;
  std::vector<std::size_t> held_start_;  // by row
  ItemList held_;
  std::vector<Scored> leavers_;  // by row; no item while it has room
  Scored size_leaver_;
  std::vector<std::uint32_t> freed_;        // rows, by the last move
  std::vector<std::uint32_t> wanted_rows_;  // `no_row` stands for all items
  std::vector<std::uint8_t> wanted_;
  std::int64_t unmet_ = 0;  // places that the equalities still want filled
  bool met_this_round_ = false;
  Weight value_ = 0;
  Weight best_value_ = no_matching;
  double margin_ = 0;
  double temperature_ = 0;
  std::uint32_t moves_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace rainbow
