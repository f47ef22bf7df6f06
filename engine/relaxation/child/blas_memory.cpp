#include "relaxation/child/blas_memory.hpp"

#include <sys/resource.h>

#include <cstdlib>
#include <new>

#include "core/system_limits.hpp"

namespace rainbow {
namespace {

// A buffer is 128 MiB and a page on x86-64, and less elsewhere.
constexpr std::size_t blas_buffer_bytes = std::size_t{129} << 20U;

bool has_memory_ulimit() {
  rlimit space{};
  rlimit data{};
  return getrlimit(RLIMIT_AS, &space) != 0 || getrlimit(RLIMIT_DATA, &data) != 0 || space.rlim_cur != RLIM_INFINITY ||
         data.rlim_cur != RLIM_INFINITY;
}

void limit_blas_threads(unsigned& threads) {
  // The other threads map their buffers when they like, perhaps after the matrices, which may take half of the limit.
  // Each is one of the library's and one of ours, with a buffer apiece.
  constexpr std::size_t buffers_of_room = 6;
  threads = threads_with_default_stacks(threads);
  while (threads > 1 && has_memory_ulimit() && !can_map(buffers_of_room * blas_buffer_bytes * threads)) threads /= 2;
  for (const char* name : {"OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"}) setenv(name, std::to_string(threads).c_str(), 1);
}

void reserve_blas_buffer(const SharedLibrary& library) {
  if (!library.has("blas_memory_alloc")) return;  // another BLAS
  if (!can_map(blas_buffer_bytes)) throw std::bad_alloc();
  // The library keeps a freed buffer for its next call.
  library.function<void(void*)>("blas_memory_free")(library.function<void*(int)>("blas_memory_alloc")(0));
}

}  // namespace

SharedLibrary load_with_blas(const char* file, const char* package, unsigned& threads) {
  limit_blas_threads(threads);
  // Some versions map a buffer while they load, before it is known which BLAS this is. Loading takes milliseconds.
  constexpr int seconds_to_load = 1;
  if (has_memory_ulimit() && !can_map(2 * blas_buffer_bytes)) run_out_of_memory_after(seconds_to_load);
  const SharedLibrary library(file, package);
  run_out_of_memory_after(0);
  reserve_blas_buffer(library);
  return library;
}

}  // namespace rainbow
