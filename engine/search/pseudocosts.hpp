// What fixing each item has cost the LP lately, for each unit of change. Threads share it without locks, and a lost
// update only costs a sample.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

namespace rainbow {

class Pseudocosts {
 public:
  explicit Pseudocosts(std::uint32_t items) : history_(items) {}

  void record(std::uint32_t item, bool in, float value, double loss) {
    const auto rate = static_cast<float>(std::max(loss, 0.0) / std::max(in ? 1 - value : value, least_change));
    history_[item][in ? 1 : 0].add(rate);
  }

  // With the mean over all items as a prior.
  [[nodiscard]] double score(std::uint32_t item, float value, const std::array<float, 2>& prior) const {
    return history_[item][0].mean(prior[0]) * value * history_[item][1].mean(prior[1]) * (1 - value);
  }

  // On both sides.
  [[nodiscard]] bool has_samples(std::uint32_t item) const {
    return history_[item][0].samples() > 0 && history_[item][1].samples() > 0;
  }

  [[nodiscard]] std::array<float, 2> prior() const {
    std::array<float, 2> means{};
    for (std::size_t side = 0; side < 2; ++side) {
      float total = tiny;
      float count = tiny;
      for (const auto& history : history_) {
        if (history[side].samples() == 0) continue;
        total += history[side].mean(0);
        ++count;
      }
      means[side] = total / count;
    }
    return means;
  }

 private:
  // A loss divided by a smaller change of value would be mostly noise.
  static constexpr float least_change = 0.05F;
  // A mean follows about the last so many samples, since costs change as the search moves on.
  static constexpr float memory = 16;
  // The prior counts as so many samples.
  static constexpr float prior_weight = 0.25F;
  // Makes the prior 1 while there is no sample.
  static constexpr float tiny = 1e-6F;

  class Mean {
   public:
    void add(float sample) {
      const float count = std::min(samples() + 1, memory);
      const float old = mean_.load(std::memory_order_relaxed);
      mean_.store(old + (sample - old) / count, std::memory_order_relaxed);
      count_.store(count, std::memory_order_relaxed);
    }
    [[nodiscard]] float samples() const { return count_.load(std::memory_order_relaxed); }
    [[nodiscard]] float mean(float prior) const {
      return (mean_.load(std::memory_order_relaxed) * samples() + prior_weight * prior) / (samples() + prior_weight);
    }

   private:
    std::atomic<float> mean_ = 0;
    std::atomic<float> count_ = 0;
  };

  std::vector<std::array<Mean, 2>> history_;  // out, in
};

}  // namespace rainbow
