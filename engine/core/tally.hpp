// Counters of work and times of phases, which any thread may add to. Hot loops count locally and add once.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <mutex>

#include "rainbow/limits.hpp"

namespace rainbow {

enum class Counter {
  blocks,
  blocks_by_bitset,
  blocks_by_search,
  subsets,       // sets of colors whose deletion was tested
  obstructions,  // distinct color sets that have to be hit
  nodes,         // of the searches for a deletion set, and of the search with LP bounds
  bitset_nodes,
  branches,  // partial or whole choices φ
  reduced_edges,
  local_search_moves,
  lp_iterations,
  cuts,
  lp_passes,      // over the items, by the descent; released under the name "sweeps"
  matching_arcs,  // read by the search for a plain matching
  table_entries,  // written or compared, over a tree decomposition
  regions,        // solved apart
  cores,          // found by the SAT solver
  moments,        // variables of semidefinite programs
  sdp_iterations,
  proof_steps,
  proof_bytes,
  end,
};

class Tally {
 public:
  void add(Counter counter, std::uint64_t amount) {
    counters_[static_cast<std::size_t>(counter)].fetch_add(amount, std::memory_order_relaxed);
  }
  [[nodiscard]] std::uint64_t count(Counter counter) const { return counters_[static_cast<std::size_t>(counter)]; }
  void add_seconds(const char* phase, double seconds);
  // Leaves out the counters that are zero.
  [[nodiscard]] Stats stats() const;

 private:
  alignas(64) std::array<std::atomic<std::uint64_t>, static_cast<std::size_t>(Counter::end)> counters_{};
  mutable std::mutex mutex_;
  std::map<std::string, double> seconds_;
};

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  // The seconds so far, and a new start.
  double lap() {
    const double elapsed = seconds();
    start_ = std::chrono::steady_clock::now();
    return elapsed;
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// For a call that is made of several.
void add_stats(Stats& total, const Stats& more);

}  // namespace rainbow
