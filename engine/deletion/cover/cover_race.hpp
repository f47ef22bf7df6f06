// One search for a small cover, that is, a set of elements that hits every set of a system.
#pragma once

#include <optional>

#include "core/budget.hpp"
#include "core/incumbent.hpp"
#include "deletion/cover/set_system.hpp"

namespace rainbow {

using Cover = std::vector<std::uint32_t>;

// What the threads of the search share.
class CoverRace {
 public:
  // Wants fewer than `limit` elements, and is over once it has `enough` or fewer, or once `outer` is.
  CoverRace(std::int64_t limit, std::int64_t enough, const Budget& budget, CoverRace* outer = nullptr)
      : best_(limit), enough_(enough), budget_(budget), outer_(outer) {}

  [[nodiscard]] std::int64_t limit() const { return best_.value(); }
  [[nodiscard]] std::int64_t enough() const { return enough_; }
  [[nodiscard]] bool over() const {
    return (best_.found() && limit() <= enough_) || (outer_ != nullptr && outer_->over());
  }
  [[nodiscard]] const Budget& budget() const { return budget_; }

  void offer(Cover cover) {
    const auto size = static_cast<std::int64_t>(cover.size());
    best_.offer(size, std::move(cover));
  }
  [[nodiscard]] std::optional<Cover> best() const {
    return best_.found() ? std::optional(best_.solution()) : std::nullopt;
  }

  // Work is counted in entries of sets read, and is what the search balances its walks against.
  void spend(std::uint64_t work) { outer_ != nullptr ? outer_->spend(work) : static_cast<void>(work_ += work); }
  [[nodiscard]] std::uint64_t spent() const { return work_; }

 private:
  Incumbent<std::less<>> best_;
  std::int64_t enough_;
  const Budget& budget_;
  CoverRace* outer_;
  std::atomic<std::uint64_t> work_ = 0;
};

// One task's counts, which reach the shared ones when it ends.
class CoverMeter {
 public:
  explicit CoverMeter(CoverRace& race) : race_(race) {}
  CoverMeter(const CoverMeter&) = delete;
  CoverMeter& operator=(const CoverMeter&) = delete;
  ~CoverMeter() {
    race_.budget().tally().add(Counter::nodes, nodes_);
    race_.spend(work_);
  }

  // Counts a node, polls the budget now and then, and says whether the race goes on.
  bool node(std::uint64_t work) {
    ++nodes_;
    if ((work_ += work) >= next_poll_) {
      race_.budget().check();
      next_poll_ = work_ + work_between_polls;
    }
    return !race_.over();
  }

 private:
  static constexpr std::uint64_t work_between_polls = 20'000;  // some tens of microseconds

  CoverRace& race_;
  std::uint64_t nodes_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t next_poll_ = 0;
};

inline constexpr std::uint32_t max_dense_elements = 512;

// The engines for up to max_dense_elements elements. They may throw Stopped.
void cover_pairs_densely(const SetSystem& sets, CoverRace& race);
void cover_sets_densely(const SetSystem& sets, CoverRace& race);

}  // namespace rainbow
