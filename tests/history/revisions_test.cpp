// scripts/compare-revisions, on a repository whose program is a script that prints a work counter.
#include "tests/sweep/study.hpp"

namespace rainbow::testing {
namespace {

class Revisions : public ::testing::Test {
 protected:
  void SetUp() override {
    study_.folder.write("s.toml", square_table + std::string(solve_table));
    const Finished made = shell(R"script(set -e; git init -q project; cd project
      commit() { git add -A; git -c user.name=test -c user.email=test@example.com commit -q --allow-empty -m "$1"; git tag "$1"; }
      printf '#!/bin/sh\ncat right.json\n' > source; chmod +x source; commit first
      mv source elsewhere; commit broken
      mv elsewhere source; commit mended
      printf '#!/bin/sh\nsed s/:7/:9/ right.json\n' > source; commit slower
      commit last)script");
    ASSERT_EQ(made.exit_code, 0) << made.err;
  }

  // Runs beside `compare`, which calls the script with the options for this project.
  [[nodiscard]] Finished shell(const std::string& script) const {
    study_.folder.write(
        "compare", "#!/bin/sh\nexec '" RAINBOW_SOURCE_DIR "/scripts/compare-revisions' --harness '" RAINBOW_PROGRAM_PATH
                   "' --sweep ../s.toml --build 'cp source made' --program made \"$@\" -- --counters\n");
    return run_process({"/bin/sh", "-c", "cd \"$0\"; chmod +x compare; export GIT_CONFIG_GLOBAL=/dev/null; " + script,
                        study_.folder.path("")});
  }

  Study study_;
};

TEST_F(Revisions, TheExitCodeTellsGoodFromBadFromUntestable) {
  for (const auto& [revisions, exit_code] : {std::pair("first mended", 0),
                                             {"first first", 0},
                                             {"first", 1},
                                             {"first broken", 125},
                                             {"broken last", 128},
                                             {"absent", 128},
                                             {"first --what", 128}}) {
    const Finished finished = shell(std::string("cd project; ../compare ") + revisions);
    EXPECT_EQ(finished.exit_code, exit_code) << revisions << finished.err;
    EXPECT_EQ(finished.out.find("| verdict |") != std::string::npos, exit_code <= 1) << finished.out;
  }
  EXPECT_EQ(shell("cd project; git status --porcelain").out, "");
}

TEST_F(Revisions, ABisectionEndsAtTheSlowerCommit) {
  const Finished finished = shell(
      "cd project; git bisect start last first && git bisect run ../compare first >&2 && git log -1 --format=%s "
      "refs/bisect/bad");
  EXPECT_TRUE(finished.out.ends_with("\nslower\n")) << finished.out << finished.err;
}

}  // namespace
}  // namespace rainbow::testing
