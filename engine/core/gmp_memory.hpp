// GMP ends the process when it cannot allocate, and an exception from within it may leave a number half changed.
#pragma once

#include <cstddef>

namespace rainbow {

// While one lives, GMP on its thread draws on a reserve when memory runs out, and check() then throws std::bad_alloc.
// Make it before the first number, and let it outlive the last. Other users of GMP in the process are not affected.
class GmpMemory {
 public:
  // The reserve is larger by `long_step_bytes`, for a single step on long numbers.
  explicit GmpMemory(std::size_t long_step_bytes = 0);
  GmpMemory(const GmpMemory&) = delete;
  GmpMemory& operator=(const GmpMemory&) = delete;
  ~GmpMemory();

  // Call it between steps that together allocate less than a megabyte.
  void check() const;

 private:
  static void* resize(void* memory, std::size_t old_bytes, std::size_t bytes);

  void* reserve_;
  GmpMemory* outer_;
};

}  // namespace rainbow
