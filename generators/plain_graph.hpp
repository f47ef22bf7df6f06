// Simple graphs in the formats of DIMACS and PACE.
#pragma once

#include <cstdint>
#include <istream>
#include <string>
#include <vector>

namespace rainbow {

struct PlainGraph {
  std::uint64_t vertices = 0;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
};

// DIMACS has "p edge N M" and lines "e U V"; PACE has "p td N M" and lines "U V". Both count from 1, and the result
// from 0. The weights of lines "n V W" are passed over, since kappa counts colors. Throws Error with the path and the
// line.
[[nodiscard]] PlainGraph parse_plain_graph(std::istream& file, const std::string& path);

}  // namespace rainbow
