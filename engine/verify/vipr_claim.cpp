#include "verify/vipr_claim.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/instance_storage.hpp"
#include "io/input_fault.hpp"
#include "rainbow/solve.hpp"
#include "verify/claimed_number.hpp"
#include "verify/claimed_weights.hpp"
#include "verify/table_limits.hpp"
#include "verify/vipr_steps.hpp"

namespace rainbow::verify {
namespace {

mpq_class power_of_ten(int exponent) {
  mpq_class power;
  mpz_ui_pow_ui(power.get_num_mpz_t(), 10, std::abs(exponent));
  return exponent < 0 ? mpq_class(1 / power) : power;
}

mpq_class as_rational(Decimal number) { return mpq_class(number.digits) * power_of_ten(-number.decimals); }

class ClaimChecker {
 public:
  ClaimChecker(const Instance& instance, const ProofClaim& claim, ByteSource& proof)
      : instance_(instance),
        claim_(claim),
        problem_(claim.problem),
        edges_(instance.edge_count()),
        exact_(exact_weights(instance)),
        seeks_size_(problem_.max_size && !problem_.perfect),
        reader_(proof, edges_, memory_),
        steps_(reader_, objective_, edges_),
        scale_(power_of_ten(instance.decimals())) {}

  void check() {
    if (!claim_.value && claim_.size != 0) throw ProofFault("the result has edges, but no value");
    if (claim_.size_bound && !seeks_size_) throw ProofFault("only a result of the greatest size has a size_bound");
    reader_.expect("VER");
    if (const std::string_view version = reader_.word(); version != "1.0" && version != "1.1")
      reader_.refuse("the version is neither 1.0 nor 1.1");
    check_variables();
    check_objective();
    check_constraints();
    const Constraint conclusion = check_conclusion();
    check_solutions();
    if (!exact_.empty() && !claim_.infeasible) check_exact_weights();
    check_steps(conclusion);
  }

 private:
  void require_of_model(bool holds, std::string_view what, std::uint64_t number = 0) const {
    if (holds) return;
    reader_.refuse(fmt::format("it is about another instance or problem, and differs in {}{}", what,
                               number > 0 ? fmt::format(" {}", number) : ""));
  }

  std::uint64_t read_count(std::string_view section) {
    reader_.expect(section);
    return reader_.below(UINT64_MAX, "a count");
  }

  void check_variables() {
    require_of_model(read_count("VAR") == edges_, "the number of edges");
    for (std::uint32_t edge = 0; edge < edges_; ++edge) reader_.word();
    require_of_model(read_count("INT") == edges_, "which variables are integers");
    for (std::uint32_t edge = 0; edge < edges_; ++edge)
      require_of_model(reader_.below(edges_, "a variable") == edge, "which variables are integers");
  }

  void check_objective() {
    reader_.expect("OBJ");
    require_of_model(reader_.word() == (problem_.minimize ? "min" : "max"), "the sense of the objective");
    reader_.read_terms(reader_.word(), objective_);
    auto term = objective_.begin();
    mpq_class weight;
    mpq_class greatest_hidden;
    for (std::uint32_t edge = 0; edge < edges_; ++edge) {
      reader_.check_memory();
      weight = 0;
      if (term != objective_.end() && term->variable == edge) weight = *(term++)->coefficient;
      if (exact_.empty()) {
        if (instance_.decimals() != 0) weight *= scale_;
        require_of_model(weight == instance_.weights()[edge], "the weight of edge", edge + 1);
        continue;
      }
      // Of a weight with more digits than are held, the most favorable.
      Decimal exact = exact_[edge];
      if (exact.cut && sgn(mpq_class(exact.digits)) == sign()) exact.digits += sign();
      const mpq_class hidden = sign() * (as_rational(exact) - weight);
      if (hidden > 0) most_hidden_ += hidden;
      if (hidden > greatest_hidden) greatest_hidden = hidden;
    }
    if (!exact_.empty())
      most_hidden_ = std::min(most_hidden_, mpq_class(greatest_hidden * problem_.most_edges(instance_)));
  }

  [[nodiscard]] int sign() const { return problem_.minimize ? -1 : 1; }

  // The objective may be any rounding of the exact weights that is fine enough for the claim.
  void check_exact_weights() const {
    if (!claim_.bound) return;
    const bool optimal = claim_.value && std::is_eq(compare_numbers(*claim_.bound, *claim_.value));
    mpq_class claimed = exact_value_;
    if (!optimal) {
      // Its first digits are enough, beside the tolerance.
      int exponent = 0;
      const long double bound = approximate_number(*claim_.bound).value;
      if (!std::isfinite(bound)) throw Error("'" + *claim_.bound + "' is too large for a bound");
      claimed = static_cast<double>(std::frexp(bound, &exponent));
      exponent < 0 ? claimed >>= -exponent : claimed <<= exponent;
    }
    const mpq_class tolerance = abs(claimed) * (optimal ? claim_tolerance : rounding_tolerance);
    if (sign() * (bound_ - claimed) + most_hidden_ > tolerance || (optimal && abs(value_ - claimed) > tolerance)) {
      throw ProofFault(fmt::format("for the exact weights, the proof does not show the {} {}",
                                   optimal ? "optimality of" : "bound", *claim_.bound));
    }
  }

  // The next constraint must be on the sum of `count` edges, which edge_at() gives in order.
  template <class EdgeAt>
  void check_row(const char* what, std::uint32_t number, int sense, std::uint32_t limit, std::size_t count,
                 const EdgeAt& edge_at) {
    const Constraint& row = steps_.read_given();
    bool same = row.sense == sense && *row.limit == limit && row.terms.size() == count;
    for (std::uint32_t i = 0; same && i < count; ++i)
      same = row.terms[i].variable == edge_at(i) && *row.terms[i].coefficient == 1;
    require_of_model(same, what, number);
    model_.push_back(&row);
  }

  // The vertices and then the colors, or a table's limits.
  struct OwnRow {
    const char* what;
    std::uint32_t number;
    Budget budget;
    bool is_equality;
    std::size_t count;
    std::function<std::uint32_t(std::uint32_t)> edge_at;
  };
  template <class Visit>
  void for_each_own_row(const Visit& visit) const {
    for (std::uint32_t limit = 0; limit < instance_.limit_count(); ++limit) {
      const std::vector<std::uint32_t>& edges = table_rows_[limit];
      visit(OwnRow{"limit", limit + 1, problem_.range(instance_, LimitId{limit}), false, edges.size(),
                   [&](std::uint32_t i) { return edges[i]; }});
    }
    for (std::uint32_t vertex = 0; vertex < instance_.vertex_count(); ++vertex) {
      const auto around = instance_.incidences(VertexId{vertex});
      visit(OwnRow{"vertex", vertex + 1, problem_.range(VertexId{vertex}), problem_.perfect, around.size(),
                   [&](std::uint32_t i) { return index(around[i].edge); }});
    }
    for (std::uint32_t color = 0; color < instance_.color_count() && !instance_.is_table(); ++color) {
      const auto starts = instance_.color_start().subspan(color);
      visit(OwnRow{"color", color + 1, problem_.range(ColorId{color}), false, starts[1] - starts[0],
                   [&](std::uint32_t i) { return starts[0] + i; }});
    }
  }

  void check_constraints() {
    if (instance_.is_table()) table_rows_ = edges_by_limit(instance_);
    const bool has_size = problem_.size || seeks_size_ || edges_ == 0;
    const std::uint64_t bounds = std::uint64_t{2} * edges_;
    const auto has_lower_limit = [](const OwnRow& row) { return row.budget.min > 0 && !row.is_equality; };
    std::uint64_t rows = (has_size ? 1 : 0) + problem_.fixed.size();
    for_each_own_row([&](const OwnRow& row) { rows += has_lower_limit(row) ? 2 : 1; });
    std::vector<std::uint32_t> unmet;  // vertices without an edge
    for (std::uint32_t vertex = instance_.vertex_count(); vertex < instance_.total_vertex_count(); ++vertex) {
      if (problem_.range(VertexId{vertex}).min > 0) unmet.push_back(vertex);
    }
    const std::uint64_t constraints = read_count("CON");
    // What has no solution without them has none with them.
    if (claim_.infeasible && constraints == bounds + rows) unmet.clear();
    require_of_model(constraints == bounds + rows + unmet.size() && reader_.below(UINT64_MAX, "a count") == bounds,
                     "the number of constraints; is the size as it was for solve?");
    const auto from = [](std::uint32_t first) { return [first](std::uint32_t i) { return first + i; }; };
    for (const int sense : {at_least, at_most}) {
      for (std::uint32_t edge = 0; edge < edges_; ++edge)
        check_row("a bound of edge", edge + 1, sense, sense == at_most ? 1 : 0, 1, from(edge));
    }
    for_each_own_row([&](const OwnRow& row) {
      check_row(row.what, row.number, row.is_equality ? equal : at_most, row.budget.max, row.count, row.edge_at);
    });
    if (has_size) {
      check_row("the size", 0, seeks_size_ ? at_least : equal, problem_.size.value_or(claim_.size), edges_, from(0));
      all_edges_ = model_.back()->terms;
    }
    for (const std::uint32_t vertex : unmet)
      check_row("vertex", vertex + 1, problem_.perfect ? equal : at_least, problem_.range(VertexId{vertex}).min, 0,
                from(0));
    for_each_own_row([&](const OwnRow& row) {
      if (has_lower_limit(row)) check_row(row.what, row.number, at_least, row.budget.min, row.count, row.edge_at);
    });
    for (const auto& [edge, is_chosen] : problem_.fixed)
      check_row("the fixed edge", index(edge) + 1, equal, is_chosen ? 1 : 0, 1, from(index(edge)));
  }

  // Without a claimed number, any weight will do.
  mpq_class read_claimed(const char* what, const std::optional<std::string>& claimed) {
    const std::string text(reader_.word());
    if (text.ends_with("inf")) reader_.refuse(fmt::format("it has no {}", what));
    mpq_class number;
    reader_.to_number(text, number);
    if (!claimed) return number;
    // A decimal has as many decimals as its denominator has twos or fives.
    mpz_class rest;
    const auto decimals =
        static_cast<int>(std::max(mpz_remove(rest.get_mpz_t(), number.get_den_mpz_t(), mpz_class(2).get_mpz_t()),
                                  mpz_remove(rest.get_mpz_t(), number.get_den_mpz_t(), mpz_class(5).get_mpz_t())));
    const mpq_class digits = number * power_of_ten(decimals);
    if (digits.get_den() != 1) reader_.refuse(fmt::format("its {} {} is not a weight", what, excerpt(text)));
    if (std::is_neq(compare_numbers(*claimed, fmt::format("{}e-{}", digits.get_str(), decimals)))) {
      const bool fits = digits.get_num().fits_slong_p();
      reader_.refuse(fmt::format("its {} is {}, but the result says {}", what,
                                 fits ? format_weight(digits.get_num().get_si(), decimals) : text, *claimed));
    }
    return number;
  }

  void read_value() {
    if (claim_.value) {
      value_ = read_claimed("value", claim_.value);
    } else if (reader_.word() != (problem_.minimize ? "inf" : "-inf")) {
      reader_.refuse("it has a matching, but the result has none");
    }
  }

  // Returns what the last step must imply. A range gives its lower end first.
  Constraint check_conclusion() {
    reader_.expect("RTP");
    if (reader_.word() != (claim_.infeasible ? "infeas" : "range"))
      reader_.refuse(claim_.infeasible ? "it does not claim infeasibility" : "it does not claim a range of values");
    if (claim_.infeasible) return {at_most, &minus_one_};
    if (!problem_.minimize) read_value();
    bound_ = read_claimed("bound", exact_.empty() ? claim_.bound : std::nullopt);
    if (problem_.minimize) read_value();
    return {problem_.minimize ? at_least : at_most, &bound_, objective_};
  }

  void check_solutions() {
    bool reached = !claim_.value;
    std::vector<Term> chosen;
    for (std::uint64_t left = read_count("SOL"); left > 0; --left) {
      reader_.word();  // its name
      reader_.read_terms(reader_.word(), chosen);
      std::vector<bool> is_chosen(edges_);
      mpq_class exact_weight;
      for (const auto [edge, value] : chosen) {
        if (*value != 1) reader_.refuse("a solution has a value other than 0 and 1");
        is_chosen[edge] = true;
        if (!exact_.empty()) exact_weight += as_rational(exact_[edge]);
      }
      for (const Constraint* row : model_) {
        const long load = std::ranges::count_if(row->terms, [&](const Term& term) { return is_chosen[term.variable]; });
        if (load != *row->limit && (load < *row->limit ? at_most : at_least) != row->sense)
          reader_.refuse("a solution breaks a constraint");
      }
      mpq_class weight;
      for (const auto [edge, coefficient] : objective_) {
        if (is_chosen[edge]) weight += *coefficient;
      }
      if (weight != value_) continue;
      reached = true;
      exact_value_ = exact_weight;
    }
    if (!reached) reader_.refuse("no solution has the value");
  }

  void check_steps(const Constraint& conclusion) {
    const mpq_class most_edges = claim_.size_bound.value_or(claim_.size);
    const Constraint size_bound{at_most, &most_edges, all_edges_};
    bool size_shown = !seeks_size_ || claim_.infeasible;
    const Constraint* last = nullptr;
    for (std::uint64_t left = read_count("DER"); left > 0; --left) {
      last = &steps_.read_step();
      size_shown = size_shown || (last->assumptions.empty() && last->implies(size_bound));
    }
    if (last == nullptr || !last->implies(conclusion)) reader_.refuse("the last step is not the conclusion");
    if (!last->assumptions.empty()) reader_.refuse("the last step rests on an assumption");
    if (!size_shown) reader_.refuse("no step shows that the size is at most " + most_edges.get_str());
    if (!reader_.at_end()) reader_.refuse("there is more after the last step");
  }

  GmpMemory memory_;
  const Instance& instance_;
  const ProofClaim& claim_;
  const Problem& problem_;
  std::uint32_t edges_;
  std::span<const Decimal> exact_;  // if the instance's weights were rounded to fit
  bool seeks_size_;
  mpq_class value_, bound_;
  mpq_class most_hidden_;  // by how much a matching can be better than the objective says
  mpq_class exact_value_;
  const mpq_class minus_one_ = -1;
  ViprReader reader_;
  std::vector<Term> objective_;
  ViprSteps steps_;
  mpq_class scale_;  // from a weight to its Weight
  std::vector<const Constraint*> model_;
  std::vector<std::vector<std::uint32_t>> table_rows_;
  decltype(Constraint::terms) all_edges_;  // if the model has a size
};

}  // namespace

std::optional<std::string> fault_in_proof(const Instance& instance, const ProofClaim& claim, ByteSource& proof) {
  claim.problem.check(instance);
  try {
    ClaimChecker(instance, claim, proof).check();
    return std::nullopt;
  } catch (const ProofFault& fault) {
    return fault.what();
  }
}

}  // namespace rainbow::verify

std::optional<std::string> rainbow::verify_proof(const Instance& instance, const ProofClaim& claim,
                                                 const std::string& path, const Limits& limits) {
  const Context context(limits);
  try {
    return verify::fault_in_proof(instance, claim, *open_file_source(path, context));
  } catch (const InputFault& fault) {
    throw Error(fault.located_in(path == "-" ? "standard input" : path));
  }
}
