// Ctrl-C and SIGTERM as a request to stop and print the best result so far.
#pragma once

#include <atomic>

namespace rainbow::cli {

// Installs the handlers, and returns the flag that they set. Another signal a second or more later ends the process.
[[nodiscard]] const std::atomic<bool>& stop_on_signals();

}  // namespace rainbow::cli
