// What every computation takes and reports: limits, progress, a status and measurements.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

namespace rainbow {

inline constexpr unsigned max_threads = 1024;

// The best value found and the best bound proved so far: scaled weights for a matching, colors for a deletion.
struct Progress {
  std::int64_t value = 0;
  std::int64_t bound = 0;
};

struct Limits {
  unsigned threads = 0;                       // 0 uses every core that the process may use
  std::optional<double> seconds;              // wall time, from the start of the call
  const std::atomic<bool>* cancel = nullptr;  // stops the call once true; a signal handler may set it
  std::optional<std::uint64_t> polls;         // stops at this check of the limits, which one thread repeats exactly
  std::function<void(const Progress&)> on_progress;  // called from any thread, one call at a time
  // Runs on one thread, and adds "work" and "critical_path" to Stats::seconds: the time on one core and on unlimited
  // ones.
  bool measure_critical_path = false;
  // Stops the call once the process's resident memory is above this. The default is 7/8 of a control group's limit.
  std::optional<std::uint64_t> memory_bytes = {};
};

enum class Status {
  optimal,     // proved
  limit,       // stopped early; the result holds the best found and a proved bound
  yes,         // a decision, with a witness
  no,          // a decision, proved
  within_gap,  // proved to be as close to the optimum as was asked for
  infeasible,  // proved: no matching meets the demands
};

[[nodiscard]] const char* name(Status status);

// Thrown at a limit by the calls that have no partial result to return.
class Stopped : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "stopped by a limit"; }
};

// Holds a caller's own long loop to the same limits. Its clock starts when it is made.
class LimitWatch {
 public:
  explicit LimitWatch(const Limits& limits);
  // Throws Stopped at a limit.
  void check() const;

 private:
  struct Running;

  std::shared_ptr<const Running> running_;
};

// The cores that this process may use, by its affinity mask and its container's quota.
[[nodiscard]] unsigned available_cores();

// Where the library is loaded at run time, as a plug-in is, a thread gets its thread-local data at the first use, and
// the process ends if there is no memory for it. That use may be throwing std::bad_alloc. This gets the data now.
void prepare_thread();

// Ends the threads that calls leave asleep for the next one, as a process should before it forks. Returns false, and
// leaves them, while another thread that has used oneTBB is alive.
bool release_threads();

struct Stats {
  std::map<std::string, std::uint64_t> counters;  // work done, which one thread repeats exactly
  std::map<std::string, double> seconds;          // wall time by phase
  bool out_of_memory = false;                     // the limit that stopped the call was memory
};

}  // namespace rainbow
