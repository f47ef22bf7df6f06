#include "core/system_limits.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <exception>
#include <fstream>
#include <sstream>
#include <vector>

#include "rainbow/limits.hpp"

namespace rainbow {
namespace {

bool lists(const std::string& list, const std::string& item) {
  return ("," + list + ",").find("," + item + ",") != std::string::npos;
}

// A line of /proc/self/cgroup. Version 2 names no controllers.
struct Membership {
  std::string controllers;
  std::string group;
};

std::vector<Membership> memberships(const std::string& root) {
  std::vector<Membership> found;
  std::ifstream file(root + "/proc/self/cgroup");
  for (std::string id, controllers, group;
       std::getline(file, id, ':') && std::getline(file, controllers, ':') && std::getline(file, group);)
    found.push_back({controllers, group});
  return found;
}

template <class Number>
void tighten(std::optional<Number>& limit, Number value) {
  limit = std::min(value, limit.value_or(value));
}

// No limit reads as "max", as -1, or as a number close to 2^63.
void read_group(const std::string& directory, bool unified, CgroupLimits& limits) {
  constexpr std::int64_t no_memory_limit = std::int64_t{1} << 60;
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (unified) {
    std::ifstream(directory + "/cpu.max") >> quota >> period;
  } else {
    std::ifstream(directory + "/cpu.cfs_quota_us") >> quota;
    if (quota > 0) std::ifstream(directory + "/cpu.cfs_period_us") >> period;
  }
  if (quota > 0 && period > 0) tighten(limits.cores, static_cast<unsigned>((quota + period - 1) / period));
  std::int64_t bytes = 0;
  std::ifstream(directory + (unified ? "/memory.max" : "/memory.limit_in_bytes")) >> bytes;
  if (bytes > 0 && bytes < no_memory_limit) tighten(limits.memory_bytes, static_cast<std::uint64_t>(bytes));
}

// A container's mount shows only the groups from `top` down. One outside them is covered by the mount's own directory.
void read_groups_upwards(const std::string& mount, const std::string& top, std::string group, bool unified,
                         CgroupLimits& limits) {
  if (top != "/") group = (group + "/").starts_with(top + "/") ? group.substr(top.size()) : "";
  if (group == "/" || !group.starts_with('/') || group.starts_with("/..")) group.clear();
  for (; !group.empty(); group.erase(group.rfind('/'))) read_group(mount + group, unified, limits);
  read_group(mount, unified, limits);
}

}  // namespace

CgroupLimits read_cgroup_limits(const std::string& root) {
  CgroupLimits limits;
  const std::vector<Membership> groups = memberships(root);
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    const std::size_t dash = line.find(" - cgroup");
    if (dash == std::string::npos) continue;
    std::string skipped, top, mount, type, options;
    std::istringstream(line) >> skipped >> skipped >> skipped >> top >> mount;
    std::istringstream(line.substr(dash + 3)) >> type >> skipped >> options;
    const bool unified = type == "cgroup2";
    for (const auto& [controllers, group] : groups) {
      const auto shares = [&, &own = controllers](const char* name) {
        return lists(own, name) && lists(options, name);
      };
      if (unified ? controllers.empty() : shares("cpu") || shares("memory"))
        read_groups_upwards(root + mount, top, group, unified, limits);
    }
  }
  return limits;
}

const CgroupLimits& cgroup_limits() {
  static const CgroupLimits limits = read_cgroup_limits("");
  return limits;
}

unsigned threads_within_ulimits() {
  // Each thread reserves a stack and an arena for malloc.
  rlim_t most = max_threads;
  for (const auto& [resource, each] :
       {std::pair(RLIMIT_AS, 192 << 20), std::pair(RLIMIT_DATA, 64 << 20), std::pair(RLIMIT_NPROC, 64)}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      most = std::min(most, limit.rlim_cur / each);
  }
  return static_cast<unsigned>(std::max<rlim_t>(most, 1));
}

std::uint64_t resident_bytes() {
  std::array<char, 128> text{};
  const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  const bool was_read = read(file, text.data(), text.size() - 1) > 0;
  close(file);
  char* after_mapped = nullptr;
  std::strtoull(text.data(), &after_mapped, 10);
  return was_read ? std::strtoull(after_mapped, nullptr, 10) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE)) : 0;
}

void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

bool has_address_limit() {
  return std::ranges::any_of(std::array{RLIMIT_AS, RLIMIT_DATA}, [](auto resource) {
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  });
}

unsigned threads_with_room(unsigned wanted) {
  // A stack, and an arena for malloc, which takes twice its size to align.
  constexpr std::size_t bytes_a_thread = std::size_t{144} << 20U;
  while (wanted > 1 && has_address_limit() && !can_map(bytes_a_thread * (wanted - 1))) wanted /= 2;
  return wanted;
}

// Each shared library has all of its thread-local data in one block, so touching any of it is enough.
void allocate_thread_locals() {
  thread_local volatile int exceptions_under_way = 0;
  exceptions_under_way = std::uncaught_exceptions();
  static_cast<void>(exceptions_under_way + 0);
}

bool can_map(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return memory != MAP_FAILED && munmap(memory, bytes) == 0;
}

unsigned threads_with_default_stacks(unsigned wanted) {
  constexpr std::size_t usual_stack = std::size_t{8} << 20U;
  pthread_attr_t attributes;
  std::size_t stack = 0;
  if (pthread_attr_init(&attributes) == 0) {
    pthread_attr_getstacksize(&attributes, &stack);
    pthread_attr_destroy(&attributes);
  }
  // Room for as much again is left to the work itself.
  while (wanted > 1 && stack > usual_stack && (stack > SIZE_MAX / 2 / wanted || !can_map(2 * stack * (wanted - 1))))
    wanted /= 2;
  return wanted;
}

}  // namespace rainbow
