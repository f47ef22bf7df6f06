// A named pipe that nobody serves cannot outlast a time limit or a signal.
#include <sys/stat.h>

#include <csignal>
#include <fstream>
#include <thread>

#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

class NamedPipe : public ::testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(mkfifo(pipe_.c_str(), 0600), 0); }

  [[nodiscard]] std::vector<std::vector<std::string>> commands() const {
    return {{"solve", example_path, "--budgets", pipe_},
            {"solve", example_path, "-o", pipe_},
            {"kappa", example_path, "--forbid", pipe_},
            {"export", example_path, "--to", "lp", "--budgets", pipe_},
            {"generate", "path", "--edges", "3", "-o", pipe_}};
  }

  ScratchDirectory scratch_;
  std::string pipe_ = scratch_.path("pipe");
};

TEST_F(NamedPipe, IsGivenUpAtTheTimeLimit) {
  for (std::vector<std::string> command : commands()) {
    command.insert(command.end(), {"--time-limit", "0.1"});
    EXPECT_EQ(run_rainbow(command).exit_code, 3) << command[0] << command[2];
  }
}

TEST_F(NamedPipe, IsGivenUpAtASignal) {
  for (std::vector<std::string> command : commands()) {
    command.insert(command.begin(), RAINBOW_PROGRAM_PATH);
    Process process(command);
    process.wait_until_it_catches(SIGINT);
    process.signal(SIGINT);
    EXPECT_EQ(process.wait().exit_code, 3) << command[1] << command[3];
  }
}

TEST_F(NamedPipe, GetsTheResultOnceItHasAReader) {
  Process process({RAINBOW_PROGRAM_PATH, "solve", example_path, "-o", pipe_});
  std::this_thread::sleep_for(std::chrono::milliseconds(700));
  std::string header;
  std::ifstream reader(pipe_);
  std::getline(reader, header);
  EXPECT_EQ(header, "u,v,color,weight");
  EXPECT_EQ(process.wait().exit_code, 0);
}

}  // namespace
}  // namespace rainbow::testing
