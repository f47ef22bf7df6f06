// Splits the colors of a packing into groups that lie close together, differently at each call.
#pragma once

#include "core/random.hpp"
#include "core/steps.hpp"
#include "deletion/cover/set_system.hpp"
#include "deletion/obstructions/oracle.hpp"

namespace rainbow {

class ColorGrouper {
 public:
  ColorGrouper(const Oracle& oracle, const Context& context);

  // Groups of at most `size` colors. May throw Stopped.
  [[nodiscard]] std::vector<ColorList> split(std::uint32_t size);
  // Since the last call.
  Work take_work() { return std::exchange(work_, 0); }

 private:
  void join(std::uint32_t color, std::uint32_t group);
  [[nodiscard]] std::uint32_t closest();

  const Oracle& oracle_;
  const Context& context_;
  SetSystem vertices_of_;  // by color
  SetSystem colors_at_;    // by vertex
  Random random_{3};
  Work work_ = 0;

  std::vector<bool> grouped_;
  std::vector<std::uint32_t> reached_by_;  // by vertex: the last group that came to it
  std::vector<std::uint32_t> touches_;     // by color: its vertices that the present group has
  ColorList touching_;                     // the colors that have any
};

}  // namespace rainbow
