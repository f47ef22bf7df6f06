// Labels made safe for a comment of one line.
#pragma once

#include <fmt/format.h>

#include <algorithm>

#include "rainbow/instance.hpp"
#include "rainbow/structure.hpp"

namespace rainbow {

// Without control characters, and so short that three fit a line for readers that limit it to 255 bytes.
[[nodiscard]] inline std::string comment_label(std::string_view label) {
  std::size_t length = std::min<std::size_t>(label.size(), 70);
  while (length > 0 && length < label.size() && (label[length] & 0xC0) == 0x80) --length;
  std::string text(label.substr(0, length));
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return text;
}

// "u - v (color)"; or in a table "row 7", and any color.
[[nodiscard]] inline std::string edge_comment(const Instance& instance, std::uint32_t id) {
  const Edge& edge = instance.edges()[id];
  if (instance.is_table()) return comment_label(describe_row(instance, EdgeId{id}));
  return fmt::format("{} - {} ({})", comment_label(instance.label(edge.u)), comment_label(instance.label(edge.v)),
                     comment_label(instance.label(edge.color)));
}

}  // namespace rainbow
