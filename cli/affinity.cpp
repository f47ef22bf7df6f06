#include "cli/affinity.hpp"

#include <sched.h>

namespace rainbow::cli {
namespace {

cpu_set_t first_affinity;

void note_first_affinity(int /*argc*/, char** /*argv*/, char** /*environment*/) {
  sched_getaffinity(0, sizeof first_affinity, &first_affinity);
}

// The loader calls what stands in this section before the initializers of any library.
[[gnu::used, gnu::section(".preinit_array")]] void (*const before_the_libraries)(int, char**,
                                                                                 char**) = note_first_affinity;

}  // namespace

void restore_first_affinity() {
  if (CPU_COUNT(&first_affinity) > 0) sched_setaffinity(0, sizeof first_affinity, &first_affinity);
}

}  // namespace rainbow::cli
