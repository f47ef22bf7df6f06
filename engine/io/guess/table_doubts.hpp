// Three columns without telling names are read as u, v and color. This notices when they are likelier something else:
//
// - a small matrix of weights, or a small Latin square;
// - edges with a weight and no color: "elm fir 2.5";
// - triples, as knowledge graphs and Cytoscape's SIF have them, with the relation in the middle: "ada knows ben".
#pragma once

#include "io/guess/table_layout.hpp"

namespace rainbow {

// Looks at the `sample` and the window's first rows, and may add doubts to the layout's columns.
void doubt_bare_columns(const TextWindow& window, const std::vector<SampleRow>& sample, const ReadOptions& options,
                        TableLayout& layout);

// For rows that were refused as edges: the hints that they may be a matrix or a Latin square.
void add_grid_hints(const std::vector<SampleRow>& sample, Hints& hints);

}  // namespace rainbow
