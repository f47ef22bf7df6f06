// The signal handlers. Tools such as timeout send one signal twice, to the process and to its group, so a repeat
// counts as a demand to end only after a while.
#include "cli/signals.hpp"

#include <csignal>
#include <cstdint>
#include <ctime>

namespace rainbow::cli {
namespace {

constexpr std::int64_t patience_milliseconds = 1000;

std::atomic<bool> stop_requested = false;
std::atomic<std::int64_t> first_signal_at = -1;

void on_stop_signal(int number) {
  timespec time = {};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = time.tv_sec * 1000 + time.tv_nsec / 1'000'000;
  std::int64_t first = -1;
  if (!first_signal_at.compare_exchange_strong(first, now) && now - first >= patience_milliseconds) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
  stop_requested = true;
}

}  // namespace

const std::atomic<bool>& stop_on_signals() {
  struct sigaction action = {};  // Without SA_RESTART, so that a read that waits for input wakes up.
  action.sa_handler = on_stop_signal;
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  return stop_requested;
}

}  // namespace rainbow::cli
