// One search for a small cover: what its threads share, and how it is cut into steps.
#pragma once

#include <optional>

#include "core/depth_first.hpp"
#include "core/incumbent.hpp"
#include "core/steps.hpp"
#include "deletion/cover/cover_step.hpp"
#include "deletion/cover/set_system.hpp"

namespace rainbow {

class CoverRace {
 public:
  // Wants fewer than `limit` elements, and is over once it has `enough` or fewer, or once `outer` is.
  CoverRace(std::int64_t limit, std::int64_t enough, const Context& context, CoverRace* outer = nullptr)
      : best_(limit),
        enough_(enough),
        context_(context),
        outer_(outer),
        work_(outer != nullptr ? outer->work_ : own_work_) {}

  [[nodiscard]] std::int64_t limit() const { return best_.value(); }
  [[nodiscard]] std::int64_t enough() const { return enough_; }
  [[nodiscard]] bool over() const {
    return (best_.found() && limit() <= enough_) || (outer_ != nullptr && outer_->over());
  }
  [[nodiscard]] const Context& context() const { return context_; }

  void offer(Cover cover) {
    const auto size = static_cast<std::int64_t>(cover.size());
    best_.offer(size, std::move(cover));
  }
  [[nodiscard]] std::optional<Cover> best() const {
    return best_.found() ? std::optional(best_.solution()) : std::nullopt;
  }

  // A race and those within it have one count.
  void spend(Work work) { work_.fetch_add(work, std::memory_order_relaxed); }
  [[nodiscard]] Work spent() const { return work_.load(std::memory_order_relaxed); }

 private:
  Incumbent<std::less<>> best_;
  std::int64_t enough_;
  const Context& context_;
  CoverRace* outer_;
  std::atomic<Work>& work_;
  alignas(64) std::atomic<Work> own_work_ = 0;
};

// One task's counts, which reach the shared ones now and then.
class CoverMeter {
 public:
  explicit CoverMeter(CoverRace& race) : race_(race) {}
  CoverMeter(const CoverMeter&) = delete;
  CoverMeter& operator=(const CoverMeter&) = delete;
  ~CoverMeter() {
    race_.context().tally().add(Counter::nodes, nodes_);
    race_.spend(work_);
  }

  // Counts a node, polls the context now and then, and says whether the race goes on.
  bool node(std::uint64_t work) {
    if ((work_ += static_cast<Work>(work)) >= work_between_polls || nodes_ == 0) {
      race_.spend(std::exchange(work_, 0));
      race_.context().check();
    }
    ++nodes_;
    return !race_.over();
  }

 private:
  static constexpr Work work_between_polls = 50 * microsecond;

  CoverRace& race_;
  std::uint64_t nodes_ = 0;
  Work work_ = 0;
};

// The search of core/depth_first.hpp, a slice at each step, until the race is over or no node is left.
template <class Node, class MakeExpander>
Steps race_depth_first(Node root, std::uint64_t warm_up, CoverRace& race, MakeExpander make_expander) {
  std::vector<std::vector<Node>> stacks(1);
  stacks[0].push_back(std::move(root));
  while (!stacks.empty() && !race.over()) {
    const Work start = race.spent();
    const Work end = start + slice_after(start, race.context());
    resume_depth_first(stacks, warm_up, race.context(), make_expander, [&] { return race.spent() >= end; });
    co_yield race.spent() - start;
  }
}

}  // namespace rainbow
