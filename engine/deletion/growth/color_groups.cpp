// A group grows by the color that has most vertices in it, which gives it many cycles. The next starts at its edge.
#include "deletion/growth/color_groups.hpp"

namespace rainbow {
namespace {

// Large colors and busy vertices are sampled, which keeps the work linear.
constexpr std::size_t most_vertices_read = 32;
constexpr std::size_t most_colors_read = 32;
constexpr std::size_t most_compared = 256;

SetSystem vertices_by_color(const Oracle& oracle, const Context& context) {
  SetSystem vertices_of(oracle.packing().row_end);
  std::vector<std::uint32_t> last_color(oracle.packing().row_end, none);
  std::vector<std::uint32_t> vertices;
  for (std::uint32_t color = 0; color < oracle.color_count(); ++color) {
    context.check_at(color);
    vertices.clear();
    for (std::uint32_t item = oracle.first_item(color); item < oracle.first_item(color + 1); ++item) {
      for (const std::uint32_t row : oracle.packing().rows(item)) {
        if (row != no_row && row != oracle.packing()[item].color_row() &&
            std::exchange(last_color[row], color) != color)
          vertices.push_back(row);
      }
    }
    vertices_of.add(vertices);
  }
  return vertices_of;
}

// Calls visit() for up to `most` members that follow one another from a random place.
template <class Visit>
void visit_some(std::span<const std::uint32_t> members, std::size_t most, Random& random, const Visit& visit) {
  std::size_t at = members.size() > most ? random.below(members.size()) : 0;
  for (std::size_t i = 0; i < std::min(members.size(), most); ++i) {
    visit(members[at]);
    if (++at == members.size()) at = 0;
  }
}

}  // namespace

ColorGrouper::ColorGrouper(const Oracle& oracle, const Context& context)
    : oracle_(oracle),
      context_(context),
      vertices_of_(vertices_by_color(oracle, context)),
      colors_at_(vertices_of_.transposed()),
      touches_(oracle.color_count()) {}

void ColorGrouper::join(std::uint32_t color, std::uint32_t group) {
  constexpr Work work_a_read = 4;
  grouped_[color] = true;
  visit_some(vertices_of_[color], most_vertices_read, random_, [&](std::uint32_t vertex) {
    if (std::exchange(reached_by_[vertex], group) == group) return;
    visit_some(colors_at_[vertex], most_colors_read, random_, [&](std::uint32_t other) {
      work_ += work_a_read;
      if (!grouped_[other] && touches_[other]++ == 0) touching_.push_back(other);
    });
  });
}

std::uint32_t ColorGrouper::closest() {
  // Of equals the oldest wins, so that the group grows evenly.
  const auto compared = std::span(touching_).first(std::min(touching_.size(), most_compared));
  work_ += 2 * std::ssize(compared);
  std::uint32_t& best = *std::ranges::max_element(compared, {}, [&](std::uint32_t color) { return touches_[color]; });
  const std::uint32_t color = best;
  touching_.erase(touching_.begin() + (&best - touching_.data()));
  touches_[color] = 0;
  return color;
}

std::vector<ColorList> ColorGrouper::split(std::uint32_t size) {
  const std::uint32_t count = oracle_.color_count();
  grouped_.assign(count, false);
  reached_by_.assign(colors_at_.size(), none);
  ColorList starts;  // at the edge of earlier groups
  std::size_t next_start = 0;
  std::uint32_t any = random_.below(count);
  const auto start = [&] {
    while (next_start < starts.size() && grouped_[starts[next_start]]) ++next_start;
    if (next_start < starts.size()) return starts[next_start];
    while (grouped_[any]) any = (any + 1) % count;
    return any;
  };

  std::vector<ColorList> groups;
  for (std::uint32_t left = count; left > 0;) {
    context_.check();
    // The first is smaller, so that the borders move from call to call even along a path.
    const std::uint32_t wanted = std::min(left, groups.empty() && size < count ? 1 + random_.below(size) : size);
    ColorList& group = groups.emplace_back();
    while (group.size() < wanted) {
      group.push_back(touching_.empty() ? start() : closest());
      join(group.back(), static_cast<std::uint32_t>(groups.size()));
    }
    left -= wanted;
    random_.shuffle(touching_);
    for (const std::uint32_t color : touching_) touches_[color] = 0;
    starts.insert(starts.end(), touching_.begin(),
                  touching_.begin() + std::min<std::ptrdiff_t>(size, std::ssize(touching_)));
    touching_.clear();
  }
  return groups;
}

}  // namespace rainbow
