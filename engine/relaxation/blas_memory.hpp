// OpenBLAS maps a large buffer for each of its threads, and when the system refuses one it tries again for ever. So the
// room is checked first. Both functions are for the child process that loads it.
#pragma once

#include "relaxation/child_process.hpp"

namespace rainbow {

// Before the library is loaded: tells it to start no more of `threads` than there is room for.
void limit_blas_threads(unsigned threads);

// After that: maps the calling thread's buffer before anything else takes its room. Throws std::bad_alloc if it cannot.
void reserve_blas_buffer(const SharedLibrary& library);

}  // namespace rainbow
