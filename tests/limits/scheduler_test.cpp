// Calls that start and end oneTBB's scheduler at the same time, as those of Python's threads do.
#include <gtest/gtest.h>

#include <thread>

#include "core/context.hpp"

namespace rainbow {
namespace {

// The fault that this guards against is a deadlock.
TEST(Scheduler, StartsAndEndsFromManyThreadsAtOnce) {
  constexpr int callers = 6;
  constexpr int rounds = 150;
  std::atomic<int> tasks = 0;
  const auto call = [&](bool works) {
    Limits limits;
    limits.threads = 2;
    if (works) Context(limits).for_each(2, [&](std::size_t /*task*/) { ++tasks; });
    release_threads();
  };
  std::vector<std::thread> threads(callers);
  for (std::thread& thread : threads) {
    thread = std::thread([&] {
      for (int round = 0; round < rounds; ++round) std::thread(call, round % 3 == 0).join();
    });
  }
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(tasks, callers * rounds / 3 * 2);
}

}  // namespace
}  // namespace rainbow
