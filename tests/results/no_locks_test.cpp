// A database on a file system that refuses every lock, as Lustre does unless it is mounted with `flock`.
#include <fcntl.h>
#include <gtest/gtest.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <thread>

#include "rainbow/instance.hpp"
#include "tests/results/sample_runs.hpp"

namespace rainbow::testing {
namespace {

// Locks fail with ENOSYS in the calling thread, and in the programs that it starts.
bool refuse_locks() {
  std::array<sock_filter, 10> program = {{
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_flock, 7, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_fcntl, 0, 5),
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args[1])),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, F_GETLK, 4, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, F_SETLK, 3, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, F_SETLKW, 2, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, F_OFD_SETLK, 1, 0),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENOSYS),
  }};
  const sock_fprog filter{program.size(), program.data()};
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0;
}

template <class Work>
void without_locks(const Work& work) {
  std::thread([&] {
    if (!refuse_locks()) GTEST_SKIP() << "This kernel cannot make a thread's locks fail.";
    work();
  }).join();
}

TEST(NoLocks, ASweepRunsResumesAndMerges) {
  const ScratchDirectory scratch;
  const std::string spec =
      scratch.write("s.toml", "[[instances]]\nfamily = 'path'\nedges = [4, 6]\n[[runs]]\ntask = 'solve'\n");
  without_locks([&] {
    for (const auto& command : std::vector<std::vector<std::string>>{
             {RAINBOW_PROGRAM_PATH, "sweep", spec, "--db", scratch.path("task.db"), "--shard", "1/2"},
             {RAINBOW_PROGRAM_PATH, "merge", scratch.path("all.db"), scratch.path("task.db")},
             {RAINBOW_PROGRAM_PATH, "sweep", spec, "--db", scratch.path("all.db")},
             {RAINBOW_PROGRAM_PATH, "report", scratch.path("all.db")}}) {
      const Finished finished = run_process(command);
      EXPECT_EQ(finished.exit_code, 0) << finished.err;
    }
    EXPECT_EQ(bench::read_runs(scratch.path("all.db")).size(), 2U);
    EXPECT_FALSE(std::filesystem::is_symlink(scratch.path("all.db.lock")));
  });
}

TEST(NoLocks, ASecondWriterIsRefusedAndAReaderIsNot) {
  const ScratchDirectory scratch;
  without_locks([&] {
    bench::Store store(scratch.path("a.db"));
    store.add(std::vector{sample_run("a")});
    EXPECT_THROW(bench::Store{scratch.path("a.db")}, Error);
    EXPECT_EQ(bench::read_runs(scratch.path("a.db")).size(), 1U);
    store.add(std::vector{sample_run("b")});
    EXPECT_EQ(bench::read_runs(scratch.path("a.db")).size(), 2U);
  });
}

TEST(NoLocks, AKilledSweepLosesNothingAndItsMarkerIsTakenOver) {
  const ScratchDirectory scratch;
  const std::string spec =
      scratch.write("s.toml",
                    "[[instances]]\nfamily = 'path'\nedges = 4\n[[runs]]\ntask = 'solve'\n[[runs]]\ntask = 'solve'\n"
                    "command = ['sh', '-c', 'mkdir waiting && sleep 600']\n");
  const std::vector<std::string> command = {RAINBOW_PROGRAM_PATH, "sweep", spec, "--db", scratch.path("a.db")};
  without_locks([&] {
    Process sweep(command);
    for (int tries = 0; tries < 3000 && !std::filesystem::exists(scratch.path("waiting")); ++tries) usleep(10'000);
    sweep.signal(SIGKILL);
    EXPECT_EQ(sweep.wait().exit_code, -SIGKILL);
    EXPECT_EQ(bench::read_runs(scratch.path("a.db")).size(), 1U);
    EXPECT_EQ(run_process(command).exit_code, 0);
    EXPECT_EQ(bench::read_runs(scratch.path("a.db")).size(), 2U);
  });
}

}  // namespace
}  // namespace rainbow::testing
