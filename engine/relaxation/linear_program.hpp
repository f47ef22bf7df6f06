// An LP on Clp: maximize c·x over x within [0, 1], with a range for the sum over each row.
//
// Nothing here is trusted as a proof. Callers turn the duals into a safe bound.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/context.hpp"
#include "model/model.hpp"

namespace rainbow {

// Its rows are the packing's or the model's, row 0 included, and then the cliques.
class LinearProgram {
 public:
  using Basis = std::vector<unsigned char>;  // the columns, then the rows

  // Starts without columns. Keeps the context.
  LinearProgram(const Packing& packing, const Context& context);
  // Column i is item i.
  LinearProgram(const Model& model, const Context& context);
  LinearProgram(const LinearProgram&) = delete;
  LinearProgram& operator=(const LinearProgram&) = delete;
  ~LinearProgram();

  // Before any clique.
  void add_columns(const Packing& packing, std::span<const std::uint32_t> items);
  // Once column i is item i.
  void add_cliques(std::span<const ItemList> cliques);

  // Scales the costs for weights of about this size, and no longer for the heaviest.
  void rescale(const Model& model, Weight typical);
  // From now on the items weigh nothing, and the lower limits may be missed at a cost of 1 for each unit.
  void soften_lower_limits(const Model& model);

  // Both throw Stopped at a limit, and say whether they reached the optimum.
  bool solve_primal();
  bool solve_dual();

  [[nodiscard]] double objective() const;
  [[nodiscard]] std::span<const double> values() const;

  // In units of weight, and never negative.
  [[nodiscard]] std::vector<double> duals() const;
  // The same, but negative where a lower limit binds.
  [[nodiscard]] std::vector<double> signed_duals() const;
  [[nodiscard]] Basis basis() const;
  void set_basis(const Basis& basis);
  // The basis for columns 0 to items - 1, from that of a program whose columns are `columns`.
  [[nodiscard]] static Basis widen(const Basis& basis, std::span<const std::uint32_t> columns, std::uint32_t items);

 private:
  struct Handle;

  LinearProgram(std::uint32_t row_end, Weight heaviest, const Context& context);

  template <class Items>
  void add_items(const Items& all, std::span<const std::uint32_t> items);
  void start_solve() const;
  bool finish_solve();

  const Context& context_;
  double unit_;  // the weight that Clp sees as 1
  std::unique_ptr<Handle> model_;
  std::uint64_t iterations_ = 0;
};

}  // namespace rainbow
