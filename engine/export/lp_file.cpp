// The natural model: a binary variable for each edge; and constraints for each vertex and color, or each limit of a
// table, for the fixed edges, and for the size.
#include <numeric>

#include "core/context.hpp"
#include "core/instance_storage.hpp"
#include "core/settings.hpp"
#include "export/comment_text.hpp"
#include "rainbow/export.hpp"
#include "structure/table_incidence.hpp"

namespace rainbow {

namespace {

// Such as "+ 2.5". The format has room for the weights as they were before any unasked rounding.
std::string signed_coefficient(const Instance& instance, std::uint32_t edge) {
  constexpr int most_plain_decimals = 30;
  const std::span<const Decimal> exact = exact_weights(instance);
  const Weight digits = exact.empty() ? instance.weights()[edge] : exact[edge].digits;
  const int decimals = exact.empty() ? instance.decimals() : exact[edge].decimals;
  return (digits < 0 ? "- " : "+ ") + (std::abs(decimals) > most_plain_decimals
                                           ? fmt::format("{}e{}", std::abs(digits), -decimals)
                                           : format_weight(std::abs(digits), decimals));
}

class LpWriter {
 public:
  LpWriter(const Instance& instance, const Problem& problem, const TextSink& write, const Context& context)
      : instance_(instance), problem_(problem), write_(write), context_(context) {}

  void run() {
    write_objective();
    instance_.is_table() ? write_limits() : write_vertices_and_colors();
    for (const auto& [edge, chosen] : problem_.fixed)
      write_row(fmt::format("fixed{}", variable(index(edge))), std::array{index(edge)}, "=", chosen ? 1 : 0);
    if (problem_.size) write_row("size", edges_between(0, instance_.edge_count()), "=", *problem_.size);
    // Some readers want a constraint.
    if (rows_ == 0 && instance_.edge_count() > 0) write_row("empty", std::array{0U}, "<=", 1);
    write_(instance_.edge_count() == 0 ? "Binary\n x0" : "Binary\n");
    for (std::uint32_t edge = 0; edge < instance_.edge_count(); ++edge) term(edge, fmt::format(" x{}", variable(edge)));
    write_("\nEnd\n");
  }

 private:
  [[nodiscard]] static ItemList edges_between(std::uint32_t first, std::uint32_t end) {
    ItemList edges(end - first);
    std::iota(edges.begin(), edges.end(), first);
    return edges;
  }

  [[nodiscard]] std::uint64_t variable(std::uint32_t edge) const {
    return instance_.position(EdgeId{edge}) + std::uint64_t{1};
  }

  // Readers limit the length of a line.
  void term(std::size_t place, const std::string& text) {
    context_.check_at(steps_++);
    write_(place % 6 == 5 ? text + "\n " : text);
  }

  void write_objective() {
    write_(fmt::format("\\ {} weight {}\n", problem_.minimize ? "Minimum" : "Maximum",
                       instance_.is_table() ? "choice of rows" : "rainbow matching"));
    for (std::uint32_t edge = 0; edge < instance_.edge_count(); ++edge) {
      context_.check_at(steps_++);
      write_(fmt::format("\\ x{}: {}\n", variable(edge), edge_comment(instance_, edge)));
    }
    for (std::uint32_t number = 0; number < instance_.limit_count(); ++number) {
      context_.check_at(steps_++);
      const TableLimit limit = instance_.limit(LimitId{number});
      write_(fmt::format("\\ limit{}: {} {}\n", number + 1, comment_label(limit.kind), comment_label(limit.label)));
    }
    write_(problem_.minimize ? "Minimize\n weight:" : "Maximize\n weight:");
    for (std::uint32_t edge = 0; edge < instance_.edge_count(); ++edge)
      term(edge, fmt::format(" {} x{}", signed_coefficient(instance_, edge), variable(edge)));
    write_(instance_.edge_count() == 0 ? " 0 x0\nSubject To\n empty: x0 <= 0\n" : "\nSubject To\n");
  }

  void write_row(const std::string& name, std::span<const std::uint32_t> edges, const char* sense, std::uint32_t side) {
    ++rows_;
    write_(fmt::format(" {}:", name));
    if (edges.empty()) write_(fmt::format(" 0 x{}", instance_.edge_count() == 0 ? 0 : variable(0)));
    for (std::size_t i = 0; i < edges.size(); ++i) term(i, fmt::format(" + x{}", variable(edges[i])));
    write_(fmt::format(" {} {}\n", sense, side));
  }

  // As two constraints, since readers disagree on how a range is written.
  void write_range(const std::string& name, std::span<const std::uint32_t> edges, Budget budget) {
    if (budget.min > 0 && budget.min == budget.max) return write_row(name, edges, "=", budget.min);
    if (budget.max != Budget::unlimited) write_row(name, edges, "<=", budget.max);
    if (budget.min > 0) write_row(name + "_min", edges, ">=", budget.min);
  }

  void write_vertices_and_colors() {
    ItemList edges;
    for (std::uint32_t vertex = 0; vertex < instance_.total_vertex_count(); ++vertex) {
      const auto around = instance_.incidences(VertexId{vertex});
      const Budget budget = problem_.range(VertexId{vertex});
      if (around.size() <= budget.max && budget.min == 0) continue;
      edges.clear();
      for (const Incidence& at : around) edges.push_back(index(at.edge));
      write_range(fmt::format("vertex{}", vertex + 1), edges, budget);
    }
    const auto start = instance_.color_start();
    for (std::uint32_t color = 0; color < instance_.color_count(); ++color)
      write_range(fmt::format("color{}", color + 1), edges_between(start[color], start[color + 1]),
                  problem_.range(ColorId{color}));
  }

  void write_limits() {
    const TableIncidence table(instance_, context_);
    for (std::uint32_t limit = 0; limit < instance_.limit_count(); ++limit)
      write_range(fmt::format("limit{}", limit + 1), table.items[1 + limit], problem_.range(instance_, LimitId{limit}));
  }

  const Instance& instance_;
  const Problem& problem_;
  const TextSink& write_;
  const Context& context_;
  std::uint64_t steps_ = 0;
  std::uint64_t rows_ = 0;
};

}  // namespace

void write_lp(const Instance& instance, const TextSink& write, const Limits& limits) {
  write_problem_lp(instance, {}, write, limits);
}

void write_problem_lp(const Instance& instance, const Problem& problem, const TextSink& write, const Limits& limits) {
  const Context context(limits);
  problem.check(instance);
  if (problem.max_size && !problem.perfect)
    throw Error(setting("to", "lp") + " cannot honor " + setting("size", "max") +
                ", which is two objectives; solve finds that size, so give it as " +
                setting("size", Setting::Figure{"K"}));
  LpWriter(instance, problem, write, context).run();
}

}  // namespace rainbow
