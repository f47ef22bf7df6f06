// A sweep that asks for proofs.
#include <csignal>
#include <filesystem>

#include "tests/sweep/study.hpp"

namespace rainbow::testing {
namespace {

TEST(SweepProofs, AreCheckedOutsideTheRun) {
  const Study study;
  const std::string plain = std::string(square_table) + solve_table + "size = ['max', 3]\n";
  EXPECT_EQ(runs_made(study.sweep(plain)), 2);
  EXPECT_EQ(runs_made(study.sweep(plain + "proof = [false, true]\n")), 2);
  for (const bench::RunRecord& run : study.runs()) {
    EXPECT_TRUE(run.solved()) << run.message;
    EXPECT_EQ(run.phase_seconds.contains("proof_check"), run.run_settings.contains("proof"));
    EXPECT_EQ(run.counters.contains("proof_bytes"), run.run_settings.contains("proof"));
  }
}

TEST(SweepProofs, ATimeOutKeepsItsCheckedBound) {
  const Study study;
  EXPECT_EQ(runs_made(study.sweep(std::string("time_limit = 2\n[[instances]]\nfamily = 'uniform'\nedges = 3000\n") +
                                  solve_table + "proof = true\n")),
            1);
  const bench::RunRecord run = study.runs().at(0);
  EXPECT_EQ(run.status, "timeout") << run.message;
  EXPECT_TRUE(run.bound && run.phase_seconds.contains("proof_check"));
}

TEST(SweepProofs, ARunWithoutItsProofIsWrong) {
  const Study study;
  std::filesystem::permissions(study.folder.write("other", "#!/bin/sh\ncat right.json\n"),
                               std::filesystem::perms::owner_all);
  EXPECT_EQ(study.sweep(std::string(square_table) + solve_table + "program = './other'\nproof = true\n").exit_code, 1);
  EXPECT_EQ(study.runs().at(0).status, "wrong");
  EXPECT_TRUE(mentions(study.runs().at(0).message, "of the proof"));
}

TEST(SweepProofs, BelongToSolveButACommandKeepsItsOwnKey) {
  const Study study;
  EXPECT_TRUE(refused(study.sweep(std::string(square_table) + "[[runs]]\ntask = 'kappa'\nproof = true\n"), "'proof'"));
  EXPECT_TRUE(refused(study.sweep(std::string(square_table) + solve_table + "proof = 'yes'\n"), "true or false"));
  EXPECT_EQ(runs_made(study.sweep(square_table + shell_table("own", "cat {proof}") + "proof = 'right.json'\n")), 1);
  EXPECT_EQ(study.runs().at(0).status, "optimal");
}

TEST(SweepProofs, AKilledSweepLeavesNone) {
  const Study study;
  const std::string temporary = study.folder.path("tmp");
  std::filesystem::create_directories(temporary + "/rainbow-run-killed");
  const std::string script =
      "#!/bin/sh\n[ $1 = solve ] || exit\nfor last; do :; done\ntouch $last started\nsleep 600\n";
  std::filesystem::permissions(study.folder.write("slow", script), std::filesystem::perms::owner_all);
  std::vector<std::string> command =
      study.command(std::string(square_table) + solve_table + "program = './slow'\nproof = true\n");
  command.insert(command.begin(), {"env", "TMPDIR=" + temporary});
  Process sweep(command);
  ASSERT_TRUE(comes_true([&] { return std::filesystem::exists(study.folder.path("started")); }));
  sweep.signal(SIGKILL);
  EXPECT_TRUE(comes_true([&] { return std::filesystem::is_empty(temporary); }));
}

}  // namespace
}  // namespace rainbow::testing
