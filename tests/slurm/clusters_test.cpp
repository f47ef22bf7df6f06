// The conversation with Slurm, against scripts that stand in for a site with a second cluster.
#include <csignal>
#include <filesystem>

#include "tests/sweep/study.hpp"

namespace rainbow::testing {
namespace {

class OtherCluster : public ::testing::Test {
 protected:
  // The array runs only once its own cluster is asked about it, and is in that queue until then.
  void SetUp() override {
    install("sbatch", R"(echo x >> submitted; for last; do :; done; echo "$last" > queued; echo '42;other')");
    install("squeue", R"script(case "$*" in *--clusters=other*) ;; *) exit 0 ;; esac
echo 'CLUSTER: other'
[ -e queued ] || exit 0
echo 'RUNNING None'
[ ! -e stuck ] || { touch asked; exit 0; }
SLURM_ARRAY_TASK_ID=1 sh "$(cat queued)" >&2; rm queued)script");
    install("scancel", R"(case "$*" in *--clusters=other*) rm queued ;; esac)");
  }

  void install(const std::string& name, const std::string& script) const {
    const std::string path = study_.folder.write(name, "#!/bin/sh\ncd \"$(dirname \"$0\")\"\n" + script + '\n');
    std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  }

  [[nodiscard]] std::vector<std::string> command(const std::string& option_of_env = "--") const {
    std::vector<std::string> words = study_.command(square_table + std::string(solve_table));
    words.insert(words.begin(), {"/usr/bin/env", option_of_env, "PATH=" + study_.folder.path("") + ":/usr/bin:/bin"});
    words.emplace_back("--slurm");
    return words;
  }

  // Returns the exit code of a sweep that gets the signal while its array waits.
  int interrupted_by(int number) const {
    study_.folder.write("stuck", "");
    Process sweep(command());
    EXPECT_TRUE(comes_true([&] { return std::filesystem::exists(study_.folder.path("asked")); }));
    sweep.signal(number);
    const int exit_code = sweep.wait().exit_code;
    std::filesystem::remove(study_.folder.path("stuck"));
    return exit_code;
  }

  Study study_;
};

TEST_F(OtherCluster, IsAskedAboutItsArray) {
  EXPECT_EQ(runs_made(run_process(command())), 1);
  EXPECT_EQ(study_.folder.read("submitted"), "x\n");
}

TEST_F(OtherCluster, GetsNoSecondArrayAfterAKill) {
  EXPECT_EQ(interrupted_by(SIGKILL), -SIGKILL);
  EXPECT_EQ(runs_made(run_process(command())), 1);
  EXPECT_EQ(study_.folder.read("submitted"), "x\n");
}

TEST_F(OtherCluster, TracksAndRetriesInItsTasks) {
  const auto sweep = [&](const std::vector<std::string>& options) {
    std::vector<std::string> words = command();
    words.insert(words.end(), {"--program", study_.folder.path("build"), "--track"});
    words.insert(words.end(), options.begin(), options.end());
    return runs_made(run_process(words));
  };
  install("build", "cat right.json");
  EXPECT_EQ(sweep({}), 1);
  install("build", "cat later.json");
  EXPECT_EQ(sweep({}), 1);
  study_.folder.write("later.json", right_answer);
  EXPECT_EQ(sweep({"--retry=crash", "--strict"}), 1);
  EXPECT_EQ(study_.runs().size(), 2U);
}

TEST_F(OtherCluster, IsToldToCancel) {
  EXPECT_EQ(interrupted_by(SIGINT), 3);
  EXPECT_FALSE(std::filesystem::exists(study_.folder.path("queued")));
}

TEST_F(OtherCluster, IsUnderstoodWhileEndedChildrenAreIgnored) {
  EXPECT_EQ(runs_made(run_process(command("--ignore-signal=CHLD"))), 1);
}

}  // namespace
}  // namespace rainbow::testing
