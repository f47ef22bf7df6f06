#include "core/tally.hpp"

namespace rainbow {

void Tally::add_seconds(const char* phase, double seconds) {
  const std::lock_guard lock(mutex_);
  seconds_[phase] += seconds;
}

Stats Tally::stats() const {
  static constexpr std::array names = {"blocks",
                                       "blocks_by_bitset",
                                       "blocks_by_search",
                                       "subsets",
                                       "obstructions",
                                       "nodes",
                                       "bitset_nodes",
                                       "branches",
                                       "reduced_edges",
                                       "local_search_moves",
                                       "lp_iterations",
                                       "cuts",
                                       "sweeps",
                                       "matching_arcs",
                                       "table_entries",
                                       "regions",
                                       "cores",
                                       "moments",
                                       "sdp_iterations",
                                       "proof_steps",
                                       "proof_bytes"};
  static_assert(names.size() == static_cast<std::size_t>(Counter::end));
  Stats stats;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (const std::uint64_t count = counters_[i].load(); count > 0) stats.counters[names[i]] = count;
  }
  const std::lock_guard lock(mutex_);
  stats.seconds = seconds_;
  return stats;
}

void add_stats(Stats& total, const Stats& more) {
  for (const auto& [counter, count] : more.counters) total.counters[counter] += count;
  for (const auto& [phase, seconds] : more.seconds) total.seconds[phase] += seconds;
  total.out_of_memory = total.out_of_memory || more.out_of_memory;
}

}  // namespace rainbow
