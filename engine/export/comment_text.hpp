// Labels made safe for a comment of one line.
#pragma once

#include <fmt/format.h>

#include <algorithm>

#include "rainbow/instance.hpp"

namespace rainbow {

// "u - v (color)", without control characters, and short enough for readers that limit a line to 255 bytes.
[[nodiscard]] inline std::string edge_comment(const Instance& instance, std::uint32_t id) {
  const Edge& edge = instance.edges()[id];
  const auto shortened = [](std::string_view label) {
    std::size_t length = std::min<std::size_t>(label.size(), 70);
    while (length > 0 && length < label.size() && (label[length] & 0xC0) == 0x80) --length;
    return label.substr(0, length);
  };
  std::string text = fmt::format("{} - {} ({})", shortened(instance.label(edge.u)), shortened(instance.label(edge.v)),
                                 shortened(instance.label(edge.color)));
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return text;
}

}  // namespace rainbow
