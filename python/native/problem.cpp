// The engine's Problem: budgets, sizes and fixed edges.
#include "python/native/bindings.hpp"
#include "rainbow/io.hpp"

namespace rainbow::python {
namespace {

// Most problems have no lower limit, and the engine is quickest to see that if none is listed.
template <class Id>
void set_lower_limit(std::map<Id, std::uint32_t>& by_id, Id id, std::uint32_t least, std::uint32_t usual) {
  if (least == usual) {
    by_id.erase(id);
  } else {
    by_id[id] = least;
  }
}

void set_color_budget(Problem& problem, std::uint32_t color, std::uint32_t least, std::uint32_t most) {
  problem.color_budgets[ColorId{color}] = most;
  set_lower_limit(problem.color_mins, ColorId{color}, least, problem.color_min);
}

void set_vertex_budget(Problem& problem, std::uint32_t vertex, std::uint32_t least, std::uint32_t most) {
  problem.vertex_budgets[VertexId{vertex}] = most;
  set_lower_limit(problem.vertex_mins, VertexId{vertex}, least, problem.vertex_min);
}

// Returns the warnings.
Texts add_budgets_file(Problem& problem, Call& call, const nb::bytes& path, const TracedInstance& traced) {
  const std::string file = path.c_str();
  Texts warnings;
  problem =
      call.run([&] { return read_budgets(file, traced.instance, problem, call.waiting_limits(file), &warnings); });
  return warnings;
}

}  // namespace

void bind_problem(nb::module_& module) {
  module.attr("unlimited") = Budget::unlimited;
  module.def("parse_budget", [](std::string_view text) {
    const Budget budget = parse_budget(text);
    return std::pair(budget.min, budget.max);
  });
  nb::class_<Problem>(module, "Problem")
      .def(nb::init())
      .def_rw("color_min", &Problem::color_min)
      .def_rw("color_budget", &Problem::color_budget)
      .def_rw("vertex_min", &Problem::vertex_min)
      .def_rw("vertex_budget", &Problem::vertex_budget)
      .def_rw("size", &Problem::size)
      .def_rw("max_size", &Problem::max_size)
      .def_rw("perfect", &Problem::perfect)
      .def_rw("minimize", &Problem::minimize)
      .def_prop_ro("fixes_edges", [](const Problem& problem) { return !problem.fixed.empty(); })
      .def("set_color_budget", set_color_budget)
      .def("set_vertex_budget", set_vertex_budget)
      .def("set_limit_budget",
           [](Problem& problem, std::uint32_t limit, std::uint32_t least, std::uint32_t most) {
             problem.limit_budgets[LimitId{limit}] = {least, most};
           })
      .def("fix", [](Problem& problem, std::uint32_t edge, bool is_chosen) { problem.fixed[EdgeId{edge}] = is_chosen; })
      .def("add_demands_of_input",
           [](Problem& problem, const Problem& of_input) {
             problem.fixed.insert(of_input.fixed.begin(), of_input.fixed.end());
             problem.minimize = problem.minimize || of_input.minimize;
           })
      .def("has_lower_limits", [](const Problem& problem,
                                  const TracedInstance& traced) { return problem.has_lower_limits(traced.instance); })
      .def("read_budgets", add_budgets_file);
}

}  // namespace rainbow::python
