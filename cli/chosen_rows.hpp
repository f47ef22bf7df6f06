// Chosen rows as the file has them: for the summary, as JSON and as a table.
#pragma once

#include <span>
#include <string_view>

#include "cli/json_writer.hpp"
#include "cli/output.hpp"
#include "rainbow/io.hpp"

namespace rainbow::cli {

// Their positions among the rows of data, from 1 and ascending.
void write_positions(JsonWriter& json, const Instance& table, std::span<const EdgeId> edges);

// These keep the order of the file. `first_cell` opens each line unless it is empty.
void write_header(Output& out, std::string_view first_cell, const WholeRows& rows);
void write_rows(Output& out, std::string_view first_cell, const WholeRows& rows, std::span<const EdgeId> edges);
// Shows the first few, and says how to see the rest.
void summarize_rows(Output& out, const WholeRows& rows, std::span<const EdgeId> edges);

}  // namespace rainbow::cli
