// Inputs of many windows and pieces, files and pipes, and stopping.
#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <random>
#include <string>

#include "bench/sweep/thread_group.hpp"
#include "tests/io/reading.hpp"

namespace rainbow {
namespace {

struct RandomTable {
  std::string text = "u,v,color,weight\r\n";
  Instance instance;
};

// Many line breaks are inside quotes, and what follows them looks like a row.
RandomTable random_table(int rows) {
  std::mt19937_64 random(7);
  RandomTable table;
  InstanceBuilder builder;
  for (int row = 0; row < rows; ++row) {
    const std::string u = std::to_string(random() % 3000);
    const std::string v = std::to_string(random() % 40);
    const std::string color = std::to_string(random() % 300);
    const auto weight = static_cast<Weight>(random() % 50);
    const bool quoted = random() % 2 == 0;
    builder.add_edge(u, v, quoted ? color + "\n1,2,3,4\n\"" : color, weight, 1);
    table.text.append(u).append(",").append(v).append(",").append(quoted ? '"' + color + "\n1,2,3,4\n\"\"\"" : color);
    table.text.append(",").append(format_weight(weight, 1)).append("\r\n");
  }
  table.instance = builder.build();
  return table;
}

bool are_identical(const Instance& a, const Instance& b) {
  const auto same_edge = [&](const Edge& x, const Edge& y) {
    return x.u == y.u && x.v == y.v && x.color == y.color && a.label(x.u) == b.label(y.u) &&
           a.label(x.v) == b.label(y.v) && a.label(x.color) == b.label(y.color);
  };
  return std::ranges::equal(a.edges(), b.edges(), same_edge) && std::ranges::equal(a.weights(), b.weights()) &&
         std::ranges::equal(a.incidences(), b.incidences(), {}, &Incidence::edge, &Incidence::edge);
}

TEST(Streaming, IdsAndErrorLinesDoNotDependOnTheThreads) {
  const RandomTable table = random_table(120'000);
  const int next_line = static_cast<int>(std::ranges::count(table.text, '\n')) + 1;
  for (const unsigned threads : {1U, 2U, 8U}) {
    ReadOptions options;
    options.limits.threads = threads;
    EXPECT_TRUE(are_identical(parse_instance(table.text, "f", options).instance, table.instance));
    EXPECT_PRED3(is_refusal, reading(table.text + "a,b,c,x\n" + table.text, options), next_line, "'x'");
  }
}

TEST(Streaming, AWindowMayEndAnywhereInARow) {
  const std::string tail = "\"a\r\n\"\"\",b,r\r\nc,d\r\n";
  for (std::size_t cut = 0; cut <= tail.size(); ++cut) {
    std::string text = "u,v,color\r\nx,y,";
    text.resize((std::size_t{128} << 10U) - cut - 1, 'z');
    EXPECT_PRED3(is_refusal, reading(text.append("\n").append(tail)), 5, "2 fields");
  }
}

TEST(Streaming, ARowMayBeLongerThanAWindow) {
  const std::string label(3'000'000, 'x');
  EXPECT_TRUE(reading("\"\n" + label + "\",b,r\nc," + label + ",r") == "\n" + label + "|b|r|1;c|" + label + "|r|1;");
}

TEST(Streaming, ReadsAPipe) {
  const RandomTable table = random_table(10'000);
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  ThreadGroup writer;
  writer.start([&] {
    EXPECT_EQ(write(ends[1], table.text.data(), table.text.size()), table.text.size());
    close(ends[1]);
  });
  EXPECT_TRUE(are_identical(read_instance("/dev/fd/" + std::to_string(ends[0])).instance, table.instance));
  close(ends[0]);
}

TEST(Streaming, StopsWhileAPipeIsSilent) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  ReadOptions options;
  options.limits.polls = 2;
  EXPECT_THROW((void)read_instance("/dev/fd/" + std::to_string(ends[0]), options), Stopped);
  close(ends[0]);
  close(ends[1]);
}

TEST(Streaming, AStopAtAnyPollGivesNoPartialInstance) {
  const RandomTable table = random_table(200);
  ReadOptions options;
  options.limits.threads = 1;
  std::uint64_t stops = 0;
  for (bool finished = false; !finished;) {
    options.limits.polls = stops;
    try {
      EXPECT_TRUE(are_identical(parse_instance(table.text, "f", options).instance, table.instance));
      finished = true;
    } catch (const Stopped&) {
      ++stops;
    }
  }
  EXPECT_GT(stops, 10);
}

TEST(Streaming, NamesAFileThatCannotBeRead) {
  for (const std::string path : {"no/such/file.csv", "."}) {
    try {
      (void)read_instance(path);
      ADD_FAILURE() << path;
    } catch (const Error& error) {
      EXPECT_TRUE(std::string(error.what()).starts_with(path + ": cannot")) << error.what();
    }
  }
}

}  // namespace
}  // namespace rainbow
