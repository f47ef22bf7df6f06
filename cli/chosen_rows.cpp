#include "cli/chosen_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/results.hpp"
#include "cli/text.hpp"

namespace rainbow::cli {
namespace {

std::vector<EdgeId> in_file_order(const WholeRows& rows, std::span<const EdgeId> edges) {
  std::vector<EdgeId> ordered(edges.begin(), edges.end());
  std::ranges::sort(ordered, {}, [&](EdgeId edge) { return rows.of_edges[index(edge)]; });
  return ordered;
}

void write_line(Output& out, std::string_view first_cell, char delimiter, std::string_view rest) {
  if (!first_cell.empty()) out.write(std::string(first_cell) + delimiter);
  out.write(rest);
  out.write("\n");
}

}  // namespace

void write_positions(JsonWriter& json, const Instance& table, std::span<const EdgeId> edges) {
  std::vector<std::uint64_t> positions;
  positions.reserve(edges.size());
  for (const EdgeId edge : edges) positions.push_back(table.position(edge) + std::uint64_t{1});
  std::ranges::sort(positions);
  json.begin_array();
  for (const std::uint64_t position : positions) json.integer(position);
  json.end();
}

void write_header(Output& out, std::string_view first_cell, const WholeRows& rows) {
  if (!rows.header.empty()) write_line(out, first_cell, rows.delimiter, rows.header);
}

void write_rows(Output& out, std::string_view first_cell, const WholeRows& rows, std::span<const EdgeId> edges) {
  for (const EdgeId edge : in_file_order(rows, edges)) write_line(out, first_cell, rows.delimiter, rows[edge]);
}

void summarize_rows(Output& out, const WholeRows& rows, std::span<const EdgeId> edges) {
  if (edges.empty()) return;
  const auto show = [&](std::string_view row) { out.write("  " + printable(row) + "\n"); };
  if (!rows.header.empty()) show(rows.header);
  const std::vector<EdgeId> ordered = in_file_order(rows, edges);
  for (const EdgeId edge : std::span(ordered).first(std::min(edges.size(), most_shown))) show(rows[edge]);
  summarize_rest(out, edges.size());
}

}  // namespace rainbow::cli
