// A thread redraws the line, so the time ticks even while the solver has nothing to report.
#include "cli/progress_line.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>

#include "rainbow/instance.hpp"

namespace rainbow::cli {

ProgressLine::ProgressLine(std::string activity, std::chrono::steady_clock::time_point start)
    : activity_(std::move(activity)), start_(start) {
  if (isatty(STDERR_FILENO) != 0) painter_.start([this] { draw_until_done(); });
}

ProgressLine::~ProgressLine() {
  if (painter_.empty()) return;
  {
    const std::lock_guard lock(mutex_);
    done_ = true;
  }
  wake_.notify_one();
  painter_.join();
}

std::function<void(const Progress&)> ProgressLine::listener(int decimals) {
  if (painter_.empty()) return {};
  return [this, decimals](const Progress& progress) {
    show(fmt::format("best {}, bound {}", format_weight(progress.value, decimals),
                     format_weight(progress.bound, decimals)));
  };
}

void ProgressLine::show(const std::string& figures) {
  const std::lock_guard lock(mutex_);
  figures_ = figures + ", ";
}

void ProgressLine::draw_until_done() {
  bool drawn = false;
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, std::chrono::milliseconds(200), [this] { return done_; })) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    std::string line = fmt::format("{}: {}{:.1f} s", activity_, figures_, elapsed.count());
    lock.unlock();  // A paused terminal must not hold up the solver.
    winsize window = {};
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 && line.size() >= window.ws_col)
      line.resize(window.ws_col - 1);  // A line that wraps cannot be redrawn.
    std::fprintf(stderr, "\r%s\033[K", line.c_str());
    drawn = true;
    lock.lock();
  }
  if (drawn) std::fputs("\r\033[K", stderr);
}

}  // namespace rainbow::cli
