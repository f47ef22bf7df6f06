// Shares the work among methods of which none is known to be the fastest, so that the result comes within a constant
// factor of the time that the best would take alone.
#pragma once

#include <algorithm>
#include <list>

#include "core/steps.hpp"

namespace rainbow {

class Race {
 public:
  // The steps get `head_start` to themselves, or wait if it is negative, and then work in proportion to `share`. A
  // runner may enter another.
  void enter(Steps steps, double share = 1, Work head_start = 0) {
    runners_.push_back({std::move(steps), share, now_ - static_cast<double>(head_start) / share});
  }

  [[nodiscard]] bool ended() const { return runners_.empty(); }

  // Takes a step of the runner that is furthest behind.
  Work advance(const Context& context) {
    const auto runner = std::ranges::min_element(runners_, {}, &Runner::clock);
    now_ = runner->clock;
    const Work work = runner->steps.advance(context);
    runner->clock += static_cast<double>(work) / runner->share;
    if (runner->steps.ended()) runners_.erase(runner);
    return work;
  }

 private:
  struct Runner {
    Steps steps;
    double share;
    double clock;
  };

  std::list<Runner> runners_;
  double now_ = 0;
};

}  // namespace rainbow
