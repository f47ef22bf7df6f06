#include "structure/block_tree.hpp"

#include <algorithm>
#include <utility>

namespace rainbow {
namespace {

std::uint32_t size_of_color(const Instance& instance, ColorId color) {
  return instance.color_start()[index(color) + 1] - instance.color_start()[index(color)];
}

}  // namespace

// Hopcroft and Tarjan's search. Its time is all cache misses, so a node's number sits beside the start of its list,
// and entering a node prefetches both for all of its neighbors.
class BlockTree::Search {
 public:
  Search(const Instance& instance, const Budget& budget, BlockTree& tree, Buffer<std::uint32_t>& owner)
      : edges_(instance.edges()),
        incidences_(instance.incidences()),
        budget_(budget),
        tree_(tree),
        owner_(owner),
        colors_(nodes_from(instance.color_start())),
        vertices_(nodes_from(instance.vertex_start())) {}

  [[nodiscard]] bool visited(std::uint32_t color) const { return colors_[color].number != 0; }

  // Appends the blocks of a component, the root last.
  void explore(std::uint32_t root) {
    const std::uint32_t first_block = tree_.size();
    enter_color(root);
    while (true) {
      budget_.check_at(++steps_);
      // Colors and vertices alternate on the path.
      const bool at_color = path_.size() % 2 == 1;
      if (at_color ? advance_color() : advance_vertex()) continue;
      const Frame done = path_.back();
      path_.pop_back();
      if (path_.empty()) break;
      Frame& above = path_.back();
      above.low = std::min(above.low, done.low);
      if (!at_color && done.low >= colors_[above.node].number && open_.size() > done.open_count) {
        close_block(done.open_count, above.node);
      }
    }
    // The root color goes to the last block, unless it meets no other color.
    if (tree_.size() == first_block)
      tree_.blocks_.push_back({static_cast<std::uint32_t>(tree_.colors_.size()), 0, 0, none, {}});
    take_open_colors(0);
  }

 private:
  struct Node {
    std::uint32_t number;  // in order of discovery, from 1
    std::uint32_t start;
  };
  struct Frame {
    std::uint32_t node;
    std::uint32_t cursor;  // a color has two for each edge
    std::uint32_t end;
    std::uint32_t low;
    std::uint32_t open_count;
  };
  static constexpr std::uint32_t lookahead = 12;

  static Buffer<Node> nodes_from(std::span<const std::uint32_t> starts) {
    Buffer<Node> nodes(starts.size());
    std::ranges::transform(starts, nodes.begin(), [](std::uint32_t start) { return Node{0, start}; });
    return nodes;
  }

  [[nodiscard]] std::uint32_t endpoint(std::uint32_t cursor) const {
    const Edge& edge = edges_[cursor / 2];
    return index(cursor % 2 == 0 ? edge.u : edge.v);
  }

  void enter_color(std::uint32_t color) {
    colors_[color].number = ++discovered_;
    const Frame frame{color, 2 * colors_[color].start, 2 * colors_[color + 1].start, discovered_, 0};
    const std::uint32_t stop = std::min(frame.end, frame.cursor + lookahead);
    for (std::uint32_t i = frame.cursor; i < stop; ++i) __builtin_prefetch(&incidences_[vertices_[endpoint(i)].start]);
    path_.push_back(frame);
    open_.push_back(color);
  }

  void enter_vertex(std::uint32_t vertex) {
    vertices_[vertex].number = ++discovered_;
    const Frame frame{vertex, vertices_[vertex].start, vertices_[vertex + 1].start, discovered_,
                      static_cast<std::uint32_t>(open_.size())};
    const std::uint32_t stop = std::min(frame.end, frame.cursor + lookahead);
    for (std::uint32_t i = frame.cursor; i < stop; ++i) {
      __builtin_prefetch(&colors_[index(incidences_[i].color)]);
      __builtin_prefetch(&edges_[index(incidences_[i].edge)]);
    }
    path_.push_back(frame);
  }

  // Each of these moves to the next unvisited neighbor, if there is one.
  bool advance_color() {
    for (Frame& frame = path_.back(); frame.cursor < frame.end;) {
      const std::uint32_t vertex = endpoint(frame.cursor++);
      if (vertices_[vertex].number != 0) {
        frame.low = std::min(frame.low, vertices_[vertex].number);
      } else if (vertices_[vertex + 1].start - vertices_[vertex].start > 1) {
        enter_vertex(vertex);
        return true;
      }
    }
    return false;
  }

  bool advance_vertex() {
    for (Frame& frame = path_.back(); frame.cursor < frame.end;) {
      const std::uint32_t color = index(incidences_[frame.cursor++].color);
      if (!visited(color)) {
        enter_color(color);
        return true;
      }
      frame.low = std::min(frame.low, colors_[color].number);
    }
    return false;
  }

  void close_block(std::size_t open_count, std::uint32_t parent_color) {
    tree_.blocks_.push_back({static_cast<std::uint32_t>(tree_.colors_.size()), 0, 0, none, ColorId{parent_color}});
    take_open_colors(open_count);
  }

  void take_open_colors(std::size_t open_count) {
    Block& block = tree_.blocks_.back();
    for (std::size_t i = open_count; i < open_.size(); ++i) {
      const std::uint32_t color = open_[i];
      tree_.colors_.push_back(ColorId{color});
      owner_[color] = tree_.size() - 1;
      ++block.own_count;
      block.edge_count += colors_[color + 1].start - colors_[color].start;
    }
    open_.resize(open_count);
  }

  std::span<const Edge> edges_;
  std::span<const Incidence> incidences_;
  const Budget& budget_;
  BlockTree& tree_;
  Buffer<std::uint32_t>& owner_;
  Buffer<Node> colors_;
  Buffer<Node> vertices_;
  Buffer<Frame> path_;
  Buffer<std::uint32_t> open_;  // visited colors that have no block yet
  std::uint32_t discovered_ = 0;
  std::uint64_t steps_ = 0;
};

BlockTree::BlockTree(const Instance& instance, const Budget& budget) {
  const Stopwatch stopwatch;
  Buffer<std::uint32_t> owner(instance.color_count());
  colors_.reserve(instance.color_count());
  Search search(instance, budget, *this, owner);
  for (std::uint32_t color = 0; color < instance.color_count(); ++color) {
    if (search.visited(color)) continue;
    const std::uint32_t first_block = size();
    search.explore(color);
    center_tree(instance, first_block, owner);
  }
  budget.tally().add(Counter::blocks, size());
  budget.tally().add_seconds("decompose", stopwatch.seconds());
}

void BlockTree::center_tree(const Instance& instance, std::uint32_t first_block, Buffer<std::uint32_t>& owner) {
  const std::uint32_t root = size() - 1;
  if (first_block == root) return order_.push_back(root);

  // Work grows faster than a block's size; the square is enough to let a dominant block decide.
  std::vector<double> work(size() - first_block);
  for (std::uint32_t block = first_block; block <= root; ++block) {
    work[block - first_block] += static_cast<double>(edge_count(block)) * edge_count(block);
    if (block == root) break;
    blocks_[block].parent = owner[index(parent_color(block))];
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
    owner[index(between)] = path[i - 1];
  }
  if (center != root) {
    // The center gains a color, so its list moves to the end.
    Block& block = blocks_[center];
    const std::uint32_t old_start = std::exchange(block.start, static_cast<std::uint32_t>(colors_.size()));
    colors_.resize(colors_.size() + block.own_count + 1, block.parent_color);
    std::copy_n(colors_.begin() + old_start, block.own_count++, colors_.begin() + block.start);
    block.edge_count += size_of_color(instance, block.parent_color);
  }

  auto on_path = path.begin();
  for (std::uint32_t block = first_block; block <= root; ++block) {
    blocks_[block].parent = block == center ? none : owner[index(parent_color(block))];
    if (block == *on_path) {
      ++on_path;
    } else {
      order_.push_back(block);
    }
  }
  order_.insert(order_.end(), path.rbegin(), path.rend());
}

}  // namespace rainbow
