// With OMP_PROC_BIND or OMP_PLACES set, OpenMP's runtime binds the first thread to one core before main() starts. Every
// later thread and child process would inherit that.
#pragma once

namespace rainbow::cli {

// Gives the calling thread the cores that the process was started with.
void restore_first_affinity();

}  // namespace rainbow::cli
