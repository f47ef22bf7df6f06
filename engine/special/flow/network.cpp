#include "special/flow/network.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace rainbow {
namespace {

// Nested rows are told from crossing ones by pairs, which is quadratic in an item's rows.
constexpr std::size_t most_binding_rows = 12;
constexpr std::uint64_t bytes_for_a_row = 96;

// Puts nodes on two sides, such that those of each given pair differ.
class Sides {
 public:
  explicit Sides(std::size_t nodes) : links_(nodes) {
    for (std::uint32_t node = 0; node < nodes; ++node) links_[node] = {node, false};
  }

  // False if that contradicts the earlier pairs.
  bool separate(std::uint32_t a, std::uint32_t b) {
    const Link one = find(a);
    const Link other = find(b);
    if (one.to == other.to) return one.differs != other.differs;
    links_[std::max(one.to, other.to)] = {std::min(one.to, other.to), one.differs == other.differs};
    return true;
  }

  // The least node of its connected group, and whether it is on the other side than that.
  struct Link {
    std::uint32_t to;
    bool differs;
  };
  Link find(std::uint32_t node) {
    for (bool differs = false;; node = links_[node].to) {
      Link& link = links_[node];
      if (link.to == node) return {node, differs};
      link = {links_[link.to].to, link.differs != links_[link.to].differs};
      differs = differs != link.differs;
    }
  }

 private:
  std::vector<Link> links_;
};

class NetworkFinder {
 public:
  NetworkFinder(const Model& model, const Context& context)
      : model_(model), context_(context), node_of_(model.row_end, 0) {
    for (std::uint32_t item = 0; item < model.size(); ++item) {
      for (const std::uint32_t row : model.rows(item)) ++node_of_[row];
    }
    network_.nodes.emplace_back();
    for (std::uint32_t row = 1; row < model.row_end; ++row) {
      const auto length = static_cast<std::int32_t>(std::exchange(node_of_[row], Network::ground));
      if (length > model.range(row).max || model.range(row).min > 0)
        network_.nodes.push_back({row, Network::ground, length});
    }
    // A row then comes after all that hold it.
    std::stable_sort(network_.nodes.begin() + 1, network_.nodes.end(),
                     [](const auto& a, const auto& b) { return a.length > b.length; });
    for (std::uint32_t node = 1; node < network_.nodes.size(); ++node) node_of_[network_.nodes[node].row] = node;
  }

  std::optional<Network> find() {
    Sides sides(network_.nodes.size());
    if (!separate_pairs(sides)) {
      sides = Sides(network_.nodes.size());
      if (!separate_crossing_rows(sides)) return std::nullopt;
    }
    choose_families(sides);
    link_nodes();
    return std::move(network_);
  }

 private:
  using Nodes = std::array<std::uint32_t, most_binding_rows + 1>;

  // Ascending. It leaves out any beyond the array.
  std::span<const std::uint32_t> nodes_of(std::uint32_t item, Nodes& nodes) const {
    std::size_t count = 0;
    for (const std::uint32_t row : model_.rows(item)) {
      const std::uint32_t node = node_of_[row];
      if (node == Network::ground || count == nodes.size()) continue;
      std::size_t at = count++;
      for (; at > 0 && nodes[at - 1] > node; --at) nodes[at] = nodes[at - 1];
      nodes[at] = node;
    }
    return std::span(nodes).first(count);
  }

  // The usual case needs no look at the rows' items: a two-sided graph, perhaps with a size.
  bool separate_pairs(Sides& sides) const {
    Nodes buffer;
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      context_.check_at(item);
      std::span<const std::uint32_t> nodes = nodes_of(item, buffer);
      if (!nodes.empty() && static_cast<std::uint32_t>(network_.nodes[nodes[0]].length) == model_.size())
        nodes = nodes.subspan(1);
      if (nodes.size() > 2 || (nodes.size() == 2 && !sides.separate(nodes[0], nodes[1]))) return false;
    }
    return true;
  }

  // From the least rows up, since those show a failure soonest.
  bool separate_crossing_rows(Sides& sides) const {
    const RowIndex rows(model_, context_);
    std::vector<std::int32_t> shared(network_.nodes.size());
    std::vector<std::uint32_t> larger;
    for (auto node = static_cast<std::uint32_t>(network_.nodes.size()); node-- > 1;) {
      context_.check_at(node);
      for (const std::uint32_t item : rows[network_.nodes[node].row]) {
        std::size_t binding = 0;
        for (const std::uint32_t row : model_.rows(item)) {
          const std::uint32_t other = node_of_[row];
          if (other != Network::ground && ++binding > most_binding_rows) return false;
          if (other != Network::ground && other < node && shared[other]++ == 0) larger.push_back(other);
        }
      }
      for (const std::uint32_t other : larger) {
        if (std::exchange(shared[other], 0) < network_.nodes[node].length && !sides.separate(node, other)) return false;
      }
      larger.clear();
    }
    return true;
  }

  // Each place of the first family starts a search that reads its row. And places that must be filled are best filled
  // by searches of their own.
  void choose_families(Sides& sides) {
    std::vector<std::array<double, 2>> costs(network_.nodes.size());
    for (std::uint32_t node = 1; node < network_.nodes.size(); ++node) {
      const auto [group, side] = sides.find(node);
      const auto [min, max] = model_.range(network_.nodes[node].row);
      const double length = network_.nodes[node].length;
      costs[group][side ? 1 : 0] += length * std::min<double>(max, length);
      costs[group][side ? 0 : 1] += static_cast<double>(min) * model_.size();
    }
    for (std::uint32_t node = 1; node < network_.nodes.size(); ++node) {
      const auto [group, side] = sides.find(node);
      network_.nodes[node].in_first_family = side == (costs[group][1] < costs[group][0]);
    }
  }

  void link_nodes() {
    network_.ends.resize(model_.size());
    Nodes buffer;
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      context_.check_at(item);
      std::array<std::uint32_t, 2> ends = {Network::ground, Network::ground};
      for (const std::uint32_t node : nodes_of(item, buffer))
        network_.nodes[node].parent = std::exchange(ends[network_.nodes[node].in_first_family ? 0 : 1], node);
      network_.ends[item] = ends;
    }
  }

  const Model& model_;
  const Context& context_;
  Buffer<std::uint32_t> node_of_;  // by row
  Network network_;
};

}  // namespace

std::optional<Network> network_of(const Model& model, const Context& context) {
  if (!Context::allows_allocation(bytes_for_a_row * model.row_end)) return std::nullopt;
  return NetworkFinder(model, context).find();
}

}  // namespace rainbow
