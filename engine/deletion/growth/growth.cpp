#include "deletion/growth/growth.hpp"

namespace rainbow {

void Growth::spend(Work work) {
  constexpr Work work_between_polls = 50 * microsecond;
  work_ += work;
  if ((unpolled_ += work) < work_between_polls) return;
  unpolled_ = 0;
  context_.check();
}

void Growth::add(std::uint32_t item) {
  constexpr Work work_an_item = 60;
  spend(work_an_item);
  kept_.add(item, sides_for(oracle_.packing()[item]));
}

void Growth::keep(std::uint32_t color) {
  for (std::uint32_t item = oracle_.first_item(color); item < oracle_.first_item(color + 1); ++item) add(item);
}

bool Growth::try_keep(std::uint32_t color) {
  constexpr Work work_a_try = 80;
  spend(work_a_try);
  const std::uint32_t before = mark();
  const std::uint32_t end = oracle_.first_item(color + 1);
  std::uint32_t item = oracle_.first_item(color);
  while (item < end && fits(item)) add(item++);
  if (item == end && holds()) return true;
  undo_to(before);
  return false;
}

ColorFlags Growth::keep_in_order(std::span<const std::uint32_t> colors) {
  ColorFlags deleted(oracle_.color_count(), 1);
  for (const std::uint32_t color : colors) deleted[color] = try_keep(color) ? 0 : 1;
  return deleted;
}

std::vector<std::unique_ptr<Growth>> growths_for(const Oracle& oracle, const Context& context) {
  std::vector<std::unique_ptr<Growth>> growths;
  // The others rest on the three-clique form.
  switch (oracle.packing().wide ? Obstructions::small : oracle.target().obstructions()) {
    case Obstructions::small:
      growths.push_back(nearsighted_growth(oracle, context));
      break;
    case Obstructions::holes:
      growths.push_back(chordal_growth(oracle, context));
      break;
    case Obstructions::odd_cycles:
      growths.push_back(bipartite_growth(oracle, context));
      break;
    case Obstructions::odd_holes_and_antiholes:
      growths.push_back(chordal_growth(oracle, context));
      growths.push_back(two_sided_growth(oracle, context));
      break;
  }
  return growths;
}

}  // namespace rainbow
