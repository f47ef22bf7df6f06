#include "verify/vipr_claim.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "io/input_fault.hpp"
#include "verify/claimed_number.hpp"
#include "verify/vipr_steps.hpp"

namespace rainbow::verify {
namespace {

class ClaimChecker {
 public:
  ClaimChecker(const Instance& instance, const ProofClaim& claim, ByteSource& proof)
      : instance_(instance),
        claim_(claim),
        problem_(claim.problem),
        edges_(instance.edge_count()),
        seeks_size_(problem_.max_size && !problem_.perfect),
        reader_(proof, edges_),
        steps_(reader_, objective_, edges_) {
    mpz_ui_pow_ui(scale_.get_num_mpz_t(), 10, std::abs(instance.decimals()));
    if (instance.decimals() < 0) scale_ = 1 / scale_;
  }

  void check() {
    if (!claim_.value && claim_.size != 0) throw ProofFault("the result has edges, but no value");
    if (claim_.size_bound && !seeks_size_) throw ProofFault("only a result of --size max has a size_bound");
    reader_.expect("VER");
    if (const std::string_view version = reader_.word(); version != "1.0" && version != "1.1")
      reader_.refuse("the version is neither 1.0 nor 1.1");
    check_variables();
    check_objective();
    check_constraints();
    const Constraint conclusion = check_conclusion();
    check_solutions();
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
    mpq_class scaled;
    for (std::uint32_t edge = 0; edge < edges_; ++edge) {
      scaled = 0;
      if (term != objective_.end() && term->variable == edge) scaled = *(term++)->coefficient;
      if (instance_.decimals() != 0) scaled *= scale_;
      require_of_model(scaled == instance_.weights()[edge], "the weight of edge", edge + 1);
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

  void check_constraints() {
    const bool has_size = problem_.size || seeks_size_ || edges_ == 0;
    const std::uint64_t bounds = std::uint64_t{2} * edges_;
    const std::uint64_t rows = std::uint64_t{instance_.vertex_count()} + instance_.color_count() + (has_size ? 1 : 0);
    require_of_model(read_count("CON") == bounds + rows && reader_.below(UINT64_MAX, "a count") == bounds,
                     "the number of constraints; is --size as it was for solve?");
    const auto from = [](std::uint32_t first) { return [first](std::uint32_t i) { return first + i; }; };
    for (const int sense : {at_least, at_most}) {
      for (std::uint32_t edge = 0; edge < edges_; ++edge)
        check_row("a bound of edge", edge + 1, sense, sense == at_most ? 1 : 0, 1, from(edge));
    }
    for (std::uint32_t vertex = 0; vertex < instance_.vertex_count(); ++vertex) {
      const auto around = instance_.incidences(VertexId{vertex});
      check_row("vertex", vertex + 1, problem_.perfect ? equal : at_most, problem_.budget(VertexId{vertex}),
                around.size(), [&](std::uint32_t i) { return index(around[i].edge); });
    }
    for (std::uint32_t color = 0; color < instance_.color_count(); ++color) {
      const auto starts = instance_.color_start().subspan(color);
      check_row("color", color + 1, at_most, problem_.budget(ColorId{color}), starts[1] - starts[0], from(starts[0]));
    }
    if (has_size)
      check_row("the size", 0, seeks_size_ ? at_least : equal, problem_.size.value_or(claim_.size), edges_, from(0));
  }

  // Without a claimed number, any weight will do.
  mpq_class read_claimed(const char* what, const std::optional<std::string>& claimed) {
    const std::string text(reader_.word());
    if (text.ends_with("inf")) reader_.refuse(fmt::format("it has no {}", what));
    mpq_class number;
    reader_.to_number(text, number);
    const mpq_class scaled = number * scale_;
    if (scaled.get_den() != 1 || !scaled.get_num().fits_slong_p())
      reader_.refuse(fmt::format("its {} {} is not a weight", what, excerpt(text)));
    const Weight weight = scaled.get_num().get_si();
    if (claimed && std::is_neq(compare_number(*claimed, weight, instance_.decimals())))
      reader_.refuse(fmt::format("its {} is {}, but the result says {}", what,
                                 format_weight(weight, instance_.decimals()), *claimed));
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
    bound_ = read_claimed("bound", claim_.bound);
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
      Weight weight = 0;
      for (const auto [edge, value] : chosen) {
        if (*value != 1) reader_.refuse("a solution has a value other than 0 and 1");
        is_chosen[edge] = true;
        weight += instance_.weights()[edge];
      }
      for (const Constraint* row : model_) {
        const long load = std::ranges::count_if(row->terms, [&](const Term& term) { return is_chosen[term.variable]; });
        if (load != *row->limit && (load < *row->limit ? at_most : at_least) != row->sense)
          reader_.refuse("a solution breaks a constraint");
      }
      reached = reached || value_ * scale_ == weight;
    }
    if (!reached) reader_.refuse("no solution has the value");
  }

  void check_steps(const Constraint& conclusion) {
    const mpq_class most_edges = claim_.size_bound.value_or(claim_.size);
    // It matters only where the size is sought, and the model then ends with the sum of all variables.
    const Constraint size_bound{at_most, &most_edges, model_.back()->terms};
    bool size_shown = !seeks_size_;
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

  const Instance& instance_;
  const ProofClaim& claim_;
  const Problem& problem_;
  std::uint32_t edges_;
  bool seeks_size_;
  mpq_class scale_;  // from a weight to its Weight
  mpq_class value_, bound_;
  const mpq_class minus_one_ = -1;
  ViprReader reader_;
  std::vector<Term> objective_;
  ViprSteps steps_;
  std::vector<const Constraint*> model_;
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
  const Budget budget(limits);
  try {
    return verify::fault_in_proof(instance, claim, *open_file_source(path, budget));
  } catch (const InputFault& fault) {
    throw Error(fault.located_in(path == "-" ? "standard input" : path));
  }
}
