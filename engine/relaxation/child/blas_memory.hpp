// OpenBLAS maps a large buffer for each of its threads, and when the system refuses one it tries again for ever. So the
// room is checked first.
#pragma once

#include "relaxation/child/child_process.hpp"

namespace rainbow {

// For a step of run_in_child(): loads a library that uses BLAS, lowers `threads` to as many as there is room for, and
// maps the calling thread's buffer before anything else takes its room. Throws std::bad_alloc if it cannot.
[[nodiscard]] SharedLibrary load_with_blas(const char* file, const char* package, unsigned& threads);

}  // namespace rainbow
