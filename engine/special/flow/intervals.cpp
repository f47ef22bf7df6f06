#include "special/flow/intervals.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <numeric>
#include <queue>

namespace rainbow {
namespace {

// Node t lies before moment t. Its potential is the greatest gain of a path to it, as of the last search.
class Machines {
 public:
  Machines(std::span<const Interval> intervals, std::uint32_t moments, const Context& context)
      : intervals_(intervals),
        context_(context),
        starts_(moments + 3),
        around_(2 * intervals.size()),
        is_taken_(intervals.size()),
        idle_(moments),
        potentials_(moments + 1),
        ways_(moments + 1) {
    for (const Interval& interval : intervals) ++starts_[interval.first + 2], ++starts_[interval.end + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t number = 0; number < intervals.size(); ++number)
      around_[starts_[intervals[number].first + 1]++] = around_[starts_[intervals[number].end + 1]++] = number;
    for (std::uint32_t node = 1; node <= moments; ++node) {
      potentials_[node] = potentials_[node - 1];
      for (const std::uint32_t number : at(node)) {
        if (const Interval& own = intervals[number]; own.end == node)
          potentials_[node] = std::max(potentials_[node], potentials_[own.first] + own.weight);
      }
    }
  }

  // Says whether another one would gain.
  bool find_path() {
    using Entry = std::pair<Sum, std::uint32_t>;
    std::vector<Sum> losses(potentials_.size(), Sum{1} << 100U);
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    queue.emplace(losses[0] = 0, 0);
    for (std::uint64_t steps = 0; !queue.empty();) {
      const auto [loss, node] = queue.top();
      queue.pop();
      if (loss > losses[node]) continue;
      context_.check_at(++steps);
      const auto reach = [&, from = node, base = loss - potentials_[node]](std::uint32_t to, Weight gain,
                                                                           std::uint32_t interval) {
        if (base + potentials_[to] - gain >= losses[to]) return;
        queue.emplace(losses[to] = base + potentials_[to] - gain, to);
        ways_[to] = {from, interval};
      };
      if (node < idle_.size()) reach(node + 1, 0, none);
      if (node > 0 && idle_[node - 1] > 0) reach(node - 1, 0, none);
      for (const std::uint32_t number : at(node)) {
        const Interval& own = intervals_[number];
        if (is_taken_[number] == (own.end == node))
          reach(own.first ^ own.end ^ node, is_taken_[number] ? -own.weight : own.weight, number);
      }
    }
    for (std::size_t node = 0; node < losses.size(); ++node) potentials_[node] -= losses[node];
    context_.tally().add(Counter::matching_arcs, around_.size());
    context_.check();
    return potentials_.back() > 0;
  }

  void add_machine() {
    for (auto node = static_cast<std::uint32_t>(idle_.size()); node != 0; node = ways_[node].from) {
      const auto [from, interval] = ways_[node];
      interval != none ? is_taken_[interval].flip() : from < node ? void(++idle_[from]) : void(--idle_[node]);
    }
  }

  [[nodiscard]] IntervalChoice choice() const {
    IntervalChoice result;
    for (std::uint32_t number = 0; number < intervals_.size(); ++number) {
      if (is_taken_[number]) result.chosen.push_back(number);
    }
    for (std::uint32_t moment = 0; moment < idle_.size(); ++moment) {
      assert(potentials_[moment + 1] >= potentials_[moment]);
      if (potentials_[moment + 1] > potentials_[moment]) result.binding.push_back(moment);
    }
    return result;
  }

 private:
  using Sum = __int128_t;
  struct Way {
    std::uint32_t from;
    std::uint32_t interval;  // or `none`, for a moment of idling
  };

  // The intervals that start or end there.
  [[nodiscard]] std::span<const std::uint32_t> at(std::uint32_t node) const {
    return {around_.data() + starts_[node], around_.data() + starts_[node + 1]};
  }

  std::span<const Interval> intervals_;
  const Context& context_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> around_;
  std::vector<bool> is_taken_;
  std::vector<std::uint32_t> idle_;  // by moment: machines
  std::vector<Sum> potentials_;
  std::vector<Way> ways_;
};

}  // namespace

IntervalChoice heaviest_intervals(std::span<const Interval> intervals, std::uint32_t moments, std::uint32_t machines,
                                  const Context& context) {
  Machines flow(intervals, moments, context);
  for (std::uint32_t used = 0; used < machines && flow.find_path(); ++used) flow.add_machine();
  return flow.choice();
}

}  // namespace rainbow
