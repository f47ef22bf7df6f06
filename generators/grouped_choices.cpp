// The families `intervals` and `set-packing`: tables of choices whose rows come in colors, in a tree of blocks of
// exactly b colors, with a chordal κ of exactly k.
//
// Each block has times or elements of its own, and its first color is that of an earlier block. Without the k planted
// colors, the rows of a block are intervals of a line or subtrees of a tree, and those of one color share a point. So
// each block is chordal, and blocks meet in cliques. Each planted color closes a hole of four rows with the one or two
// colors after it, and no two of those holes share a color.
//
// Row 0 of each color meets no other row 0, so every color can be chosen. The rows 1 tie the colors into triangles that
// share sides, which makes the block one. The other rows are random.
#include "generators/draft.hpp"

namespace rainbow {
namespace {

class BlockLayout {
 public:
  explicit BlockLayout(const Parameters& parameters)
      : k(parameters.count("k", 0)),
        b(parameters.count("b", 2, 12)),
        r(parameters.count("r", 2, 3)),
        blocks(parameters.count("blocks", 1, 10)) {
    parameters.limit_edges({blocks, b, r});
    if (const std::uint64_t room = std::uint64_t{blocks} * ((b - 1) / 3); k > room) {
      parameters.refuse("'k' may be at most " + std::to_string(room) +
                        ", since a block has room for (b - 1) / 3 planted colors");
    }
  }

  // The planted colors are dealt to the blocks in turn, and spread evenly over the places from 1 on.
  [[nodiscard]] bool is_planted(std::uint32_t block, std::uint32_t place) const {
    const std::uint32_t count = k / blocks + (block < k % blocks ? 1 : 0);
    if (count == 0 || place == 0) return false;
    const std::uint32_t stride = (b - 1) / count;
    return (place - 1) % stride == 0 && (place - 1) / stride < count;
  }

  // With the color of each row. The rows are ordered by block, and then by place.
  [[nodiscard]] Draft colored_draft(DraftShape shape, const Drafter& drafter) const {
    Draft draft{Buffer<DraftEdge>(std::size_t{blocks} * b * r), 0, k, k, {}};
    draft.shape = shape;
    Random random = drafter.stream(1);
    std::uint32_t planted = 0;
    std::size_t row = 0;
    for (std::uint32_t block = 0; block < blocks; ++block) {
      for (std::uint32_t place = 0; place < b; ++place) {
        drafter.context().check_at(row / r);
        const auto color = static_cast<std::uint32_t>(is_planted(block, place)  ? planted++
                                                      : place == 0 && block > 0 ? k + random.below(draft.colors - k)
                                                                                : draft.colors++);
        for (std::uint32_t i = 0; i < r; ++i) draft.edges[row++] = {0, 0, color};
      }
    }
    draft.known.optimum = static_cast<Weight>(draft.colors);
    draft.known.kappa[GraphClass::chordal] = k;
    draft.known.blocks = blocks;
    draft.known.largest_block = b;
    return draft;
  }

  const std::uint32_t k;
  const std::uint32_t b;
  const std::uint32_t r;
  const std::uint32_t blocks;
};

// Each place has a slot of time, and the block has some to spare at both ends.
constexpr std::uint32_t slot_length = 8;
constexpr std::uint32_t spare_slots = 3;

// `slot` is the start of the color's own, and `block` that of the first.
std::pair<std::uint32_t, std::uint32_t> draw_interval(std::uint32_t row, bool is_planted, std::uint32_t slot,
                                                      std::uint32_t block, std::uint32_t b, Random& random) {
  constexpr std::uint32_t past_the_middle = slot_length / 2 + 1;
  if (row == 0) return {slot, slot + slot_length};
  if (row == 1 && !is_planted) return {slot - slot_length - past_the_middle, slot + slot_length + past_the_middle};
  // The hole is this color's row 0, the next color's row 1, row 0 of the one after that, and this row.
  if (row == 1) return {slot + 2 * slot_length + past_the_middle, slot + 3 * slot_length + 1};
  const std::uint32_t point =
      is_planted ? block + random.below(std::uint64_t{b} * slot_length) : slot + slot_length / 2;
  const std::uint32_t start = point - random.below(slot_length);
  return {start, point + 1 + random.below(slot_length)};
}

// Each place has three elements: a center and two leaves. Its center hangs from an element of an earlier place.
class ElementTree {
 public:
  static constexpr std::uint32_t elements_a_place = 3;

  ElementTree(const BlockLayout& layout, std::uint32_t block, Random& random) : hooks_(layout.b) {
    constexpr std::uint32_t furthest_parent = 4;
    for (std::uint32_t place = 1; place < layout.b; ++place) {
      const bool follows = place == 1 || layout.is_planted(block, place - 1);
      const std::uint32_t parent = place - 1 - (follows ? 0 : random.below(std::min(place - 1, furthest_parent)));
      hooks_[place] = center_of(parent) + random.below(elements_a_place);
    }
  }

  [[nodiscard]] DraftSet draw_set(std::uint32_t row, bool is_planted, std::uint32_t place, Random& random) const {
    const std::uint32_t center = center_of(place);
    if (row == 0) return {{center, center + 1, center + 2}, 3};
    if (!is_planted) {
      DraftSet set = path_up(place, row == 1 ? DraftSet::most_elements : 1 + random.below(3));
      if (row > 1) set.add(center + 1 + random.below(2));
      return set;
    }
    DraftSet set{};
    if (row == 1) {
      // The hole is this color's row 0, the next color's rows 1 and 0, and this row. So it avoids that row 1.
      const std::uint32_t parent = place_of(hooks_[place]);
      set.add(center_of(place + 1) + 1);
      set.add(center_of(parent) + (hooks_[place] + 1) % elements_a_place);
      if (parent > 0) set.add(hooks_[parent]);
      return set;
    }
    while (set.size < 3) {
      const std::uint32_t element = random.below(hooks_.size() * elements_a_place);
      if (std::count(set.elements.begin(), set.elements.begin() + set.size, element) == 0) set.add(element);
    }
    return set;
  }

 private:
  static std::uint32_t center_of(std::uint32_t place) { return place * elements_a_place; }
  static std::uint32_t place_of(std::uint32_t element) { return element / elements_a_place; }

  // From the center towards the root. It ends at the first element of the grandparent, or sooner.
  [[nodiscard]] DraftSet path_up(std::uint32_t place, std::uint32_t most) const {
    DraftSet path{{center_of(place)}, 1};
    for (std::uint32_t element = center_of(place), hops = 0; path.size < most && element > 0 && hops < 2;) {
      const bool is_center = element % elements_a_place == 0;
      element = is_center ? hooks_[place_of(element)] : center_of(place_of(element));
      hops += is_center ? 1 : 0;
      path.add(element);
    }
    return path;
  }

  std::vector<std::uint32_t> hooks_;  // by place: the element that it hangs from
};

}  // namespace

Plan plan_intervals(const Parameters& parameters) {
  const BlockLayout layout(parameters);
  const std::uint64_t block_length = (std::uint64_t{layout.b} + 2 * spare_slots) * slot_length;
  if (layout.blocks * block_length > UINT32_MAX)
    parameters.refuse("so many blocks and colors make times above the limit of " + std::to_string(UINT32_MAX));
  return [=](const Drafter& drafter) {
    Draft draft = layout.colored_draft(DraftShape::intervals, drafter);
    drafter.for_each(draft.edges.size(), [&](std::uint64_t row, Random& random) {
      const auto block = static_cast<std::uint32_t>(row / layout.r / layout.b);
      const auto place = static_cast<std::uint32_t>(row / layout.r % layout.b);
      const auto first = static_cast<std::uint32_t>(block * block_length + spare_slots * slot_length);
      const auto [start, end] = draw_interval(row % layout.r, layout.is_planted(block, place),
                                              first + place * slot_length, first, layout.b, random);
      draft.edges[row].u = start;
      draft.edges[row].v = end;
    });
    return draft;
  };
}

Plan plan_set_packing(const Parameters& parameters) {
  return [layout = BlockLayout(parameters)](const Drafter& drafter) {
    Draft draft = layout.colored_draft(DraftShape::sets, drafter);
    draft.sets.reserve(draft.edges.size());
    for (std::uint32_t block = 0; block < layout.blocks; ++block) {
      Random random = drafter.stream(2, block);
      const ElementTree tree(layout, block, random);
      for (std::uint32_t row = 0; row < layout.b * layout.r; ++row) {
        drafter.context().check_at(draft.sets.size());
        const std::uint32_t place = row / layout.r;
        DraftSet set = tree.draw_set(row % layout.r, layout.is_planted(block, place), place, random);
        for (std::uint32_t& element : set.elements) element += draft.vertices;
        draft.sets.push_back(set);
      }
      draft.vertices += std::uint64_t{layout.b} * ElementTree::elements_a_place;
    }
    return draft;
  };
}

}  // namespace rainbow
