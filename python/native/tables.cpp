// Making tables of choices from columns, and looking up their rows and limits.
#include <unordered_map>

#include "python/native/bindings.hpp"
#include "python/native/column.hpp"
#include "python/native/wording.hpp"
#include "rainbow/table.hpp"

namespace rainbow::python {
namespace {

std::vector<std::size_t> columns_in(const nb::list& list) {
  const Numbers numbers = numbers_in(list);
  return {numbers.begin(), numbers.end()};
}

TableKey key_of(std::string_view name, const nb::list& pools) {
  TableKey key{std::string(name), {}};
  for (const nb::handle pool : pools) key.pools.push_back(columns_in(nb::cast<nb::list>(pool)));
  return key;
}

// Returns the instance, its problem and the number of incomplete rows; or else the first bad row and the cause.
nb::tuple build_from_columns(const Call& call, TableShape shape, const nb::list& names, const nb::list& given,
                             std::size_t rows) {
  shape.names = texts_in(names);
  std::vector<const Column*> columns;
  for (const nb::handle column : given) columns.push_back(&nb::cast<const Column&>(column));
  const auto is_whole = [&](const Column* column) { return column->size() == rows; };
  if (columns.size() != shape.names.size() || !std::ranges::all_of(columns, is_whole))
    throw Error("the rows changed while they were being read");
  const auto fill = [&](std::size_t row, std::span<std::string> cells) {
    for (std::size_t column = 0; column < columns.size(); ++column) columns[column]->write(row, cells[column]);
  };
  try {
    BuiltTable built = call.run([&] { return build_table(shape, rows, fill, call.untimed_limits()); });
    return nb::make_tuple(TracedInstance{built.instance, {}, 0, 0, built.forbidden}, std::move(built.problem),
                          built.incomplete);
  } catch (const RowError& error) {
    return nb::make_tuple(error.row(), with_keywords(error.diagnostic()));
  }
}

Numbers positions_of(const TracedInstance& table, const nb::list& edges) {
  Numbers numbers = numbers_in(edges);
  for (std::uint32_t& number : numbers) {
    if (number >= table.instance.edge_count()) throw nb::index_error();
    number = table.instance.position(EdgeId{number});
  }
  return numbers;
}

// Calls `visit` with the id and the label of each limit of that kind.
template <class Visit>
void for_each_limit(const Instance& table, std::string_view kind, const Visit& visit) {
  for (std::uint32_t id = 0; id < table.limit_count(); ++id) {
    if (const TableLimit limit = table.limit(LimitId{id}); limit.kind == kind) visit(id, limit.label);
  }
}

Numbers limits_of_kind(const TracedInstance& table, std::string_view kind) {
  Numbers ids;
  for_each_limit(table.instance, kind, [&](std::uint32_t id, const std::string& /*label*/) { ids.push_back(id); });
  return ids;
}

// For each label, the limits that have it, ascending.
std::vector<Numbers> find_limits(const TracedInstance& table, std::string_view kind, const nb::list& wanted) {
  const Texts labels = texts_in(wanted);
  std::unordered_map<std::string_view, Numbers> ids;
  for (const std::string& label : labels) ids[label];
  for_each_limit(table.instance, kind, [&](std::uint32_t id, const std::string& label) {
    if (const auto found = ids.find(label); found != ids.end()) found->second.push_back(id);
  });
  std::vector<Numbers> found;
  for (const std::string& label : labels) found.push_back(ids[label]);
  return found;
}

}  // namespace

void bind_tables(nb::module_& module) {
  nb::class_<TableShape>(module, "Shape")
      .def(nb::init())
      .def_rw("color", &TableShape::color)
      .def_rw("weight", &TableShape::weight)
      .def_rw("fixed", &TableShape::fixed)
      .def_rw("costs", &TableShape::costs)
      .def_rw("skip_incomplete", &TableShape::skip_incomplete)
      .def_rw("round", &TableShape::round)
      .def("add_split", [](TableShape& shape, std::size_t column) { shape.split.push_back(column); })
      .def(
          "add_per",
          [](TableShape& shape, std::string_view name, const nb::list& pools, std::uint32_t least, std::uint32_t most) {
            shape.per.push_back({key_of(name, pools), {least, most}});
          })
      .def("add_at_once", [](TableShape& shape, std::string_view name, const nb::list& pools, std::uint32_t most,
                             std::size_t start, std::size_t end) {
        shape.at_once.push_back({key_of(name, pools), most, start, end});
      });
  module.def("build_table", build_from_columns);
  module.def("positions", positions_of);
  module.def("limits_of_kind", limits_of_kind);
  module.def("find_limits", find_limits);
}

}  // namespace rainbow::python
