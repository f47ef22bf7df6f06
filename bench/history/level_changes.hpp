// Finds the builds at which a measurement steps to a new level.
#pragma once

#include <span>
#include <vector>

namespace rainbow::bench::history {

// One build's measurement. The distances are relative, and zero without repetitions.
struct Level {
  double value = 0;
  double error = 0;   // to the nearest other repetition, which tells how far off the value could have been
  double spread = 0;  // to the median one
};

struct LevelChange {
  std::size_t at;  // the first build of the new level
  double before;
  double after;
};

// For what repeats exactly: every change from one build to the next of more than `threshold` times the earlier value.
[[nodiscard]] std::vector<LevelChange> exact_steps(std::span<const Level> levels, double threshold);

struct NoisyRule {
  double threshold = 0;  // the relative change that matters
  double alpha = 0;      // the chance of a false step that this series may have
};

// For positive values with noise. The series is cut into stretches of one level each, and a cut must explain far more
// than noise would.
[[nodiscard]] std::vector<LevelChange> noisy_steps(std::span<const Level> levels, const NoisyRule& rule);

// Whether noisy_steps() can tell noise from a step at all: from repetitions, or else from enough builds.
[[nodiscard]] bool noise_is_known(std::span<const Level> levels);

}  // namespace rainbow::bench::history
