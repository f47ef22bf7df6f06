// The constraints of a VIPR certificate, and the rules by which each step follows from earlier ones.
//
// Every variable is taken to be an integer, which the caller has to check.
#pragma once

#include <deque>

#include "verify/vipr_reader.hpp"

namespace rainbow::verify {

// As the format numbers them, so that a negative multiplier turns one into the other.
enum Sense : int { at_most = -1, equal = 0, at_least = 1 };

struct Constraint {
  // No values at all meet it.
  [[nodiscard]] bool is_absurd() const;
  [[nodiscard]] bool implies(const Constraint& other) const;

  int sense = equal;
  const mpq_class* limit = nullptr;
  std::vector<Term> terms = {};
  std::vector<std::uint64_t> assumptions = {};  // the steps that it rests on, ascending
  std::uint64_t last_user = UINT64_MAX;         // No later step may refer to it.
};

class ViprSteps {
 public:
  // Keeps the references.
  ViprSteps(ViprReader& reader, const std::vector<Term>& objective, std::uint32_t variables);

  // Each reads one more constraint: of the model, or with a reason that it checks.
  const Constraint& read_given() { return known_.emplace_back(read_statement()); }
  const Constraint& read_step();

 private:
  Constraint read_statement();
  // The index of a constraint that the next step may use.
  std::uint64_t read_earlier();
  void check_sum(Constraint& step, bool rounded);
  void check_join(Constraint& step);

  ViprReader& reader_;
  const std::vector<Term>& objective_;
  std::deque<Constraint> known_;
  std::vector<mpq_class> sums_;  // by variable, and zero between steps
  std::vector<std::uint8_t> is_summed_;
  std::vector<std::uint32_t> summed_;
  std::vector<std::uint64_t> last_summed_in_;  // by constraint: the last step that had it in its sum
};

}  // namespace rainbow::verify
