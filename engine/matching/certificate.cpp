#include "matching/certificate.hpp"

#include <fmt/compile.h>

#include <numeric>

#include "core/floor_divide.hpp"
#include "core/table_storage.hpp"
#include "model/size_row.hpp"

namespace rainbow {
namespace {

// The decimal digits of number × factor^times.
std::string multiplied(std::string number, int factor, int times) {
  for (; times > 0; --times) {
    int carry = 0;
    for (auto digit = number.rbegin(); digit != number.rend(); ++digit) {
      carry += (*digit - '0') * factor;
      *digit = static_cast<char>('0' + carry % 10);
      carry /= 10;
    }
    if (carry > 0) number.insert(0, std::to_string(carry));
  }
  return number;
}

// In lowest terms, and not as a decimal, since SCIP's checker reads nothing else.
std::string as_fraction(Weight weight, int decimals) {
  if (decimals <= 0 || weight == 0) return format_weight(weight, decimals);
  int twos = decimals;
  int fives = decimals;
  for (; twos > 0 && weight % 2 == 0; --twos) weight /= 2;
  for (; fives > 0 && weight % 5 == 0; --fives) weight /= 5;
  if (twos + fives == 0) return std::to_string(weight);
  return std::to_string(weight) + '/' + multiplied("1", twos > fives ? 2 : 5, std::abs(twos - fives)) +
         std::string(std::min(twos, fives), '0');
}

// A line may be as long as the instance, so it is written in pieces.
template <class... Values>
void print(ProofFile& file, const auto& format, const Values&... values) {
  if constexpr ((std::is_integral_v<Values> && ...)) {
    // A few words and numbers fit in this, and need no check for room.
    std::array<char, 160> text;
    file.write({text.data(), fmt::format_to(text.data(), format, values...)});
  } else {
    fmt::memory_buffer text;
    fmt::format_to(fmt::appender(text), format, values...);
    file.write({text.data(), text.size()});
  }
}

}  // namespace

Certificate::Certificate(const Instance& instance, const Problem& problem, std::uint32_t size_found, ProofFile& file,
                         const Context& context)
    : instance_(instance),
      problem_(problem),
      size_found_(size_found),
      file_(file),
      context_(context),
      unmet_vertices_(unmet_isolated_vertices(instance, problem)),
      sign_(problem.minimize ? -1 : 1) {
  for (const Weight weight : instance.weights()) divisor_ = divisor_ == 1 ? 1 : std::gcd(divisor_, weight);
  divisor_ = std::max<Weight>(divisor_, 1);
  if (instance.is_table()) table_rows_.emplace(model_of(instance, {}, Context()), Context());
  if (!unmet_vertices_.empty()) empty_demand_ = first_unmet_row();
  for (std::uint32_t row = 1 + (problem.perfect ? instance.vertex_count() : 0); row <= own_row_count(instance); ++row) {
    if (budget_of_row(instance, problem, row).min == 0) continue;
    if (length_of(row) == 0) empty_demand_ = first_fixed_edge();
    lower_rows_.push_back(row);
  }
  write_variables();
  const ConstraintNumber constraints = first_fixed_edge() + problem.fixed.size();
  print(file, FMT_COMPILE("CON {} {}\n"), constraints, first_row());
  write_rows();
  // Two fractions, a few words, and a variable and its value for each edge of the matching.
  constexpr std::size_t bytes_of_two_weights = 128;
  const std::size_t bytes_an_edge = fmt::formatted_size(" {} 1", instance.edge_count());
  file.start_steps(constraints,
                   bytes_of_two_weights + std::size_t{2} * std::abs(instance.decimals()) + bytes_an_edge * size_found);
}

// SCIP's checker wants at least one constraint, so a model without variables says that its size is 0.
std::optional<std::uint32_t> Certificate::stated_size() const {
  if (problem_.size) return problem_.size;
  return seeks_greatest_size(problem_) || instance_.edge_count() == 0 ? std::optional(size_found_) : std::nullopt;
}

void Certificate::write_variables() const {
  const std::uint32_t edges = instance_.edge_count();
  file_.write("% Rainbow matching. `rainbow export --to lp` lists the edge of each variable.\nVER 1.1\n");
  print(file_, FMT_COMPILE("VAR {}\n"), edges);
  for (std::uint32_t edge = 0; edge < edges; ++edge) print(file_, FMT_COMPILE("x{} "), edge + 1);
  print(file_, FMT_COMPILE("\nINT {}\n"), edges);
  for (std::uint32_t edge = 0; edge < edges; ++edge) print(file_, FMT_COMPILE("{} "), edge);
  print(file_, FMT_COMPILE("\nOBJ {}\n{}"), problem_.minimize ? "min" : "max",
        edges - std::ranges::count(instance_.weights(), 0));
  for (std::uint32_t edge = 0; edge < edges; ++edge) {
    if (const Weight weight = instance_.weights()[edge]; weight != 0)
      print(file_, FMT_COMPILE(" {} {}"), edge, as_fraction(weight, instance_.decimals()));
  }
  file_.write("\n");
}

template <class Visit>
void Certificate::for_each_edge_of(std::uint32_t row, const Visit& visit) const {
  if (table_rows_) {
    for (const std::uint32_t edge : (*table_rows_)[row]) visit(edge);
  } else if (row <= instance_.vertex_count()) {
    for (const Incidence& incidence : instance_.incidences(VertexId{row - 1})) visit(index(incidence.edge));
  } else {
    const auto starts = instance_.color_start().subspan(row - 1 - instance_.vertex_count());
    for (std::uint32_t edge = starts[0]; edge < starts[1]; ++edge) visit(edge);
  }
}

std::size_t Certificate::length_of(std::uint32_t row) const {
  if (table_rows_) return (*table_rows_)[row].size();
  const bool is_vertex = row <= instance_.vertex_count();
  const auto starts = is_vertex ? instance_.vertex_start().subspan(row - 1)
                                : instance_.color_start().subspan(row - 1 - instance_.vertex_count());
  return starts[1] - starts[0];
}

void Certificate::write_row(std::uint32_t row, const char* prefix, char sense, std::uint32_t limit) const {
  const std::uint32_t vertices = instance_.vertex_count();
  file_.write(prefix);
  file_.write(table_rows_ ? "limit" : row <= vertices ? "vertex" : "color");
  print(file_, FMT_COMPILE("{} {} {} {}"), row <= vertices ? row : row - vertices, sense, limit, length_of(row));
  for_each_edge_of(row, [&](std::uint32_t edge) { print(file_, FMT_COMPILE(" {} 1"), edge); });
  file_.write("\n");
}

void Certificate::write_rows() const {
  const std::uint32_t edges = instance_.edge_count();
  for (std::uint32_t edge = 0; edge < edges; ++edge) print(file_, FMT_COMPILE("l{} G 0 1 {} 1\n"), edge + 1, edge);
  for (std::uint32_t edge = 0; edge < edges; ++edge) print(file_, FMT_COMPILE("u{} L 1 1 {} 1\n"), edge + 1, edge);
  for (std::uint32_t row = 1; row <= own_row_count(instance_); ++row)
    write_row(row, "", problem_.perfect && row <= instance_.vertex_count() ? 'E' : 'L',
              budget_of_row(instance_, problem_, row).max);
  if (const std::optional<std::uint32_t> size = stated_size()) {
    print(file_, FMT_COMPILE("size {} {} {}"), seeks_greatest_size(problem_) ? 'G' : 'E', *size, edges);
    for (std::uint32_t edge = 0; edge < edges; ++edge) print(file_, FMT_COMPILE(" {} 1"), edge);
    file_.write("\n");
  }
  for (const VertexId vertex : unmet_vertices_)
    print(file_, FMT_COMPILE("vertex{} {} {} 0\n"), index(vertex) + 1, problem_.perfect ? 'E' : 'G',
          problem_.range(vertex).min);
  for (const std::uint32_t row : lower_rows_) write_row(row, "min_", 'G', budget_of_row(instance_, problem_, row).min);
  for (const auto& [edge, is_chosen] : problem_.fixed)
    print(file_, FMT_COMPILE("fixed{} E {} 1 {} 1\n"), index(edge) + 1, is_chosen ? 1 : 0, index(edge));
}

FramedModel Certificate::budget_frame(bool with_equalities) const {
  // With the sums and the simple bounds that even a stopped pass makes.
  constexpr std::uint64_t bytes_an_edge = 116;
  constexpr std::uint64_t bytes_a_row = sizeof(Inequality) + 6 * sizeof(Exact) + 32;
  constexpr std::uint64_t bytes_an_entry = 16;
  context_.make_room(bytes_an_edge * instance_.edge_count() + bytes_a_row * (size_row() - first_row()) +
                     (table_rows_ ? bytes_an_entry * table_of(instance_)->entry_count() : 0));
  Model model = model_of(instance_, problem_, Context());
  const ItemList edges = all_items(model);
  const auto frame = std::make_shared<Frame>(Frame{{file_, instance_.edge_count()}, edges, edges});
  frame->constraints.resize(1 + own_row_count(instance_));
  for (std::uint32_t row = 1; row < frame->constraints.size(); ++row) {
    Inequality& constraint = frame->constraints[row];
    constraint.items.reserve(length_of(row));
    for_each_edge_of(row, [&](std::uint32_t edge) { constraint.items.push_back(edge); });
    constraint.limit = budget_of_row(instance_, problem_, row).max;
    constraint.number = first_row() + row - 1;
    if (with_equalities && problem_.perfect && row <= instance_.vertex_count())
      constraint.lower = {constraint.limit, constraint.number};
  }
  ConstraintNumber number = first_lower_limit();
  for (const std::uint32_t row : lower_rows_)
    frame->constraints[row].lower = {budget_of_row(instance_, problem_, row).min, number++};
  for (const auto& [edge, is_chosen] : problem_.fixed) {
    Inequality& constraint =
        frame->constraints.emplace_back(Inequality{{index(edge)}, {}, is_chosen ? 1 : 0, number++});
    if (is_chosen) constraint.lower = {1, constraint.number};
  }
  for (std::uint32_t row = 1; row < model.row_end; ++row) model.set_range(row, range_of(frame->constraints[row]));
  return {std::move(model), frame};
}

FramedModel Certificate::size_frame() const {
  FramedModel framed = budget_frame(false);
  for (std::uint32_t edge = 0; edge < framed.model.size(); ++edge) framed.model.set_weight(edge, 1);
  framed.frame->weights.assign(framed.model.size(), 1);
  return framed;
}

FramedModel Certificate::feasibility_frame() const {
  FramedModel framed = weight_frame(std::nullopt);
  for (std::uint32_t edge = 0; edge < framed.model.size(); ++edge) framed.model.set_weight(edge, 0);
  framed.frame->weights.assign(framed.model.size(), 0);
  framed.frame->objective_sign = 0;
  return framed;
}

std::optional<Inequality> Certificate::size_constraint() const {
  const std::optional<std::uint32_t> size = stated_size();
  if (!size) return std::nullopt;
  Inequality constraint{ItemList(instance_.edge_count()),         {}, *size, size_row(), false,
                        Inequality::LowerLimit{*size, size_row()}};
  std::iota(constraint.items.begin(), constraint.items.end(), 0U);
  return constraint;
}

FramedModel Certificate::weight_frame(std::optional<ProvedBound> most_edges) const {
  FramedModel framed = budget_frame(true);
  auto& [model, frame] = framed;
  std::optional<Inequality> size = size_constraint();
  if (size && most_edges) size->number = most_edges->number;
  if (size && (problem_.size || (most_edges && most_edges->weight == size->limit))) {
    model = with_size_row(model, range_of(*size));
    frame->constraints.push_back(std::move(*size));
  }
  for (std::uint32_t edge = 0; edge < model.size(); ++edge) {
    model.set_weight(edge, model.weight(edge) / divisor_);
    frame->weights.push_back(model.weight(edge));
  }
  frame->objective_sign = divisor_ == 1 && instance_.decimals() == 0 ? sign_ : 0;
  return framed;
}

Weight Certificate::in_frame(Weight bound) const {
  const Weight weight = sign_ * bound;
  return floor_divide(weight, divisor_);
}

ProvedBound Certificate::bound_by_colors(Objective objective) const {
  const auto weight_of = [&](std::uint32_t edge) {
    return objective == Objective::size ? 1 : sign_ * instance_.weights()[edge] / divisor_;
  };
  const std::span<const std::uint32_t> starts = instance_.color_start();
  // A color is left to the bounds of its edges where those give less.
  const auto dual_of = [&](std::uint32_t color) {
    Weight best = 0;
    Exact gains = 0;
    for (std::uint32_t edge = starts[color]; edge < starts[color + 1]; ++edge) {
      best = std::max(best, weight_of(edge));
      gains += std::max<Weight>(weight_of(edge), 0);
    }
    return !table_rows_ && Exact{best} * problem_.budget(ColorId{color}) < gains ? best : 0;
  };
  ProvedBound dual_bound;
  for (std::uint32_t color = 0; color < instance_.color_count(); ++color) {
    const Weight dual = dual_of(color);
    dual_bound.weight += dual * problem_.budget(ColorId{color});
    for (std::uint32_t edge = starts[color]; edge < starts[color + 1]; ++edge)
      dual_bound.weight += std::max<Weight>(weight_of(edge) - dual, 0);
  }

  const std::uint32_t edges = instance_.edge_count();
  dual_bound.number = file_.add_long_step([&] {
    print(file_, FMT_COMPILE(" L {} {}"), dual_bound.weight, edges);
    for (std::uint32_t edge = 0; edge < edges; ++edge) print(file_, FMT_COMPILE(" {} {}"), edge, weight_of(edge));
    print(file_, FMT_COMPILE(" {{ lin {}"), std::uint64_t{edges} + (table_rows_ ? 0 : instance_.color_count()));
    for (std::uint32_t color = 0; color < instance_.color_count(); ++color) {
      const Weight dual = dual_of(color);
      if (!table_rows_) print(file_, FMT_COMPILE(" {} {}"), first_row() + instance_.vertex_count() + color, dual);
      for (std::uint32_t edge = starts[color]; edge < starts[color + 1]; ++edge) {
        const Weight rest = weight_of(edge) - dual;
        print(file_, FMT_COMPILE(" {} {}"), rest > 0 ? edges + edge : edge, rest);
      }
    }
    file_.write(" }");
  });
  return dual_bound;
}

void Certificate::conclude_infeasible(const ProvedBound& below_zero) const {
  Words step;
  step << "L -1 0 { lin 1" << below_zero.number << (below_zero.negated ? "-1 }" : "1 }");
  file_.add_step(step);
  conclude_infeasible();
}

void Certificate::conclude_by_empty_demand() const {
  Words step;
  step << "G 1 0 { lin 1" << empty_demand_.value_or(0) << "1 }";
  file_.add_step(step);
  conclude_infeasible();
}

void Certificate::conclude(const ProvedBound& dual_bound, const std::vector<EdgeId>* matching) const {
  const std::string bound = as_fraction(in_instance(dual_bound.weight), instance_.decimals());
  const Weight multiplier = (dual_bound.negated ? -1 : 1) * sign_ * divisor_;
  Words step;
  step << (problem_.minimize ? "G" : "L") << bound << "OBJ { lin 1" << dual_bound.number
       << as_fraction(multiplier, instance_.decimals()) << "}";
  file_.add_step(step);

  std::string value = problem_.minimize ? "inf" : "-inf";
  std::string solutions = "SOL 0";
  if (matching != nullptr) {
    Weight total = 0;
    solutions = fmt::format("SOL 1\nbest {}", matching->size());
    for (const EdgeId edge : *matching) {
      total += instance_.weight(edge);
      fmt::format_to(std::back_inserter(solutions), " {} 1", index(edge));
    }
    value = as_fraction(total, instance_.decimals());
  }
  file_.publish(fmt::format("RTP range {} {}\n{}\n", problem_.minimize ? bound : value,
                            problem_.minimize ? value : bound, solutions));
}

}  // namespace rainbow
