// Words that tools write where they have no value: R's NA, a spreadsheet's #N/A, a database's NULL and \N.
//
// Any of them may also be a label, as NA is for Namibia. So one that the user has not spoken of stays a label, with a
// warning. In a column of weights it can only be a missing value.
#pragma once

#include <algorithm>
#include <string_view>

#include "core/context.hpp"
#include "io/guess/hint.hpp"

namespace rainbow {

[[nodiscard]] bool is_missing_mark(std::string_view word);

// Whether a cell that is not empty stands for no value all the same.
[[nodiscard]] inline bool is_missing(std::string_view cell, bool is_weight, const ReadOptions& options) {
  return (is_weight && (cell.front() < '-' || cell.front() > '9') && is_missing_mark(cell)) ||
         (!options.missing.empty() && std::ranges::find(options.missing, cell) != options.missing.end());
}

// Adds a doubt for each mark that has become a vertex or a color.
void doubt_missing_values(const Instance& instance, const ReadOptions& options, const Context& context,
                          Findings& findings);

}  // namespace rainbow
