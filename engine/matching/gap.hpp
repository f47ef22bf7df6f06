// Watches the progress of a solve, and ends it once it is within the gap that was asked for.
#pragma once

#include "model/model.hpp"
#include "rainbow/solve.hpp"

namespace rainbow {

// Whether the value is within that fraction of any optimum up to the bound. Costs are negative here.
[[nodiscard]] inline bool within_gap(Progress progress, double gap) {
  const auto [value, bound] = progress;
  return gap > 0 && (value >= 0 || bound < 0) &&
         static_cast<long double>(bound - value) <= static_cast<long double>(std::abs(bound)) * gap;
}

// Passes on only the progress that improves on all before it, and calls `enough` once that is within the gap.
[[nodiscard]] inline Limits watching_progress(const SolveOptions& options, std::function<void()> enough) {
  if (!(options.gap >= 0 && options.gap <= 1)) throw Error("the gap must be a fraction from 0 to 1");
  Limits limits = options.limits;
  limits.on_progress = [&options, enough = std::move(enough),
                        best = Progress{no_solution, max_total_weight}](const Progress& now) mutable {
    if (now.value <= best.value && now.bound >= best.bound) return;
    best = {std::max(best.value, now.value), std::min(best.bound, now.bound)};
    if (options.limits.on_progress)
      options.limits.on_progress(options.problem.minimize ? Progress{-best.value, -best.bound} : best);
    if (within_gap(best, options.gap)) enough();
  };
  return limits;
}

}  // namespace rainbow
