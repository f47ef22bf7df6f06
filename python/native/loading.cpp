// Making instances from columns, files and recipes, and looking things up in them.
#include <unordered_map>

#include "python/native/bindings.hpp"
#include "python/native/column.hpp"
#include "rainbow/generate.hpp"
#include "rainbow/io.hpp"
#include "rainbow/text.hpp"

namespace rainbow::python {
namespace {

using Texts = std::vector<std::string>;

using Refusal = std::optional<std::pair<std::size_t, std::string>>;  // a row and the cause

// Keeps the GIL, so that no cell changes under the threads. Returns the first row that is refused.
Refusal add_rows(InstanceBuilder& builder, const Call& call, const nb::list& columns, std::size_t begin,
                 std::size_t end) {
  const Column u(columns[0]);
  const Column v(columns[1]);
  const Column color(columns[2]);
  std::optional<Column> weight;
  if (columns.size() > 3) weight.emplace(columns[3]);
  if (end > std::min({u.size(), v.size(), color.size(), weight ? weight->size() : end})) throw Error(changed_message);
  const auto add_range = [&](InstanceBuilder& target, std::size_t from, std::size_t to) -> Refusal {
    std::array<Column::Digits, 3> digits{};
    std::size_t row = from;
    try {
      for (; row < to; ++row) {
        const std::array labels = {u.label(row, digits[0]), v.label(row, digits[1]), color.label(row, digits[2])};
        weight ? weight->add_weighted(row, labels[0], labels[1], labels[2], target)
               : target.add_edge(labels[0], labels[1], labels[2]);
      }
    } catch (const Error& error) {
      return std::pair(row, error.what());
    }
    return std::nullopt;
  };
  if (call.brief) return add_range(builder, begin, end);
  try {
    const auto add_part = [&](InstanceBuilder& part, std::size_t from, std::size_t to) {
      if (const Refusal refused = add_range(part, begin + from, begin + to)) throw Error(refused->second);
    };
    builder.add_in_parallel(end - begin, add_part, call.untimed_limits());
  } catch (const Error&) {
    return add_range(builder, begin, end);  // in order, to find the first
  }
  return std::nullopt;
}

ReadOptions read_options_of(const nb::dict& given) {
  ReadOptions options;
  const auto take = [&]<class Value>(const char* key, Value& target) {
    if (given.contains(key) && !nb::try_cast(given[key], target))
      throw nb::type_error((std::string(key) + " cannot be " + nb::repr(given[key]).c_str()).c_str());
  };
  std::string format = "auto";
  take("columns", options.columns);
  take("header", options.header);
  take("two_sided", options.two_sided);
  take("skip_incomplete", options.skip_incomplete);
  take("delimiter", options.delimiter);
  take("format", format);
  take("encoding", options.encoding);
  take("decimal", options.decimal_mark);
  take("skip_lines", options.skip_lines);
  take("round", options.round);
  take("missing", options.missing);
  take("not_missing", options.not_missing);
  take("row_names", options.row_names);
  take("keep_least", options.keep_least);
  options.format = chosen("format", format, input_formats);
  return options;
}

std::tuple<TracedInstance, std::uint64_t, Texts> read_file(const Call& call, const nb::bytes& path,
                                                           const nb::dict& given) {
  ReadOptions options = read_options_of(given);
  options.limits = call.untimed_limits();
  const std::string file(path.c_str(), path.size());
  ReadResult read = call.run([&] { return read_instance(file, options); });
  return {{read.instance, {}, read.report.loops, read.report.repeats}, read.report.incomplete, read.report.warnings};
}

// For each label, the ids that have it. A vertex may have one on each side.
std::vector<Numbers> find_labels(const TracedInstance& traced, const std::string& kind, const Texts& labels) {
  const Instance& instance = traced.instance;
  std::unordered_map<std::string_view, Numbers> ids;
  for (const std::string& label : labels) ids[label];
  const auto note = [&](auto id) {
    if (const auto found = ids.find(instance.label(id)); found != ids.end()) found->second.push_back(index(id));
  };
  for (std::uint32_t color = 0; kind == "color" && color < instance.color_count(); ++color) note(ColorId{color});
  for (std::uint32_t number = 0; kind != "color" && number < instance.vertex_count(); ++number) {
    const VertexId vertex{number};
    if (kind == "vertex" || (kind == "u") == (instance.edge(instance.incidences(vertex)[0].edge).u == vertex))
      note(vertex);
  }
  std::vector<Numbers> found;
  for (const std::string& label : labels) found.push_back(ids[label]);
  return found;
}

std::tuple<std::string_view, std::string_view, std::string_view, Weight> labeled_edge(const TracedInstance& traced,
                                                                                      std::uint32_t number) {
  const Instance& instance = traced.instance;
  if (number >= instance.edge_count()) throw nb::index_error();
  const Edge& edge = instance.edge(EdgeId{number});
  return {instance.label(edge.u), instance.label(edge.v), instance.label(edge.color), instance.weight(EdgeId{number})};
}

nb::dict generate_text(const Call& call, const std::string& family,
                       const std::map<std::string, std::string>& parameters, std::uint64_t seed) {
  std::string text;
  const auto append = [&](std::string_view piece) { text += piece; };
  const KnownAnswers known = call.run([&] {
    return generate({family, parameters, seed}, append, call.untimed_limits());
  });
  std::map<std::string, std::uint32_t> kappa;
  for (const auto& [graph_class, number] : known.kappa) kappa[name(graph_class)] = number;
  nb::dict answers;
  answers["text"] = text;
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
      .def_prop_ro("vertex_count", [](Traced traced) { return traced.instance.vertex_count(); })
      .def_prop_ro("edge_count", [](Traced traced) { return traced.instance.edge_count(); })
      .def_prop_ro("color_count", [](Traced traced) { return traced.instance.color_count(); })
      .def_prop_ro("decimals", [](Traced traced) { return traced.instance.decimals(); })
      .def("rounding_warning", [](Traced traced, bool asked) { return rounding_warning(traced.instance, asked); })
      .def("rounding_error",
           [](Traced traced) {
             return traced.instance.rounding() ? std::optional(rounding_error(traced.instance)) : std::nullopt;
           })
      .def("rows",
           [](Traced traced, const Numbers& edges) {
             std::vector<std::uint64_t> rows;
             rows.reserve(edges.size());
             for (const std::uint32_t edge : edges) rows.push_back(traced.rows.at(edge));
             return rows;
           })
      .def("first_edges",
           [](Traced traced, Numbers colors) {
             for (std::uint32_t& color : colors) {
               if (color >= traced.instance.color_count()) throw nb::index_error();
               color = traced.instance.color_start()[color];
             }
             return colors;
           })
      .def("edge", labeled_edge)
      .def("find", find_labels);
}

}  // namespace

void bind_loading(nb::module_& module) {
  bind_instance(module);
  nb::class_<InstanceBuilder>(module, "Builder")
      .def(nb::init<bool>())
      .def("round_to", &InstanceBuilder::round_to)
      .def("keep_least", &InstanceBuilder::keep_least)
      .def("add", add_rows)
      .def("build", [](InstanceBuilder& builder, const Call& call) {
        return call.run([&] { return builder.build_traced(call.untimed_limits()); });
      });
  module.def("kind_of", [](nb::handle cells) { return Column(cells).kind(); });
  module.def("read", read_file);
  module.def("generate", generate_text);
  module.def("normalize_label", normalize_label);
  module.def("parse_list", parse_list);
  module.def("size_in_bytes", size_in_bytes);
}

}  // namespace rainbow::python
