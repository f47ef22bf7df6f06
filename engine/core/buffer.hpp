// A vector for the arrays that grow with the instance.
//
// Random access to them misses the TLB as often as the cache, so large ones ask for huge pages. Like a plain array,
// and unlike std::vector, `Buffer<int>(n)` and `resize(n)` leave the new elements uninitialized.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace rainbow {

[[nodiscard]] void* allocate_pages(std::size_t bytes);
void release_pages(void* memory, std::size_t bytes) noexcept;

template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class U>
  explicit PageAllocator(const PageAllocator<U>& /*other*/) {}

  [[nodiscard]] T* allocate(std::size_t count) { return static_cast<T*>(allocate_pages(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept { release_pages(memory, count * sizeof(T)); }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    ::new (static_cast<void*>(place)) U(std::forward<Arguments>(arguments)...);
  }
  friend bool operator==(const PageAllocator& /*a*/, const PageAllocator& /*b*/) { return true; }
};

template <class T>
using Buffer = std::vector<T, PageAllocator<T>>;

}  // namespace rainbow
