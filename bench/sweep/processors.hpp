// The processors that runs can be pinned to.
#pragma once

#include <vector>

namespace rainbow::bench {

// Those that this process may use. One of every physical core comes before the second of any.
[[nodiscard]] std::vector<int> usable_processors();

}  // namespace rainbow::bench
