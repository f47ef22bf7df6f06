// The estimate takes a cell's later repetitions to last as long as its last, and other cells as long as the mean.
#include "cli/sweep_progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "cli/output.hpp"
#include "cli/text.hpp"

namespace rainbow::cli {

SweepProgress::SweepProgress(std::span<const bench::PlannedRun> pending)
    : total_(pending.size()), unmeasured_(pending.size()), terminal_(isatty(STDERR_FILENO) != 0) {
  for (const bench::PlannedRun& run : pending) ++cells_[run.cell->id].left;
}

void SweepProgress::count(const bench::RunRecord& record) {
  Cell& cell = cells_[record.cell];
  if (cell.seconds < 0) unmeasured_ -= cell.left;
  measured_left_ -= std::max(cell.seconds, 0.0) * cell.left;
  cell = {cell.left - 1, record.wall_seconds};
  measured_left_ += cell.seconds * cell.left;
  spent_ += record.wall_seconds;
  ++done_;

  constexpr std::size_t most_failures_shown = 10;
  if ((record.status == "crash" || record.status == "error") && failures_shown_++ < most_failures_shown) {
    erase();
    note(printable(fmt::format("{}: {}: {}", record.status, bench::describe_run(record), record.message)));
  }
  const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  if (elapsed < next_line_ || done_ == total_) return;
  next_line_ = elapsed + (terminal_ ? 0.1 : 10);
  const double left = std::max(0.0, measured_left_ + unmeasured_ * spent_ / done_) * elapsed / std::max(spent_, 1e-6);
  const std::string line = fmt::format("{} of {} runs done, about {} left", done_, total_,
                                       left < 120    ? fmt::format("{:.0f} s", left + 0.5)
                                       : left < 7200 ? fmt::format("{:.0f} min", left / 60)
                                                     : fmt::format("{:.1f} h", left / 3600));
  if (!terminal_) return note(line);
  erase();
  std::fputs(line.c_str(), stderr);
}

void SweepProgress::erase() const {
  if (terminal_) std::fputs("\r\033[K", stderr);
}

}  // namespace rainbow::cli
