// A size as a row that holds every item, and the rows that can stand in for it.
#pragma once

#include "model/model.hpp"

namespace rainbow {

// A row that holds every item and is not unit, or no_row. It ties all items together, so most decompositions cannot be
// used.
[[nodiscard]] std::uint32_t size_row_of(const Model& model);

// It is the last row of the model, and the first of each item, so that the items' last rows stay what they were.
[[nodiscard]] Model with_size_row(const Model& model, Range range);

enum class SizeIs { impossible, implied, open };

// Looks for families of rows, such as the vertices, one side of them or the colors, that solutions of this size must
// fill, and makes those exact. They then imply the size, and unlike it they tie no distant items together.
SizeIs tighten_rows_for_size(Model& model, std::uint32_t size);

// Does that, and adds a size row if it must. False if the rows cannot hold so many items.
[[nodiscard]] bool require_size(Model& model, std::uint32_t size);

}  // namespace rainbow
