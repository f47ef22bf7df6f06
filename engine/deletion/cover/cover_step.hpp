// What one round of reductions decided, kept so that a cover of what is left can be lifted to a cover of what was.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace rainbow {

// A set of elements that hits every set of a system.
using Cover = std::vector<std::uint32_t>;

// All numbers are elements of the system before the step.
class CoverStep {
 public:
  using Elements = std::span<const std::uint32_t>;

  CoverStep(std::uint32_t element_count, std::shared_ptr<const CoverStep> before)
      : element_count_(element_count), before_(std::move(before)) {}

  void take(std::uint32_t element) {
    taken_.push_back(element);
    ++cost_;
  }
  // A decision that waits for the rest: a cover that holds all of `test` gets `if_all`, and any other `otherwise`. The
  // two have one size, and the elements of `test` are still undecided.
  void defer(Elements test, Elements if_all, Elements otherwise);
  // Gives an element that is left the next number of the reduced system.
  std::uint32_t pass_on(std::uint32_t element) {
    passed_.push_back(element);
    return passed_count() - 1;
  }

  [[nodiscard]] std::uint32_t passed_count() const { return static_cast<std::uint32_t>(passed_.size()); }
  // How many elements postsolve() adds.
  [[nodiscard]] std::int64_t cost() const { return cost_; }
  [[nodiscard]] bool deferred_any() const { return !deferred_.empty(); }
  [[nodiscard]] const CoverStep* before() const { return before_.get(); }
  // Ascending.
  [[nodiscard]] Cover postsolve(const Cover& cover) const;

 private:
  struct Deferred {
    std::size_t start;  // in listed_, where `test`, `if_all` and `otherwise` follow one another
    std::size_t tested;
    std::size_t added;
  };

  std::uint32_t element_count_;
  std::shared_ptr<const CoverStep> before_;
  std::vector<std::uint32_t> passed_;
  std::vector<std::uint32_t> taken_;
  std::vector<std::uint32_t> listed_;
  std::vector<Deferred> deferred_;
  std::int64_t cost_ = 0;
};

}  // namespace rainbow
