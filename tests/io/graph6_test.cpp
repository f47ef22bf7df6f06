#include <gtest/gtest.h>

#include "rainbow/io.hpp"
#include "tests/support/process.hpp"

namespace rainbow {
namespace {

std::string graph6_error(std::string_view text) {
  try {
    return "read " + std::to_string(parse_graph6(text, "f.g6").size());
  } catch (const Error& error) {
    return error.what();
  }
}

TEST(Graph6, ReadsTheUpperTriangleByColumns) {
  const SmallGraph path = parse_graph6("Ch", "f.g6").at(0);
  EXPECT_EQ(path.order, 4U);
  EXPECT_EQ(path.rows, (std::array<std::uint8_t, 8>{0b0010, 0b0101, 0b1010, 0b0100}));
  for (const char* text : {"@", "A_", "Bw", "Dhc", "G~~~~{", "G?????"})
    EXPECT_EQ(to_graph6(parse_graph6(text, "f.g6").at(0)), text);
}

TEST(Graph6, AcceptsAHeaderAByteOrderMarkAndBlankLines) {
  EXPECT_EQ(graph6_error("\xEF\xBB\xBF>>graph6<<Ch\r\n\r\n  Dhc \n>>graph6<<\nBw"), "read 3");
}

TEST(Graph6, ErrorsNameTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {{"Ch\n:Fa@x^", "f.g6, line 2: this is sparse6"},
                                                                  {">>sparse6<<:Fa", "sparse6"},
                                                                  {"&DI?AO?", "digraph6"},
                                                                  {"H??????", "9 vertices"},
                                                                  {"~??~", "63 or more"},
                                                                  {"?", "no vertices"},
                                                                  {"C1", "'1' is not"},
                                                                  {"C\xC3", "byte 0xc3"},
                                                                  {"Dh", "3 characters, not 2"},
                                                                  {"Chh", "2 characters, not 3"},
                                                                  {"B~", "unused bits"},
                                                                  {"", "no graph"},
                                                                  {">>graph6<<\n\n", "no graph"}};
  for (const auto& [text, cause] : cases)
    EXPECT_NE(graph6_error(text).find(cause), std::string::npos) << graph6_error(text);
}

TEST(Graph6, ReadsAFileAndReportsAMissingOne) {
  const testing::ScratchDirectory directory;
  EXPECT_EQ(read_graph6(directory.write("f.g6", "Ch\nDhc\n")).size(), 2U);
  EXPECT_THROW((void)read_graph6(directory.path("missing.g6")), Error);
}

TEST(Graph6, RefusesToWriteAMalformedGraph) {
  for (const SmallGraph& graph :
       {SmallGraph{}, SmallGraph{9, {}}, SmallGraph{2, {2, 0}}, SmallGraph{1, {1}}, SmallGraph{2, {4, 0}}})
    EXPECT_THROW((void)to_graph6(graph), Error);
}

}  // namespace
}  // namespace rainbow
