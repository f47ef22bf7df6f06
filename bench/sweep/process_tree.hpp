// The descendants of this process, as /proc shows them.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <vector>

namespace rainbow::bench {

[[nodiscard]] std::vector<pid_t> descendants();
// 0 for a process that is gone.
[[nodiscard]] std::uint64_t resident_bytes(pid_t process);

}  // namespace rainbow::bench
