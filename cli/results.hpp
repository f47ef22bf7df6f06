// Edges and colors in the file's own labels: for the summary, as JSON and as CSV.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/json_writer.hpp"
#include "cli/output.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::cli {

// The "class" of a result whose class is given by forbidden graphs.
inline constexpr const char* forbidden_class_name = "forbidden";

inline constexpr std::size_t most_shown = 20;

// One line of a summary: a heading, then text that may hold any bytes.
void summary_line(Output& out, std::string_view heading, std::string_view text);
// These two show the first few, and say how to see the rest.
void summarize_edges(Output& out, const Instance& instance, std::span<const EdgeId> edges);
void summarize_colors(Output& out, std::string_view heading, const Instance& instance, std::span<const ColorId> colors);

// After the first few of so many.
void summarize_rest(Output& out, std::size_t count);

void write_edges(JsonWriter& json, const Instance& instance, std::span<const EdgeId> edges);
void write_colors(JsonWriter& json, const Instance& instance, std::span<const ColorId> colors);
// A row of u, v, color and weight for each, after `prefix`.
void write_edge_rows(Output& out, std::string_view prefix, const Instance& instance, std::span<const EdgeId> edges);
// Reads back as an instance.
void write_edges_csv(Output& out, const Instance& instance, std::span<const EdgeId> edges);

// The colors with these labels, ascending and without repeats. Throws Error on one that is not there.
[[nodiscard]] std::vector<ColorId> find_colors(const Instance& instance, std::span<const std::string> labels);

}  // namespace rainbow::cli
