// A range from its end to its start. Clang 14 cannot compile the views of GCC 12's library.
#pragma once

#include <iterator>

namespace rainbow {

template <class Iterator>
struct Backwards {
  Iterator first;
  Iterator last;

  [[nodiscard]] Iterator begin() const { return first; }
  [[nodiscard]] Iterator end() const { return last; }
};

// The elements must outlive the result.
template <class Range>
[[nodiscard]] auto backwards(Range&& range) {
  return Backwards<decltype(range.rbegin())>{range.rbegin(), range.rend()};
}

}  // namespace rainbow
