#include "deletion/hitting/plain_branching.hpp"

#include <algorithm>

namespace rainbow {
namespace {

constexpr std::uint64_t work_a_node = 100;           // besides reading the known obstructions
constexpr std::uint64_t unshared_plain_nodes = 256;  // a search of fewer is not worth a second thread

class PlainExpander {
 public:
  PlainExpander(const Oracle& oracle, CoverRace& race)
      : oracle_(oracle), race_(race), meter_(race), deleted_(oracle.color_count()) {}

  void operator()(Cover chosen, std::vector<Cover>& stack) {
    if (!meter_.node(work_a_node + known_.entries())) return stack.clear();
    for (const std::uint32_t color : chosen) deleted_[color] = true;
    const std::span<const std::uint32_t> obstruction = unhit_obstruction();
    for (const std::uint32_t color : chosen) deleted_[color] = false;
    if (obstruction.empty()) return race_.offer(std::move(chosen));
    if (std::ssize(chosen) == race_.enough()) return;
    for (const std::uint32_t color : obstruction) {
      stack.push_back(chosen);
      stack.back().push_back(color);
    }
  }

 private:
  std::span<const std::uint32_t> unhit_obstruction() {
    for (std::uint32_t set = 0; set < known_.size(); ++set) {
      if (std::ranges::none_of(known_[set], [&](std::uint32_t color) { return deleted_[color]; })) return known_[set];
    }
    ColorList kept;
    for (std::uint32_t color = 0; color < deleted_.size(); ++color) {
      if (!deleted_[color]) kept.push_back(color);
    }
    const ColorList found = oracle_.find(kept);
    if (found.empty()) return {};
    known_.add(found);
    return known_[known_.size() - 1];
  }

  const Oracle& oracle_;
  CoverRace& race_;
  CoverMeter meter_;
  SetSystem known_{oracle_.color_count()};
  std::vector<bool> deleted_;
};

}  // namespace

std::optional<Cover> branch_plainly(const Oracle& oracle, std::uint32_t size, const Context& context) {
  CoverRace race(std::int64_t{size} + 1, size, context);
  search_depth_first(Cover(), unshared_plain_nodes, context, [&] { return PlainExpander(oracle, race); });
  return race.best();
}

}  // namespace rainbow
