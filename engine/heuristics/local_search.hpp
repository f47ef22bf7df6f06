// Finds heavy solutions by small changes to one. It proves nothing.
//
// Each full row keeps the item that would leave it next. A move puts an item in and throws those out, and the next move
// looks at the rows that this freed, so an augmenting chain is followed to its end. Items that just left may not
// return, and losses are accepted as in annealing. Lower limits are not kept but paid for: each place that they want
// filled earns its dual and a margin, which rises while they are not met.
#pragma once

#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "core/random.hpp"
#include "core/steps.hpp"
#include "model/model.hpp"

namespace rainbow {

class LocalSearch {
 public:
  static constexpr Work work_of_a_look = 16;

  // Keeps the references. No row may have an upper limit of zero.
  LocalSearch(const Model& model, const RowIndex& rows, std::uint64_t seed, const Context& context);

  // The items need keep only to the upper limits.
  void start_from(const ItemList& items);
  // From now on it works on the rows that have a dual, which are those that an optimum needs filled.
  void focus(std::span<const double> duals);
  // Goes on until it has looked at about `effort` items, has reached `bound`, or a limit stops it.
  Work run(std::uint64_t effort, Weight bound);

  // `no_solution` until it has met the lower limits.
  [[nodiscard]] Weight best_value() const { return best_value_; }
  [[nodiscard]] ItemList best_solution() const;

 private:
  struct Scored {
    std::uint32_t item = none;
    double score = 0;
  };
  // All that a scan reads of an item.
  struct Candidate {
    double score;                       // its weight, and what its exact rows pay
    std::array<std::uint32_t, 3> rows;  // the first three without the size row, or no_row
    bool has_more_rows;
  };
  struct State {
    std::uint32_t barred_until = none;  // in moves
    bool chosen = false;
    bool in_best = false;
    bool changed = false;  // since the best was saved
    float reduced_cost = 0;
  };
  struct Row {
    std::int32_t load = 0;
    std::uint32_t first_held = 0;
    float dual = 0;
    bool wanted = false;
  };

  [[nodiscard]] std::span<std::uint32_t> held_by(std::uint32_t row) {
    return std::span(held_).subspan(rows_[row].first_held, rows_[row].load);
  }
  [[nodiscard]] bool is_full(std::uint32_t row) const { return rows_[row].load == model_.range(row).max; }
  // For filling a place below a lower limit.
  [[nodiscard]] double reward(std::uint32_t row) const;
  [[nodiscard]] double loss_without(std::uint32_t item) const;
  [[nodiscard]] Scored weakest_in(std::uint32_t row);
  void set_toll(std::uint32_t row);
  void note_change(std::uint32_t item);
  void put_in(std::uint32_t item);
  void throw_out(std::uint32_t item);
  void make_way(std::uint32_t leaver, std::uint32_t entering);
  void move(std::uint32_t item);
  void save_best();
  void begin_round();
  [[nodiscard]] std::uint32_t random_row();
  [[nodiscard]] double tolls_of_all_rows(std::uint32_t item) const;
  std::uint64_t scan(std::uint32_t row, Scored& best);
  [[nodiscard]] bool accepts(double gain) { return gain >= 0 || random_.unit() < std::exp(gain / temperature_); }
  std::uint64_t step();

  const Model& model_;
  const RowIndex& members_;
  const Context& context_;
  Random random_;
  std::uint32_t size_row_;
  bool has_ranges_ = false;  // Some row has a lower limit, and is not exact.
  Buffer<Candidate> candidates_;
  std::vector<State> states_;
  std::vector<Row> rows_;
  // By row, what entering it costs: the score of the item that would leave, or else less the reward for a lower limit.
  std::vector<Scored> tolls_;
  Buffer<std::uint32_t> held_;    // the chosen items, row by row
  Buffer<std::uint32_t> places_;  // by entry: in its row's part of that
  ItemList changed_;
  std::vector<std::uint32_t> freed_;  // rows, by the last move
  std::vector<std::uint32_t> wanted_rows_;
  std::int64_t unmet_ = 0;  // places that the lower limits still want filled
  bool met_this_round_ = false;
  Weight value_ = 0;
  Weight best_value_ = no_solution;
  std::uint32_t size_ = 0;
  double margin_ = 0;
  double temperature_ = 0;
  std::uint32_t moves_ = 0;
  std::uint64_t steps_ = 0;
  std::uint64_t next_round_ = 0;
};

}  // namespace rainbow
