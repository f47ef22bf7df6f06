#include "core/steps.hpp"

#include <gtest/gtest.h>

#include "core/race.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {
namespace {

Steps write_letters(std::string& log, char letter, int count) {
  for (int i = 0; i < count; ++i) {
    log += letter;
    co_yield Work{10};
  }
}

Steps write_around_a_stop(std::string& log, const Context& context) {
  co_yield write_letters(log, 'a', 2);
  co_yield write_letters(log, 'b', 0);
  log += 'c';
  context.stop();
  co_yield write_letters(log, 'd', 1);
  log += 'e';
}

Steps fail_inside(bool nested) {
  if (!nested) throw Error("a fault");
  co_yield fail_inside(false);
}

TEST(Steps, PauseInsideInnerStepsAndNeverResumeAfterALimit) {
  const Context context;
  std::string log;
  Work work = 0;
  for (Steps steps = write_around_a_stop(log, context); !steps.ended(); log += '|') work += steps.advance(context);
  EXPECT_EQ(log, "a|a|c|");
  EXPECT_EQ(work, 20);
}

TEST(Steps, PassOnAnyOtherFailure) { EXPECT_THROW(fail_inside(true).advance(Context()), Error); }

TEST(Race, KeepsToHeadStartsAndShares) {
  const Context context;
  std::string log;
  Race race;
  race.enter(write_letters(log, 'a', 4));
  race.enter(write_letters(log, 'b', 6), 2, 20);
  race.enter(write_letters(log, 'c', 1), 1, -25);
  while (!race.ended()) race.advance(context);
  EXPECT_EQ(log, "bbabbabbaca");
}

}  // namespace
}  // namespace rainbow
