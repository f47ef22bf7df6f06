// The natural model: a binary variable for each edge, and a constraint for each vertex and color, and for the size.
#include "core/context.hpp"
#include "core/instance_storage.hpp"
#include "core/settings.hpp"
#include "export/comment_text.hpp"
#include "rainbow/export.hpp"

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
  std::uint64_t steps = 0;
  // Readers limit the length of a line.
  const auto term = [&](std::size_t place, const std::string& text) {
    context.check_at(steps++);
    write(place % 6 == 5 ? text + "\n " : text);
  };
  write(fmt::format("\\ {} weight rainbow matching\n", problem.minimize ? "Minimum" : "Maximum"));
  for (std::uint32_t edge = 0; edge < instance.edge_count(); ++edge) {
    context.check_at(steps++);
    write(fmt::format("\\ x{}: {}\n", edge + 1, edge_comment(instance, edge)));
  }
  write(problem.minimize ? "Minimize\n weight:" : "Maximize\n weight:");
  for (std::uint32_t edge = 0; edge < instance.edge_count(); ++edge) {
    term(edge, fmt::format(" {} x{}", signed_coefficient(instance, edge), edge + 1));
  }
  write(instance.edge_count() == 0 ? " 0 x0\nSubject To\n empty: x0 <= 0\n" : "\nSubject To\n");
  for (std::uint32_t vertex = 0; vertex < instance.total_vertex_count(); ++vertex) {
    const auto around = instance.incidences(VertexId{vertex});
    const std::uint32_t most = problem.budget(VertexId{vertex});
    if (around.size() <= most && !problem.perfect) continue;
    write(fmt::format(" vertex{}:", vertex + 1));
    if (around.empty()) write(instance.edge_count() == 0 ? " 0 x0" : " 0 x1");
    for (std::size_t i = 0; i < around.size(); ++i) term(i, fmt::format(" + x{}", index(around[i].edge) + 1));
    write(fmt::format(" {} {}\n", problem.perfect ? "=" : "<=", most));
  }
  for (std::uint32_t color = 0; color < instance.color_count(); ++color) {
    write(fmt::format(" color{}:", color + 1));
    const std::uint32_t first = instance.color_start()[color];
    for (std::uint32_t edge = first; edge < instance.color_start()[color + 1]; ++edge)
      term(edge - first, fmt::format(" + x{}", edge + 1));
    write(fmt::format(" <= {}\n", problem.budget(ColorId{color})));
  }
  if (problem.size) {
    write(instance.edge_count() == 0 ? " size: x0" : " size:");
    for (std::uint32_t edge = 0; edge < instance.edge_count(); ++edge) term(edge, fmt::format(" + x{}", edge + 1));
    write(fmt::format(" = {}\n", *problem.size));
  }
  write(instance.edge_count() == 0 ? "Binary\n x0" : "Binary\n");
  for (std::uint32_t edge = 0; edge < instance.edge_count(); ++edge) term(edge, fmt::format(" x{}", edge + 1));
  write("\nEnd\n");
}

}  // namespace rainbow
