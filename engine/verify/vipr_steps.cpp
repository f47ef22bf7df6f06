#include "verify/vipr_steps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/input_fault.hpp"
#include "rainbow/text.hpp"

namespace rainbow::verify {
namespace {

bool is_whole(const mpq_class& number) {
  const mpz_srcptr denominator = number.get_den_mpz_t();
  return mpz_size(denominator) == 1 && mpz_getlimbn(denominator, 0) == 1;
}

bool has_whole_terms(const Constraint& constraint) {
  return std::ranges::all_of(constraint.terms, [](const Term& term) { return is_whole(*term.coefficient); });
}

bool have_same_terms(const Constraint& a, const Constraint& b) {
  return std::ranges::equal(a.terms, b.terms, [](const Term& x, const Term& y) {
    return x.variable == y.variable && *x.coefficient == *y.coefficient;
  });
}

// Fractions are several times slower than integers, and rare.
void add_product(mpq_class& sum, const mpq_class& a, const mpq_class& b) {
  if (is_whole(sum) && is_whole(a) && is_whole(b))
    return mpz_addmul(sum.get_num_mpz_t(), a.get_num_mpz_t(), b.get_num_mpz_t());
  sum += a * b;
}

void sort_without_repeats(std::vector<std::uint64_t>& numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  numbers.shrink_to_fit();
}

}  // namespace

bool Constraint::is_absurd() const { return terms.empty() && sgn(*limit) != 0 && sgn(*limit) * sense >= 0; }

bool Constraint::implies(const Constraint& other) const {
  if (is_absurd()) return true;
  if ((sense != equal && sense != other.sense) || !have_same_terms(*this, other)) return false;
  return *limit == *other.limit || (*limit < *other.limit ? at_most : at_least) == other.sense;
}

ViprSteps::ViprSteps(ViprReader& reader, const std::vector<Term>& objective, std::uint32_t variables)
    : reader_(reader), objective_(objective), is_summed_(variables) {
  for (sums_.reserve(variables); sums_.size() < variables; sums_.emplace_back()) reader_.check_memory();
}

std::uint64_t ViprSteps::read_earlier() {
  const std::uint64_t earlier = reader_.below(known_.size(), "an earlier constraint");
  if (known_[earlier].last_user < known_.size())
    reader_.refuse(
        fmt::format("the step uses constraint {}, which was discarded after {}", earlier, known_[earlier].last_user));
  return earlier;
}

Constraint ViprSteps::read_statement() {
  reader_.word();  // its name
  const std::string_view sense = reader_.word();
  if (sense != "L" && sense != "E" && sense != "G")
    reader_.refuse(excerpt(sense) + " is none of the senses L, E and G");
  Constraint constraint{sense == "L" ? at_most : sense == "G" ? at_least : equal};
  constraint.limit = reader_.kept_number();
  if (const std::string_view length = reader_.word(); length == "OBJ") {
    constraint.terms = objective_;
  } else {
    reader_.read_terms(length, constraint.terms);
  }
  return constraint;
}

const Constraint& ViprSteps::read_step() {
  Constraint step = read_statement();
  reader_.expect("{");
  const std::string_view reason = reader_.word();
  if (reason == "asm") {
    step.assumptions = {known_.size()};
  } else if (reason == "lin" || reason == "rnd") {
    check_sum(step, reason == "rnd");
  } else if (reason == "uns") {
    check_join(step);
  } else {
    reader_.refuse(excerpt(reason) + " is none of the reasons asm, lin, rnd and uns");
  }
  reader_.expect("}");
  const std::optional<std::int64_t> last_user = parse_number<std::int64_t>(reader_.word());
  if (!last_user || *last_user < -1) reader_.refuse("a step must end with an index, or with -1");
  if (*last_user >= 0) step.last_user = *last_user;
  return known_.emplace_back(std::move(step));
}

void ViprSteps::check_sum(Constraint& step, bool rounded) {
  mpq_class limit, multiplier;
  Constraint sum{equal, &limit};
  last_summed_in_.resize(known_.size());
  for (std::uint64_t left = reader_.below(known_.size() + 1, "a number of constraints"); left > 0; --left) {
    const std::uint64_t earlier = read_earlier();
    if (std::exchange(last_summed_in_[earlier], known_.size()) == known_.size())
      reader_.refuse(fmt::format("the step lists constraint {} twice", earlier));
    const Constraint& part = known_[earlier];
    reader_.to_number(reader_.word(), multiplier);
    const int sense = sgn(multiplier) * part.sense;
    if (sense * sum.sense < 0) reader_.refuse("the step adds constraints of opposite senses");
    if (sense != equal) sum.sense = sense;
    add_product(limit, multiplier, *part.limit);
    for (const auto [variable, coefficient] : part.terms) {
      if (std::exchange(is_summed_[variable], 1) == 0) summed_.push_back(variable);
      add_product(sums_[variable], multiplier, *coefficient);
      reader_.check_memory();
    }
    step.assumptions.insert(step.assumptions.end(), part.assumptions.begin(), part.assumptions.end());
  }
  sort_without_repeats(step.assumptions);
  for (const std::uint32_t variable : summed_) {
    is_summed_[variable] = 0;
    if (sgn(sums_[variable]) != 0) sum.terms.push_back({variable, &sums_[variable]});
  }
  summed_.clear();
  std::ranges::sort(sum.terms, {}, &Term::variable);
  if (rounded) {
    if (sum.sense == equal || !has_whole_terms(sum)) reader_.refuse("only an inequality in integers can be rounded");
    mpz_class whole;
    (sum.sense == at_most ? mpz_fdiv_q : mpz_cdiv_q)(whole.get_mpz_t(), limit.get_num_mpz_t(), limit.get_den_mpz_t());
    limit = whole;
  }
  if (!sum.implies(step)) reader_.refuse("the step does not follow from its sum");
  for (const Term& term : sum.terms) sums_[term.variable] = 0;
}

void ViprSteps::check_join(Constraint& step) {
  std::array<const Constraint*, 2> cases{};
  for (const Constraint*& assumed : cases) {
    const Constraint& consequence = known_[read_earlier()];
    const std::uint64_t assumption = read_earlier();
    if (!consequence.implies(step)) reader_.refuse("the step does not follow in one of its two cases");
    std::ranges::remove_copy(consequence.assumptions, std::back_inserter(step.assumptions), assumption);
    assumed = &known_[assumption];
  }
  sort_without_repeats(step.assumptions);
  const auto [low, high] = cases[0]->sense == at_most ? cases : std::array{cases[1], cases[0]};
  if (low->sense != at_most || high->sense != at_least || !have_same_terms(*low, *high) || !has_whole_terms(*low) ||
      !is_whole(*low->limit) || *high->limit != *low->limit + 1)
    reader_.refuse("the two cases do not cover all integer values");
}

}  // namespace rainbow::verify
