// From the options of a table of choices, and the names of its columns, to what each column means.
#pragma once

#include "io/guess/column_choice.hpp"
#include "rainbow/table.hpp"

namespace rainbow {

// Throws Error if the options are wrong whatever the file holds.
void check_choice_options(const ReadOptions& options);

// The column that a name or a position stands for. Throws Error, listing the columns, unless there is just one.
[[nodiscard]] std::size_t column_for(const std::string& given, const SampleRow& first_row, bool is_header);

// The same for all the options.
[[nodiscard]] TableShape shape_for(const SampleRow& first_row, bool is_header, const ReadOptions& options);

// Whether they name any column, and the row has all those names.
[[nodiscard]] bool has_names_of_choices(const SampleRow& row, const ReadOptions& options);
// Whether they name any column, so that there has to be a header.
[[nodiscard]] bool names_a_column(const ReadOptions& options);

}  // namespace rainbow
