// Between the engine's ids and the labels that the user knows.
#include "cli/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_set>

#include "cli/text.hpp"
#include "rainbow/io.hpp"
#include "rainbow/text.hpp"

namespace rainbow::cli {
namespace {

// In characters, not bytes.
std::size_t shown_width(std::string_view text) {
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; }));
}

// Stays text in a spreadsheet, and reads back as it was.
std::string guarded_cell(std::string_view label) {
  return needs_formula_guard(label) ? csv_field(std::string("'").append(label)) : csv_field(label);
}

struct LabeledEdge {
  std::string_view u;
  std::string_view v;
  std::string_view color;
  Weight weight;
};

// Looks the labels up a batch at a time, so that the cache misses of a large matching overlap.
template <class Visit>
void for_each_labeled(const Instance& instance, std::span<const EdgeId> edges, Visit visit) {
  std::array<LabeledEdge, 256> batch;
  for (std::size_t first = 0; first < edges.size(); first += batch.size()) {
    const std::size_t count = std::min(batch.size(), edges.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      const Edge& edge = instance.edge(edges[first + i]);
      batch[i] = {instance.label(edge.u), instance.label(edge.v), instance.label(edge.color),
                  instance.weight(edges[first + i])};
      __builtin_prefetch(batch[i].u.data());
      __builtin_prefetch(batch[i].v.data());
    }
    for (std::size_t i = 0; i < count; ++i) visit(batch[i]);
  }
}

}  // namespace

void summary_line(Output& out, std::string_view heading, std::string_view text) {
  out.write(fmt::format("{:<11} {}\n", std::string(heading) + ":", printable(text)));
}

void summarize_edges(Output& out, const Instance& instance, std::span<const EdgeId> edges) {
  if (edges.empty()) return;
  std::vector<std::array<std::string, 4>> rows = {{"u", "v", "color", "weight"}};
  for (const EdgeId id : edges.first(std::min(edges.size(), most_shown))) {
    const Edge& edge = instance.edge(id);
    rows.push_back({printable(instance.label(edge.u)), printable(instance.label(edge.v)),
                    printable(instance.label(edge.color)), format_weight(instance.weight(id), instance.decimals())});
  }
  std::array<std::size_t, 3> widths = {};
  for (const auto& row : rows)
    for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], shown_width(row[i]));
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < widths.size(); ++i)
      out.write("  " + row[i] + std::string(widths[i] - shown_width(row[i]), ' '));
    out.write("  " + row[3] + "\n");
  }
  summarize_rest(out, edges.size());
}

void summarize_rest(Output& out, std::size_t count) {
  if (count > most_shown)
    out.write(fmt::format("  ... and {} more; -o OUT.csv or --json gives them all\n", count - most_shown));
}

void summarize_colors(Output& out, std::string_view heading, const Instance& instance,
                      std::span<const ColorId> colors) {
  std::string text = colors.empty() ? "no color" : "";
  for (const ColorId color : colors.first(std::min(colors.size(), most_shown)))
    text.append(text.empty() ? "" : ",").append(csv_field(instance.label(color)));
  if (colors.size() > most_shown)
    text += fmt::format(" ... and {} more; --json gives them all", colors.size() - most_shown);
  summary_line(out, heading, text);
}

void write_edges(JsonWriter& json, const Instance& instance, std::span<const EdgeId> edges) {
  json.begin_array();
  std::string object;
  for_each_labeled(instance, edges, [&](const LabeledEdge& edge) {
    append_json_string(object.assign("{\"u\": "), edge.u);
    append_json_string(object.append(", \"v\": "), edge.v);
    append_json_string(object.append(", \"color\": "), edge.color);
    json.verbatim(object.append(", \"weight\": ").append(format_weight(edge.weight, instance.decimals())).append("}"));
  });
  json.end();
}

void write_colors(JsonWriter& json, const Instance& instance, std::span<const ColorId> colors) {
  json.begin_array();
  for (const ColorId color : colors) json.string(instance.label(color));
  json.end();
}

void write_edges_csv(Output& out, const Instance& instance, std::span<const EdgeId> edges) {
  out.write("u,v,color,weight\n");
  write_edge_rows(out, "", instance, edges);
}

void write_edge_rows(Output& out, std::string_view prefix, const Instance& instance, std::span<const EdgeId> edges) {
  for_each_labeled(instance, edges, [&](const LabeledEdge& edge) {
    out.write(fmt::format("{}{},{},{},{}\n", prefix, guarded_cell(edge.u), guarded_cell(edge.v),
                          guarded_cell(edge.color), format_weight(edge.weight, instance.decimals())));
  });
}

std::vector<ColorId> find_colors(const Instance& instance, std::span<const std::string> given) {
  std::vector<std::string> labels;
  for (const std::string& label : given) labels.push_back(normalize_label(label));
  std::unordered_set<std::string_view> missing(labels.begin(), labels.end());
  std::vector<ColorId> colors;
  for (std::uint32_t c = 0; c < instance.color_count() && !missing.empty(); ++c)
    if (missing.erase(instance.label(ColorId{c})) != 0) colors.push_back(ColorId{c});
  for (const std::string& label : labels)
    if (missing.contains(label)) throw Error(fmt::format("no edge has the color '{}'", printable(label)));
  return colors;
}

}  // namespace rainbow::cli
