#include "deletion/cover/cover_step.hpp"

#include <algorithm>
#include <cassert>

#include "core/backwards.hpp"

namespace rainbow {

void CoverStep::defer(Elements test, Elements if_all, Elements otherwise) {
  assert(if_all.size() == otherwise.size());
  deferred_.push_back({listed_.size(), test.size(), if_all.size()});
  for (const Elements elements : {test, if_all, otherwise})
    listed_.insert(listed_.end(), elements.begin(), elements.end());
  cost_ += std::ssize(if_all);
}

Cover CoverStep::postsolve(const Cover& cover) const {
  std::vector<bool> covered(element_count_);
  for (const std::uint32_t element : cover) covered[passed_[element]] = true;
  for (const std::uint32_t element : taken_) covered[element] = true;
  // A decision tests only what was decided after it.
  for (const Deferred& decision : backwards(deferred_)) {
    const Elements listed = Elements(listed_).subspan(decision.start);
    const bool all =
        std::ranges::all_of(listed.first(decision.tested), [&](std::uint32_t element) { return covered[element]; });
    for (const std::uint32_t element : listed.subspan(decision.tested + (all ? 0 : decision.added), decision.added))
      covered[element] = true;
  }
  Cover restored;
  for (std::uint32_t element = 0; element < element_count_; ++element) {
    if (covered[element]) restored.push_back(element);
  }
  assert(std::ssize(restored) == std::ssize(cover) + cost_);
  return restored;
}

}  // namespace rainbow
