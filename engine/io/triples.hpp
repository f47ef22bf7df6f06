// Knowledge graphs and Cytoscape's SIF put the relation between its two ends: "ada knows ben". Three columns are read
// as u, v and color all the same, so this notices when the middle one is the likelier color.
#pragma once

#include "io/table_layout.hpp"

namespace rainbow {

// Looks at the window's first rows, and may add a doubt to the layout's columns.
void doubt_triples(const TextWindow& window, TableLayout& layout);

}  // namespace rainbow
