// The natural 0-1 program of an instance, as the start of a certificate.
//
// Variable i is edge i. The constraints are x ≥ 0 for each, x ≤ 1 for each, the upper limits of the vertices and colors
// or of a table's limits, the size, the vertices that must be met but have no edge, the lower limits that are above
// zero, and the fixed edges.
#pragma once

#include "matching/problem_model.hpp"
#include "proof/frame.hpp"
#include "rainbow/problem.hpp"

namespace rainbow {

// Whether the model asks for at least the size of the result's matching, and a step has to show that none is larger.
[[nodiscard]] inline bool seeks_greatest_size(const Problem& problem) { return problem.max_size && !problem.perfect; }

// A model, and how it stands in the proof.
struct FramedModel {
  Model model;
  FramePointer frame;
};

class Certificate {
 public:
  // Writes it. Keeps the references.
  Certificate(const Instance& instance, const Problem& problem, std::uint32_t size_found, ProofFile& file,
              const Context& context);

  // Both frames throw Stopped if they would not fit the memory limit.
  // Under the budgets alone, with every weight 1.
  [[nodiscard]] FramedModel size_frame() const;
  // Under all constraints, with every weight 0.
  [[nodiscard]] FramedModel feasibility_frame() const;
  // With costs negated, and all weights divided by their greatest common divisor. Where the greatest size is sought,
  // the frame has the size only if `most_edges` makes it exact.
  [[nodiscard]] FramedModel weight_frame(std::optional<ProvedBound> most_edges) const;

  // Between the instance's weights and the weight frame's. The first rounds towards a tighter bound.
  [[nodiscard]] Weight in_frame(Weight bound) const;
  [[nodiscard]] Weight in_instance(Weight weight) const { return sign_ * divisor_ * weight; }

  // The sum of all variables, against the size that the model asks for, if it does.
  [[nodiscard]] std::optional<Inequality> size_constraint() const;

  // A step that needs no frame, and so no memory: each color gives at most its budget times its best edge.
  enum class Objective { size, weight };
  [[nodiscard]] ProvedBound bound_by_colors(Objective objective) const;

  // Whether some lower limit has no edge at all.
  [[nodiscard]] bool has_empty_demand() const { return empty_demand_.has_value(); }

  // Each writes the last step and publishes the file. The matching may be missing.
  void conclude(const ProvedBound& dual_bound, const std::vector<EdgeId>* matching) const;
  void conclude_by_empty_demand() const;
  // From a bound below zero on the feasibility frame.
  void conclude_infeasible(const ProvedBound& below_zero) const;
  void conclude_infeasible() const { file_.publish("RTP infeas\nSOL 0\n"); }

 private:
  void write_variables() const;
  void write_rows() const;
  [[nodiscard]] FramedModel budget_frame(bool with_equalities) const;
  [[nodiscard]] std::optional<std::uint32_t> stated_size() const;
  [[nodiscard]] ConstraintNumber first_row() const { return ConstraintNumber{2} * instance_.edge_count(); }
  [[nodiscard]] ConstraintNumber size_row() const { return first_row() + own_row_count(instance_); }

  [[nodiscard]] ConstraintNumber first_unmet_row() const { return size_row() + (stated_size() ? 1 : 0); }
  [[nodiscard]] ConstraintNumber first_lower_limit() const { return first_unmet_row() + unmet_vertices_.size(); }
  [[nodiscard]] ConstraintNumber first_fixed_edge() const { return first_lower_limit() + lower_rows_.size(); }
  template <class Visit>
  void for_each_edge_of(std::uint32_t row, const Visit& visit) const;
  [[nodiscard]] std::size_t length_of(std::uint32_t row) const;
  void write_row(std::uint32_t row, const char* prefix, char sense, std::uint32_t limit) const;

  const Instance& instance_;
  const Problem& problem_;
  std::uint32_t size_found_;
  ProofFile& file_;
  const Context& context_;
  std::vector<VertexId> unmet_vertices_;
  std::optional<RowIndex> table_rows_;
  ItemList lower_rows_;  // those with a lower limit, but for the equalities of a perfect matching
  std::optional<ConstraintNumber> empty_demand_;
  int sign_;
  Weight divisor_ = 0;
};

}  // namespace rainbow
