#include "core/gmp_memory.hpp"

#include <gmp.h>

#include <cstdlib>
#include <mutex>
#include <new>
#include <utility>

namespace rainbow {
namespace {

constexpr std::size_t reserve_bytes = std::size_t{4} << 20U;

thread_local GmpMemory* innermost = nullptr;

// GMP has one set of functions for the process. These had the job before, and keep it for everyone else.
void* (*others_allocate)(std::size_t) = nullptr;
void* (*others_resize)(void*, std::size_t, std::size_t) = nullptr;
void (*others_release)(void*, std::size_t) = nullptr;

}  // namespace

GmpMemory::GmpMemory(std::size_t long_step_bytes)
    : reserve_(std::malloc(reserve_bytes + long_step_bytes)), outer_(innermost) {
  if (reserve_ == nullptr) throw std::bad_alloc();
  static std::once_flag installed;
  std::call_once(installed, [] {
    mp_get_memory_functions(&others_allocate, &others_resize, &others_release);
    mp_set_memory_functions(
        [](std::size_t bytes) { return innermost != nullptr ? resize(nullptr, 0, bytes) : others_allocate(bytes); },
        resize,
        [](void* memory, std::size_t bytes) {
          innermost != nullptr ? std::free(memory) : others_release(memory, bytes);
        });
  });
  innermost = this;
}

GmpMemory::~GmpMemory() {
  innermost = outer_;
  std::free(reserve_);
}

void GmpMemory::check() const {
  if (reserve_ == nullptr) throw std::bad_alloc();
}

void* GmpMemory::resize(void* memory, std::size_t old_bytes, std::size_t bytes) {
  if (innermost == nullptr) return others_resize(memory, old_bytes, bytes);
  if (void* resized = std::realloc(memory, bytes)) return resized;
  std::free(std::exchange(innermost->reserve_, nullptr));
  if (void* resized = std::realloc(memory, bytes)) return resized;
  throw std::bad_alloc();  // Another thread took the reserve. This may leak, which is better than ending.
}

}  // namespace rainbow
