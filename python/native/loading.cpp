// Making instances from columns, files and recipes, and looking things up in them.
#include <unordered_map>

#include "python/native/bindings.hpp"
#include "python/native/column.hpp"
#include "python/native/wording.hpp"
#include "rainbow/generate.hpp"
#include "rainbow/io.hpp"
#include "rainbow/solve.hpp"
#include "rainbow/text.hpp"

namespace rainbow::python {
namespace {

using Refusal = std::optional<std::pair<std::size_t, std::string>>;  // a row and the cause

// Returns the first row that is refused.
Refusal add_rows(InstanceBuilder& builder, const Call& call, const Column& u, const Column& v, const Column& color,
                 const Column* weight) {
  const std::size_t size = u.size();
  if (v.size() != size || color.size() != size || (weight != nullptr && weight->size() != size))
    throw Error("the edges changed while they were being read");
  const auto add_range = [&](InstanceBuilder& target, std::size_t from, std::size_t to) -> Refusal {
    std::array<Column::Digits, 3> digits{};
    std::size_t row = from;
    try {
      for (; row < to; ++row) {
        const std::array labels = {u.label(row, digits[0]), v.label(row, digits[1]), color.label(row, digits[2])};
        weight != nullptr ? weight->add_weighted(row, labels[0], labels[1], labels[2], target)
                          : target.add_edge(labels[0], labels[1], labels[2]);
      }
    } catch (const Error& error) {
      return std::pair(row, with_keywords(error.diagnostic()));
    }
    return std::nullopt;
  };
  return call.run([&]() -> Refusal {
    if (call.brief) return add_range(builder, 0, size);
    try {
      const auto add_part = [&](InstanceBuilder& part, std::size_t from, std::size_t to) {
        if (const Refusal refused = add_range(part, from, to)) throw Error(refused->second);
      };
      builder.add_in_parallel(size, add_part, call.untimed_limits());
      return std::nullopt;
    } catch (const Error&) {
      return add_range(builder, 0, size);  // in order, to find the first
    }
  });
}

void add_vertices(InstanceBuilder& builder, const Column& labels, bool second_side) {
  Column::Digits digits{};
  for (std::size_t row = 0; row < labels.size(); ++row) builder.add_vertex(labels.label(row, digits), second_side);
}

// `cells` are aligned doubles without gaps. The result is 64-bit integers.
std::optional<nb::bytes> sift_matrix(const Call& call, nb::handle cells, std::size_t columns, double relative_error,
                                     const Problem& problem) {
  BufferView buffer;
  buffer.open(cells);
  if (buffer.format() != "d" || buffer.stride() != sizeof(double))
    throw nb::type_error("the cells must be packed doubles");
  const WeightMatrix matrix{{reinterpret_cast<const double*>(buffer.at(0)), buffer.size()}, columns, relative_error};
  const auto kept = call.run([&] { return cells_worth_solving(matrix, problem, call.untimed_limits()); });
  if (!kept) return std::nullopt;
  return nb::bytes(reinterpret_cast<const char*>(kept->data()), kept->size() * sizeof(std::uint64_t));
}

ReadOptions read_options_of(const nb::dict& given) {
  ReadOptions options;
  const auto take = [&]<class Value>(const char* key, Value& target) {
    if (given.contains(key) && !nb::try_cast(given[key], target))
      throw nb::type_error((std::string(key) + " cannot be " + nb::repr(given[key]).c_str()).c_str());
  };
  const auto take_texts = [&](const char* key, Texts& target) {
    if (given.contains(key)) target = texts_in(nb::cast<nb::list>(given[key]));
  };
  std::string_view format = "auto";
  const auto take_text = [&](const char* key, std::string& target) {
    std::string_view text;
    take(key, text);
    target = text;
  };
  take_texts("columns", options.columns);
  take("uncolored", options.uncolored);
  take("header", options.header);
  take("two_sided", options.two_sided);
  take("skip_incomplete", options.skip_incomplete);
  take("delimiter", options.delimiter);
  take("format", format);
  take_text("encoding", options.encoding);
  take("decimal", options.decimal_mark);
  take("skip_lines", options.skip_lines);
  take("round", options.round);
  take_texts("missing", options.missing);
  take_texts("not_missing", options.not_missing);
  take("row_names", options.row_names);
  take("keep_least", options.keep_least);
  take_texts("per", options.per);
  take_texts("at_once", options.at_once);
  take_texts("during", options.during);
  take_texts("split", options.split);
  take_text("color", options.color);
  take_text("weight", options.weight);
  take_text("fixed", options.fixed);
  take("keep_rows", options.keep_rows);
  options.format = chosen("format", format, input_formats);
  return options;
}

// Returns the instance, its problem, its rows, the number of incomplete ones, and the warnings.
std::tuple<TracedInstance, Problem, WholeRows, std::uint64_t, Texts> read_file(Call& call, const nb::bytes& path,
                                                                               const nb::dict& given) {
  ReadOptions options = read_options_of(given);
  const std::string file(path.c_str(), path.size());
  options.limits = call.waiting_limits(file);
  ReadResult read = call.run([&] { return read_instance(file, options); });
  Texts warnings;
  for (const Diagnostic& warning : read.report.diagnostics) warnings.push_back(with_keywords(warning));
  return {TracedInstance{read.instance, {}, read.report.loops, read.report.repeats, read.report.forbidden},
          std::move(read.report.problem), std::move(read.report.whole_rows), read.report.incomplete,
          std::move(warnings)};
}

nb::list lines_of(const WholeRows& rows, const nb::list& edges) {
  nb::list lines;
  for (const std::uint32_t edge : numbers_in(edges)) {
    if (edge >= rows.of_edges.size() || rows.of_edges[edge] >= rows.ends.size()) throw nb::index_error();
    const std::string_view line = rows[EdgeId{edge}];
    lines.append(nb::bytes(line.data(), line.size()));
  }
  return lines;
}

// `kind` is color, vertex, u or v.
Numbers ids_of_kind(const TracedInstance& traced, std::string_view kind) {
  const Instance& instance = traced.instance;
  Numbers ids;
  for (std::uint32_t id = 0; id < (kind == "color" ? instance.color_count() : instance.total_vertex_count()); ++id) {
    if (kind == "color" || kind == "vertex" || (kind == "v") == instance.on_second_side(VertexId{id}))
      ids.push_back(id);
  }
  return ids;
}

// For each label, the ids that have it. A vertex may have one on each side.
std::vector<Numbers> find_labels(const TracedInstance& traced, std::string_view kind, const nb::list& wanted) {
  const Instance& instance = traced.instance;
  const Texts labels = texts_in(wanted);
  std::unordered_map<std::string_view, Numbers> ids;
  for (const std::string& label : labels) ids[label];
  for (const std::uint32_t id : ids_of_kind(traced, kind)) {
    const auto found = ids.find(kind == "color" ? instance.label(ColorId{id}) : instance.label(VertexId{id}));
    if (found != ids.end()) found->second.push_back(id);
  }
  std::vector<Numbers> found;
  for (const std::string& label : labels) found.push_back(ids[label]);
  return found;
}

std::tuple<std::string_view, std::string_view, std::string_view, Weight> labeled_edge(const TracedInstance& traced,
                                                                                      std::uint32_t number) {
  const Instance& instance = traced.instance;
  if (instance.is_table() || number >= instance.edge_count()) throw nb::index_error();
  const Edge& edge = instance.edge(EdgeId{number});
  return {instance.label(edge.u), instance.label(edge.v), instance.label(edge.color), instance.weight(EdgeId{number})};
}

nb::dict generate_text(const Call& call, std::string_view family, const nb::dict& parameters, std::uint64_t seed) {
  Recipe recipe{std::string(family), {}, seed};
  for (const auto [key, value] : parameters)
    recipe.parameters.emplace(nb::cast<std::string_view>(key), nb::cast<std::string_view>(value));
  std::string text;
  const auto append = [&](std::string_view piece) { text += piece; };
  const KnownAnswers known = call.run([&] { return generate(recipe, append, call.untimed_limits()); });
  std::map<std::string, std::uint32_t> kappa;
  for (const auto& [graph_class, number] : known.kappa) kappa[name(graph_class)] = number;
  nb::dict answers;
  answers["text"] = text;
  answers["options"] = known.options;
  answers["optimum"] = known.optimum;
  answers["kappa"] = kappa;
  answers["deleted"] = known.deleted;
  answers["blocks"] = known.blocks;
  answers["largest_block"] = known.largest_block;
  return answers;
}

void bind_instance(nb::module_& module) {
  using Traced = const TracedInstance&;
  nb::class_<TracedInstance>(module, "Instance")
      .def_ro("loops", &TracedInstance::loops)
      .def_ro("repeats", &TracedInstance::repeats)
      .def_ro("forbidden", &TracedInstance::forbidden)
      .def_prop_ro("vertex_count", [](Traced traced) { return traced.instance.total_vertex_count(); })
      .def_prop_ro("edge_count", [](Traced traced) { return traced.instance.edge_count(); })
      .def_prop_ro("color_count", [](Traced traced) { return traced.instance.color_count(); })
      .def_prop_ro("two_sided", [](Traced traced) { return traced.instance.two_sided(); })
      .def_prop_ro("is_table", [](Traced traced) { return traced.instance.is_table(); })
      .def_prop_ro("limit_count", [](Traced traced) { return traced.instance.limit_count(); })
      .def_prop_ro("decimals", [](Traced traced) { return traced.instance.decimals(); })
      .def("rounding_warning", [](Traced traced, bool asked) { return rounding_warning(traced.instance, asked); })
      .def("rounding_error",
           [](Traced traced, const Problem& problem) {
             const Instance& instance = traced.instance;
             return instance.rounding() ? std::optional(rounding_error(instance, problem.most_edges(instance)))
                                        : std::nullopt;
           })
      .def("scale_for_gains", [](TracedInstance& traced) { traced.instance = scaled_for_gains(traced.instance); })
      .def("rows",
           [](Traced traced, const nb::list& edges) {
             std::vector<std::uint64_t> rows;
             rows.reserve(edges.size());
             for (const std::uint32_t edge : numbers_in(edges)) rows.push_back(traced.rows.at(edge));
             return rows;
           })
      .def("first_edges",
           [](Traced traced, const nb::list& wanted) {
             Numbers colors = numbers_in(wanted);
             for (std::uint32_t& color : colors) {
               if (color >= traced.instance.color_count()) throw nb::index_error();
               color = traced.instance.color_start()[color];
             }
             return colors;
           })
      .def("color_label",
           [](Traced traced, std::uint32_t color) {
             if (color >= traced.instance.color_count()) throw nb::index_error();
             return traced.instance.label(ColorId{color});
           })
      .def("weight",
           [](Traced traced, std::uint32_t edge) {
             if (edge >= traced.instance.edge_count()) throw nb::index_error();
             return traced.instance.weight(EdgeId{edge});
           })
      .def("edge", labeled_edge)
      .def("ids", ids_of_kind)
      .def("find", find_labels);
}

}  // namespace

void bind_loading(nb::module_& module) {
  bind_instance(module);
  nb::class_<InstanceBuilder>(module, "Builder")
      .def(nb::init<bool>())
      .def("round_to", &InstanceBuilder::round_to)
      .def("keep_least", &InstanceBuilder::keep_least)
      .def("add", add_rows, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("add_vertices", add_vertices)
      .def("build", [](InstanceBuilder& builder, const Call& call) {
        return call.run([&] { return builder.build_traced(call.untimed_limits()); });
      });
  nb::class_<Column>(module, "Column")
      .def(nb::init<nb::handle>())
      .def(nb::init<nb::handle, bool>())
      .def_prop_ro("kind", &Column::kind);
  nb::class_<WholeRows>(module, "Lines")
      .def_prop_ro("header", [](const WholeRows& rows) { return nb::bytes(rows.header.data(), rows.header.size()); })
      .def_ro("delimiter", &WholeRows::delimiter)
      .def("__len__", [](const WholeRows& rows) { return rows.ends.size(); })
      .def("of_edges", lines_of);
  module.def("read", read_file);
  module.def("sift_matrix", sift_matrix);
  module.def("generate", generate_text);
  module.def("normalize_label", normalize_label);
  module.def("parse_list", parse_list);
  module.def("size_in_bytes", [](std::string_view text) { return size_in_bytes(std::string(text)); });
}

}  // namespace rainbow::python
