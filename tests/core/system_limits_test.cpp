// The limits of control groups, read from trees that stand for those of real systems.
#include "core/system_limits.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <map>

#include "tests/support/process.hpp"

namespace rainbow {
namespace {

CgroupLimits limits_among(const std::map<std::string, std::string>& files) {
  const testing::ScratchDirectory root;
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories(std::filesystem::path(root.path(name)).parent_path());
    root.write(name, text);
  }
  return read_cgroup_limits(root.path(""));
}

TEST(Cgroups, TheTightestGroupAboveTheProcessCounts) {
  const CgroupLimits limits = limits_among({
      {"proc/self/cgroup", "0::/slurm/job/step\n"},
      {"proc/self/mountinfo", "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"},
      {"sys/fs/cgroup/slurm/cpu.max", "800000 100000\n"},
      {"sys/fs/cgroup/slurm/job/cpu.max", "250000 100000\n"},
      {"sys/fs/cgroup/slurm/job/memory.max", "1000000\n"},
      {"sys/fs/cgroup/slurm/job/step/cpu.max", "max 100000\n"},
      {"sys/fs/cgroup/slurm/job/step/memory.max", "max\n"},
      {"sys/fs/cgroup/slurm/other/memory.max", "5\n"},
  });
  EXPECT_EQ(limits.cores, 3U);
  EXPECT_EQ(limits.memory_bytes, 1'000'000U);
}

TEST(Cgroups, VersionOneInAContainerShowsOnlyItsOwnGroups) {
  const CgroupLimits limits = limits_among({
      {"proc/self/cgroup", "5:memory:/docker/abc/inner\n3:cpu,cpuacct:/docker/abc\n2:cpuset:/\n"},
      {"proc/self/mountinfo",
       "1 0 0:1 /docker/abc /cg/memory rw - cgroup cgroup rw,memory\n"
       "2 0 0:2 /docker/abc /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"},
      {"cg/memory/memory.limit_in_bytes", "9223372036854771712\n"},
      {"cg/memory/inner/memory.limit_in_bytes", "4096\n"},
      {"cg/cpu,cpuacct/cpu.cfs_quota_us", "50000\n"},
      {"cg/cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
  });
  EXPECT_EQ(limits.cores, 1U);
  EXPECT_EQ(limits.memory_bytes, 4096U);
}

TEST(Cgroups, NoneMeansNoLimit) {
  const CgroupLimits limits = limits_among({});
  EXPECT_FALSE(limits.cores || limits.memory_bytes);
}

}  // namespace
}  // namespace rainbow
