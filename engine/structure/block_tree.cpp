#include "structure/block_tree.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "structure/block_search.hpp"

namespace rainbow {
namespace {

std::uint32_t size_of_color(const Instance& instance, ColorId color) {
  return instance.color_start()[index(color) + 1] - instance.color_start()[index(color)];
}

}  // namespace

BlockTree::BlockTree(const Instance& instance, const Context& context) {
  const Stopwatch stopwatch;
  if (instance.is_table()) table_.emplace(instance, context);
  collect_blocks(instance, context);
  order_.reserve(size());
  for (std::uint32_t first_block = 0, block = 0; block < size(); ++block) {
    context.check_at(block);
    if (parent(block) == none) center_tree(instance, std::exchange(first_block, block + 1), block);
  }
  context.tally().add(Counter::blocks, size());
  context.tally().add_seconds("decompose", stopwatch.seconds());
}

// Numbers the blocks against the order of the search, so that those of a component are consecutive and its root is
// last.
void BlockTree::collect_blocks(const Instance& instance, const Context& context) {
  constexpr std::size_t grain = 1 << 15;
  const Instance searched = table_ ? loops_at_limits(instance, table_->packing, context) : instance;
  BlockSearch search(searched, context);
  const auto visits = search.visits();
  const auto add_one = [](std::uint32_t& count) {
    return std::atomic_ref(count).fetch_add(1, std::memory_order_relaxed);
  };

  // By visit: first the number of colors in the block that it leads, and then that block's number.
  Buffer<std::uint32_t> block_of(visits.size());
  context.for_ranges(visits.size(), 16 * grain, [&](std::size_t first, std::size_t end) {
    std::fill(block_of.data() + first, block_of.data() + end, 0);
  });
  struct Place {
    std::uint32_t leader;
    std::uint32_t rank;
  };
  Buffer<Place> places(instance.color_count());
  context.for_ranges(places.size(), grain, [&](std::size_t first, std::size_t end) {
    // Separate loops, since an atomic step would keep the cache misses before it from overlapping.
    for (std::size_t color = first; color < end; ++color) {
      if (color + 16 < end) __builtin_prefetch(&visits[search.owner(color + 16)]);
      places[color].leader = search.leader(search.owner(color));
    }
    for (std::size_t color = first; color < end; ++color) {
      if (color + 16 < end) __builtin_prefetch(&block_of[places[color + 16].leader]);
      places[color].rank = add_one(block_of[places[color].leader]);
    }
  });

  // Two passes over slices of the visits, from the last: one to count blocks and colors, and one to number them.
  const std::size_t slices = visits.size() / (4 * grain) + 1;
  const auto for_leaders = [&](std::size_t slice, auto use) {
    const std::size_t slices_below = slices - slice - 1;
    const std::size_t first = visits.size() * slices_below / slices;
    const std::size_t end = visits.size() * (slices_below + 1) / slices;
    for (std::size_t visit = end; visit-- > first;) {
      if (block_of[visit] > 0) use(visit);
    }
  };
  std::vector<std::pair<std::uint32_t, std::uint32_t>> before(slices + 1);
  context.for_each(slices, [&](std::size_t slice) {
    std::pair<std::uint32_t, std::uint32_t> own;
    for_leaders(slice, [&](std::size_t visit) { own = {own.first + 1, own.second + block_of[visit]}; });
    before[slice + 1] = own;
  });
  for (std::size_t slice = 1; slice <= slices; ++slice)
    before[slice] = {before[slice - 1].first + before[slice].first, before[slice - 1].second + before[slice].second};
  blocks_.resize(before.back().first);
  context.for_each(slices, [&](std::size_t slice) {
    std::uint32_t block = before[slice].first;
    std::uint32_t start = before[slice].second;
    for_leaders(slice, [&](std::size_t visit) {
      const std::uint32_t count = std::exchange(block_of[visit], block);
      blocks_[block++] = {start, count, 0, visits[visit].parent,
                          ColorId{visits[visit].color == none ? 0 : visits[visit].color}};
      start += count;
    });
  });

  // Centering moves some lists to the end, which only then touches the spare room.
  colors_.reserve(2 * std::size_t{instance.color_count()});
  colors_.resize(instance.color_count());
  context.for_ranges(places.size(), grain, [&](std::size_t first, std::size_t end) {
    for (std::size_t color = first; color < end; ++color) {
      colors_[blocks_[block_of[places[color].leader]].start + places[color].rank] = static_cast<ColorId>(color);
    }
  });
  context.for_ranges(blocks_.size(), grain / 4, [&](std::size_t first, std::size_t end) {
    for (std::uint32_t block = first; block < end; ++block) {
      for (const ColorId color : own_colors(block)) blocks_[block].edge_count += size_of_color(instance, color);
      if (parent(block) != none) blocks_[block].parent = block_of[search.leader(parent(block))];
    }
  });
}

void BlockTree::center_tree(const Instance& instance, std::uint32_t first_block, std::uint32_t root) {
  if (first_block == root) return order_.push_back(root);

  // Work grows faster than a block's size; the square is enough to let a dominant block decide.
  std::vector<double> work(root - first_block + 1);
  for (std::uint32_t block = first_block; block <= root; ++block) {
    work[block - first_block] += static_cast<double>(edge_count(block)) * edge_count(block);
    if (block == root) break;

    work[parent(block) - first_block] += work[block - first_block];
  }
  std::uint32_t center = first_block;
  while (2 * work[center - first_block] <= work.back()) ++center;

  // Turn the path from the center to the old root around: each block on it takes over its parent color.
  std::vector<std::uint32_t> path;
  for (std::uint32_t block = center; block != none; block = parent(block)) path.push_back(block);
  for (std::size_t i = path.size() - 1; i > 0; --i) {
    Block& upper = blocks_[path[i]];
    const ColorId between = parent_color(path[i - 1]);
    const std::span own(colors_.data() + upper.start, upper.own_count);
    // The old root has a color to spare, and every other block receives one as it gives one.
    *std::ranges::find(own, between) = path[i] == root ? own.back() : upper.parent_color;
    if (path[i] == root) {
      --upper.own_count;
    } else {
      upper.edge_count += size_of_color(instance, upper.parent_color);
    }
    upper.edge_count -= size_of_color(instance, between);
    upper.parent_color = between;
  }
  if (center != root) {
    // The center gains a color, so its list moves to the end.
    Block& block = blocks_[center];
    const std::uint32_t old_start = std::exchange(block.start, static_cast<std::uint32_t>(colors_.size()));
    colors_.resize(colors_.size() + block.own_count + 1, block.parent_color);
    std::copy_n(colors_.begin() + old_start, block.own_count++, colors_.begin() + block.start);
    block.edge_count += size_of_color(instance, block.parent_color);
  }

  // The other blocks that hang from a color on the path follow it to its new owner.
  std::vector<std::uint32_t> below(root - first_block + 1, none);
  for (std::size_t i = 1; i < path.size(); ++i) below[path[i] - first_block] = path[i - 1];
  for (std::uint32_t block = first_block; block <= root; ++block) {
    if (block == center || below[block - first_block] != none) {
      blocks_[block].parent = below[block - first_block];
      continue;
    }
    order_.push_back(block);
    const std::uint32_t heir = below[parent(block) - first_block];
    if (heir != none && parent_color(block) == parent_color(parent(block))) blocks_[block].parent = heir;
  }
  order_.insert(order_.end(), path.rbegin(), path.rend());
}

}  // namespace rainbow
