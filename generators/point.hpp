// Coordinates are whole numbers, so that every machine finds the same distances.
#pragma once

#include <cstdint>

namespace rainbow {

struct Point {
  std::int64_t x;
  std::int64_t y;
};

[[nodiscard]] constexpr std::int64_t squared_distance(Point a, Point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

}  // namespace rainbow
