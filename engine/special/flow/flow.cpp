#include "special/flow/flow.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <functional>
#include <memory>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "relax/descent.hpp"
#include "special/flow/auction.hpp"

namespace rainbow {
namespace {

constexpr Work work_of_an_arc = 3;
constexpr Work work_of_a_node = 60;
constexpr Work work_to_list_an_item = 15;
constexpr Work work_between_polls = 100 * microsecond;

constexpr std::size_t shortest_front = 4;
constexpr std::size_t ways_for_one_in_front = 8;
constexpr std::uint32_t misses_before_choosing = 8;
// Where paths take more work for each item than this, it starts again from the duals of so many rounds of the descent.
constexpr Work patience_an_item = 140;
constexpr int rounds_for_a_start = 4;

// Arcs are the items, and then one for each row. A search runs forward from a surplus, or backward from a lack. The
// second is the first on the mirror image, in which every arc is turned around, and potentials and surpluses change
// their sign.
template <class Cost>
class ShortestPaths {
 public:
  ShortestPaths(const Model& model, const Network& network, Cost bonus, const Context& context)
      : model_(model),
        network_(network),
        bonus_(bonus),
        context_(context),
        nodes_(network.nodes.size()),
        potentials_(nodes_.size()),
        distances_(nodes_.size(), far),
        taken_(model.size(), 0) {
    // A row that cannot be full gets one place that stays empty, so that it ends without a dual on that limit.
    for (std::size_t node = 1; node < nodes_.size(); ++node) {
      const auto [min, max] = model.range(network.nodes[node].row);
      nodes_[node].range = {min, std::min(max, network.nodes[node].length + 1)};
    }
  }

  // `duals` are by node, for the second family, and may be empty.
  Steps run(std::vector<double> duals, FlowResult& result) {
    result.finished = !has_enough_items();
    if (result.finished) co_return;
    start_potentials(duals);
    list_arcs();
    start_flows();
    co_yield work_to_list_an_item* model_.size();
    for (bool feasible = true;; mirror()) {
      for (std::uint32_t node = 1; node < nodes_.size() && feasible; ++node) {
        while (nodes_[node].surplus > 0 && feasible) {
          feasible = send_from(node);
          if (work_ >= millisecond) co_yield take_work();
        }
      }
      if (!feasible) break;
      if (std::any_of(nodes_.begin() + 1, nodes_.end(), [](const Node& node) { return node.surplus < 0; })) continue;
      read_off(result);
      result.feasible = true;
      break;
    }
    result.finished = true;
    co_yield take_work();
  }

 private:
  static constexpr std::uint32_t ground = Network::ground;
  static constexpr Cost far = Cost{1} << (8 * sizeof(Cost) - 2);

  // A way to leave a node: along an arc, or back along one that has flow to give up.
  struct Way {
    std::uint32_t to;
    std::uint32_t arc;
    Cost gain;
  };
  // Potentials only fall, so what a way gains together with its head's potential never rises. A node with many ways
  // keeps the best of them in front, and a search mostly needs no others.
  struct Front {
    std::uint32_t length = 0;
    std::uint32_t misses = 0;  // scans that needed the others, since they were chosen
    Cost best_behind = far;
  };
  struct Node {
    std::int64_t surplus = 0;
    Front front;
    std::uint32_t from = none;  // in the search
    std::uint32_t arc = none;
    bool is_settled = false;
    std::int32_t load = 0;  // the flow on the arc of its row
    Range range;
    std::vector<Way> ways_back;
  };

  [[nodiscard]] bool is_item(std::uint32_t arc) const { return arc < model_.size(); }
  [[nodiscard]] std::uint32_t arc_of(std::uint32_t node) const { return model_.size() + node; }
  [[nodiscard]] std::uint32_t arc_end() const { return arc_of(static_cast<std::uint32_t>(nodes_.size())); }
  [[nodiscard]] Cost gain_of(std::uint32_t arc) const { return is_item(arc) ? bonus_ + model_.weight(arc) : 0; }
  [[nodiscard]] std::int32_t flow_of(std::uint32_t arc) const {
    return is_item(arc) ? taken_[arc] : nodes_[arc - model_.size()].load;
  }
  [[nodiscard]] Range range_of(std::uint32_t arc) const {
    return is_item(arc) ? Range() : nodes_[arc - model_.size()].range;
  }
  // Its tail and its head.
  [[nodiscard]] std::array<std::uint32_t, 2> ends_of(std::uint32_t arc) const {
    const std::uint32_t node = arc - model_.size();
    const auto ends = is_item(arc)                           ? network_.ends[arc]
                      : network_.nodes[node].in_first_family ? std::array{network_.nodes[node].parent, node}
                                                             : std::array{node, network_.nodes[node].parent};
    return mirrored_ ? std::array{ends[1], ends[0]} : ends;
  }
  [[nodiscard]] Cost reduced_gain(std::uint32_t arc) const {
    const auto [tail, head] = ends_of(arc);
    return gain_of(arc) - potentials_[tail] + potentials_[head];
  }

  [[nodiscard]] bool has_enough_items() const {
    return std::all_of(network_.nodes.begin() + 1, network_.nodes.end(),
                       [&](const Network::Node& node) { return node.length >= model_.range(node.row).min; });
  }

  Work take_work() {
    context_.tally().add(Counter::matching_arcs, work_ / work_of_an_arc);
    next_poll_ = work_between_polls;
    return std::exchange(work_, 0);
  }

  // ---- The start

  // No item gains against them, but for those that no row of the first family holds.
  void start_potentials(std::span<const double> duals) {
    for (std::size_t node = 1; node < duals.size(); ++node) {
      if (!network_.nodes[node].in_first_family)
        potentials_[node] = potentials_[network_.nodes[node].parent] - static_cast<Cost>(std::floor(duals[node] + 0.5));
    }
    std::vector<Cost> best(nodes_.size(), -far);
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      const auto [tail, head] = network_.ends[item];
      best[tail] = std::max(best[tail], gain_of(item) + potentials_[head]);
    }
    for (std::size_t node = nodes_.size(); node-- > 1;)
      best[network_.nodes[node].parent] = std::max(best[network_.nodes[node].parent], best[node]);
    for (std::uint32_t node = 1; node < nodes_.size(); ++node) {
      const Network::Node& own = network_.nodes[node];
      if (!own.in_first_family || own.length == 0) continue;
      const bool must_fill = range_of(arc_of(node)).min > 0;
      potentials_[node] = own.parent != ground ? potentials_[own.parent]
                          : must_fill          ? best[node]
                                               : std::max<Cost>(best[node], 0);
    }
  }

  void list_arcs() {
    starts_.assign(nodes_.size() + 2, 0);
    const auto for_each_arc = [&](const auto& visit) {
      for (std::uint32_t arc = 0; arc < arc_end(); ++arc) {
        context_.check_at(arc);
        const auto [tail, head] = ends_of(arc);
        if (tail != ground) visit(arc, tail, head);  // No search goes on from the ground.
      }
    };
    for_each_arc([&](std::uint32_t /*arc*/, std::uint32_t tail, std::uint32_t /*head*/) { ++starts_[tail + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    ways_.resize(starts_.back());
    for_each_arc([&](std::uint32_t arc, std::uint32_t tail, std::uint32_t head) {
      ways_[starts_[tail + 1]++] = {head, arc, gain_of(arc)};
    });
  }

  void start_flows() {
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      if (network_.ends[item][0] == ground && reduced_gain(item) > 0) change_flow(item, 1);
    }
    for (std::uint32_t arc = arc_of(1); arc < arc_end(); ++arc)
      change_flow(arc, reduced_gain(arc) > 0 ? range_of(arc).max : range_of(arc).min);
  }

  void mirror() {
    mirrored_ = !mirrored_;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      potentials_[node] = -potentials_[node];
      nodes_[node].surplus = -nodes_[node].surplus;
      nodes_[node].ways_back.clear();
      nodes_[node].front = {};
    }
    list_arcs();
    for (std::uint32_t arc = 0; arc < arc_end(); ++arc) {
      if (arc != arc_of(ground) && flow_of(arc) > range_of(arc).min) open_way_back(arc);
    }
    work_ += work_to_list_an_item * model_.size();
  }

  // ---- Paths

  void open_way_back(std::uint32_t arc) {
    if (const auto [tail, head] = ends_of(arc); head != ground)
      nodes_[head].ways_back.push_back({tail, arc, -gain_of(arc)});
  }

  void change_flow(std::uint32_t arc, std::int32_t change) {
    const auto [tail, head] = ends_of(arc);
    const std::int32_t least = range_of(arc).min;
    const std::int32_t before = flow_of(arc);
    is_item(arc) ? void(taken_[arc] = before + change) : void(nodes_[arc - model_.size()].load += change);
    nodes_[tail].surplus -= change;
    nodes_[head].surplus += change;
    if (before <= least && before + change > least) open_way_back(arc);
    if (before <= least || before + change > least || head == ground) return;
    std::vector<Way>& ways = nodes_[head].ways_back;
    *std::ranges::find(ways, arc, &Way::arc) = ways.back();
    ways.pop_back();
  }

  // Returns the distance of the nearest end so far. It looks ahead towards the ground, since an early end prunes the
  // rest.
  Cost reach(std::uint32_t from, Way way, Cost distance, Cost now) {
    while (distance < std::min(nearest_, distances_[way.to])) {
      Node& node = nodes_[way.to];
      if (std::exchange(distances_[way.to], distance) == far) reached_.push_back(way.to);
      node.from = from;
      node.arc = way.arc;
      if (way.to == ground || node.surplus < 0) {
        end_ = way.to;
        return nearest_ = distance;
      }
      if (distance == now) {
        level_.push_back(way.to);
      } else {
        heap_.emplace_back(distance, way.to);
        std::ranges::push_heap(heap_, std::greater());
      }
      const Network::Node& own = network_.nodes[from = way.to];
      if (node.load == (own.in_first_family == mirrored_ ? node.range.max : node.range.min)) break;
      way = {own.parent, arc_of(from), 0};
      distance += potentials_[from] - potentials_[own.parent];
    }
    return nearest_;
  }

  void choose_front(std::span<Way> ways, Front& front) {
    const auto promise = [&](const Way& way) { return way.gain + potentials_[way.to]; };
    const std::size_t length = std::min(std::max(shortest_front, ways.size() / ways_for_one_in_front), ways.size() - 1);
    std::ranges::nth_element(ways, ways.begin() + static_cast<std::ptrdiff_t>(length), std::greater(), promise);
    front = {static_cast<std::uint32_t>(length), 0, promise(ways[length])};
    work_ += work_to_list_an_item * std::ssize(ways);
  }

  template <bool MayBeFull>
  void follow(std::uint32_t from, std::span<const Way> ways) {
    const Cost now = distances_[from];
    const Cost base = now + potentials_[from];
    const Cost* const potentials = potentials_.data();
    const Cost* const distances = distances_.data();
    Cost nearest = nearest_;
    std::size_t looked = 0;
    while (looked < ways.size() && nearest > now) {
      const Way& way = ways[looked++];
      const Cost distance = base - potentials[way.to] - way.gain;
      if (distance >= std::min(nearest, distances[way.to]) || (MayBeFull && flow_of(way.arc) == range_of(way.arc).max))
        continue;
      assert(distance >= now);
      nearest = reach(from, way, distance, now);
    }
    work_ += work_of_an_arc * static_cast<Work>(looked);
  }

  void scan(std::uint32_t from) {
    const std::span ways(ways_.data() + starts_[from], ways_.data() + starts_[from + 1]);
    Front& front = nodes_[from].front;
    if (front.misses >= (front.length == 0 ? 2 : misses_before_choosing) && ways.size() > 2 * shortest_front)
      choose_front(ways, front);
    follow<true>(from, ways.first(front.length));
    if (front.best_behind == far || distances_[from] + potentials_[from] - front.best_behind < nearest_) {
      ++front.misses;
      follow<true>(from, ways.subspan(front.length));
    }
    follow<false>(from, nodes_[from].ways_back);
    work_ += work_of_a_node;
    if (work_ >= next_poll_) {
      next_poll_ = work_ + work_between_polls;
      context_.check();
    }
  }

  // The nearest node that is not settled, if it is nearer than the nearest end; or `none`.
  std::uint32_t next_node() {
    while (next_in_level_ < level_.size() || !heap_.empty()) {
      std::uint32_t node = 0;
      if (next_in_level_ < level_.size()) {
        node = level_[next_in_level_++];
      } else {
        std::ranges::pop_heap(heap_, std::greater());
        node = heap_.back().second;
        heap_.pop_back();
      }
      if (!nodes_[node].is_settled) return distances_[node] < nearest_ ? node : none;
    }
    return none;
  }

  void augment(std::uint32_t source) {
    const auto is_forward = [&](std::uint32_t node) { return ends_of(nodes_[node].arc)[1] == node; };
    std::int64_t amount =
        end_ == ground ? nodes_[source].surplus : std::min(nodes_[source].surplus, -nodes_[end_].surplus);
    for (std::uint32_t node = end_; node != source; node = nodes_[node].from) {
      const std::uint32_t arc = nodes_[node].arc;
      amount = std::min<std::int64_t>(
          amount, is_forward(node) ? range_of(arc).max - flow_of(arc) : flow_of(arc) - range_of(arc).min);
    }
    for (std::uint32_t node = end_; node != source; node = nodes_[node].from)
      change_flow(nodes_[node].arc, static_cast<std::int32_t>(is_forward(node) ? amount : -amount));
  }

  // False if its surplus has nowhere to go.
  bool send_from(std::uint32_t source) {
    nearest_ = far;
    distances_[source] = 0;
    reached_.assign(1, source);
    heap_.clear();
    level_.clear();
    next_in_level_ = 0;
    for (std::uint32_t node = source; node != none; node = next_node()) {
      nodes_[node].is_settled = true;
      scan(node);
    }
    if (nearest_ == far) return false;
    for (const std::uint32_t node : reached_) {
      if (std::exchange(nodes_[node].is_settled, false)) potentials_[node] -= nearest_ - distances_[node];
      distances_[node] = far;
    }
    augment(source);
    return true;
  }

  void read_off(FlowResult& result) const {
    for (std::uint32_t item = 0; item < model_.size(); ++item) {
      assert(taken_[item] != 0 ? reduced_gain(item) >= 0 : reduced_gain(item) <= 0);
      if (taken_[item] != 0) result.items.push_back(item);
    }
    if (bonus_ != 0) return;
    result.duals.resize(model_.row_end);
    for (std::uint32_t node = 1; node < nodes_.size(); ++node)
      result.duals[network_.nodes[node].row] = Fine{reduced_gain(arc_of(node))} * fine_unit;
  }

  const Model& model_;
  const Network& network_;
  Cost bonus_;  // on each item
  const Context& context_;
  std::vector<Node> nodes_;
  std::vector<Cost> potentials_;
  std::vector<Cost> distances_;
  Buffer<std::uint8_t> taken_;
  std::vector<std::uint32_t> starts_;  // by node
  Buffer<Way> ways_;                   // along all arcs, full or not
  bool mirrored_ = false;
  Work work_ = 0;
  Work next_poll_ = work_between_polls;
  // Of the search at hand.
  std::vector<std::pair<Cost, std::uint32_t>> heap_;
  std::vector<std::uint32_t> level_;  // a queue of the nodes at the present distance, which need no heap
  std::size_t next_in_level_ = 0;
  std::vector<std::uint32_t> reached_;
  std::uint32_t end_ = ground;
  Cost nearest_ = far;
};

// By node.
Steps find_duals_by_descent(const Model& model, const Network& network, const Context& context,
                            std::vector<double>& duals) {
  const RowIndex rows(model, context);
  const CutPool cuts;
  const DescentScales scales(model, rows, cuts, context);
  Descent descent(scales, context);
  descent.load(Domain(model, rows), Iterate::origin(model));
  for (int round = 0; round < rounds_for_a_start; ++round) {
    descent.improve(no_cutoff);
    co_yield descent.take_work();
  }
  // A dual beyond any weight would be a sign that there is no solution, and of no use.
  const double greatest = 2 * static_cast<double>(heaviest_weight(model));
  for (const Network::Node& node : network.nodes)
    duals.push_back(std::clamp(descent.duals()[node.row], -greatest, greatest));
}

template <class Cost>
Steps solve_with_costs(const Model& model, const Network& network, Cost bonus, const Context& context,
                       FlowResult& result) {
  std::vector<double> duals = bonus == 0 ? auction_duals(model, network, context) : std::vector<double>();
  const bool may_start_again = bonus == 0 && duals.empty();
  auto paths = std::make_unique<ShortestPaths<Cost>>(model, network, bonus, context);
  Work spent = 0;
  for (Steps steps = paths->run(duals, result); !steps.ended();) {
    const Work work = steps.advance(context);
    co_yield work;
    if (may_start_again && !result.finished && (spent += work) > millisecond + patience_an_item * model.size()) break;
  }
  if (result.finished) co_return;
  co_yield find_duals_by_descent(model, network, context, duals);
  paths = std::make_unique<ShortestPaths<Cost>>(model, network, bonus, context);
  co_yield paths->run(std::move(duals), result);
}

}  // namespace

Steps solve_network(const Model& model, const Network& network, bool most_items_first, const Context& context,
                    FlowResult& result) {
  // One more item changes the others along a path, which visits each node once. Potentials are sums of a few such
  // paths.
  constexpr int room_for_sums = 64;
  const __int128_t longest_path =
      __int128_t{heaviest_weight(model) + 1} * static_cast<std::int64_t>(network.nodes.size() + 1);
  const __int128_t bonus = most_items_first ? longest_path : 0;
  if ((longest_path + bonus * 4) * room_for_sums < max_total_weight)
    return solve_with_costs(model, network, static_cast<Weight>(bonus), context, result);
  return solve_with_costs(model, network, bonus, context, result);
}

}  // namespace rainbow
