// Sweeps on a real one-node Slurm, which lives only as long as the test and in a network namespace of its own.
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "bench/slurm/job_script.hpp"
#include "tests/support/process.hpp"

namespace rainbow::testing {
namespace {

TEST(Slurm, AsksForNoMoreTasksThanRunsOrThanSlurmAllows) {
  EXPECT_EQ(bench::slurm_task_count(0, 3), 3U);
  EXPECT_EQ(bench::slurm_task_count(5000, 100'000), 1000U);
}

TEST(Slurm, GivesATaskTimeForAllRepetitionsOfItsCells) {
  bench::SlurmSweep sweep;
  sweep.pending_runs = 40;
  sweep.cells = 4;
  sweep.repetitions = 10;
  sweep.seconds = 40 * 60;
  EXPECT_EQ(std::ranges::count(bench::sbatch_command(sweep, {"/d", "name", 40, 3}), "--time=30"), 1);
}

TEST(Slurm, RunsCancelsAndResumesSweeps) {
  const Finished probe = run_process({"/bin/sh", "-c", "unshare --net --uts true"});
  const char* ci = std::getenv("CI");
  const bool required = geteuid() == 0 && ci != nullptr && std::string_view(ci) == "true";
  if (probe.exit_code != 0 && !required)
    GTEST_SKIP() << "Slurm is NOT tested: that needs root, to make a network namespace. " << probe.err;

  const ScratchDirectory scratch;
  const std::string here = RAINBOW_SOURCE_DIR "/tests/slurm/";
  const Finished finished =
      run_process({"/usr/bin/env", "unshare", "--net", "--uts", here + "with_slurm.sh", scratch.path("slurm"),
                   here + "scenarios.sh", RAINBOW_PROGRAM_PATH, scratch.path("work")});
  EXPECT_EQ(finished.exit_code, 0) << finished.out << finished.err;
}

}  // namespace
}  // namespace rainbow::testing
