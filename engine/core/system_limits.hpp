// What the system lets this process have: the limits of its control groups and of ulimit.
//
// oneTBB, OpenMP and OpenBLAS look at none of them, and end the process or hang when they meet one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace rainbow {

// The tightest of the process's own group and all groups above it, of cgroup version 1 or 2.
struct CgroupLimits {
  std::optional<unsigned> cores;  // the CPU quota, rounded up
  std::optional<std::uint64_t> memory_bytes;
};

// `root` is a directory that stands for / in every path, or empty.
[[nodiscard]] CgroupLimits read_cgroup_limits(const std::string& root);
// Read once.
[[nodiscard]] const CgroupLimits& cgroup_limits();

// A cautious count from the limits on address space, data and processes.
[[nodiscard]] unsigned threads_within_ulimits();

// What the process has in memory, or 0 if that is unknown. It allocates nothing.
[[nodiscard]] std::uint64_t resident_bytes();
// Gives the system back what the allocator has kept.
void return_freed_memory();

// Whether ulimit limits the address space or the data.
[[nodiscard]] bool has_address_limit();
// How many of `wanted` threads such a limit now leaves room for. The calling thread counts as one.
[[nodiscard]] unsigned threads_with_room(unsigned wanted);
// Those of this library and of the C++ runtime, for the calling thread.
void allocate_thread_locals();

// Whether the system would now grant so much more writable memory.
[[nodiscard]] bool can_map(std::size_t bytes);

// How many of `wanted` threads a library can have that starts them with the default stack, which `ulimit -s` sets.
// The calling thread counts as one.
[[nodiscard]] unsigned threads_with_default_stacks(unsigned wanted);

}  // namespace rainbow
