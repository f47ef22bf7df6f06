// The built program, as the end-to-end tests run it.
#pragma once

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"

namespace rainbow::testing {

inline constexpr const char* example_path = RAINBOW_SOURCE_DIR "/examples/meetings.csv";
// Its conflict graph is a hole of four. The best matching is red and green, of weight 4.
inline constexpr const char* square_csv = "u,v,color,weight\na,b,red,1\nb,c,blue,2\nc,d,green,3\nd,a,gray,1\n";

inline Finished run_rainbow(std::vector<std::string> arguments, std::string_view input = {}) {
  arguments.insert(arguments.begin(), RAINBOW_PROGRAM_PATH);
  return run_process(std::move(arguments), input);
}

// Adds --json, and expects the program to finish.
inline nlohmann::json run_for_json(std::vector<std::string> arguments, std::string_view input = {}) {
  arguments.emplace_back("--json");
  const Finished finished = run_rainbow(std::move(arguments), input);
  EXPECT_EQ(finished.exit_code, 0) << finished.err;
  return nlohmann::json::parse(finished.out);
}

inline ::testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "'" << part << "' is not in:\n" << text;
}

// Exit code 2, no result, and a message that holds `cause`.
inline ::testing::AssertionResult refused(const Finished& finished, const std::string& cause) {
  if (finished.exit_code == 2 && finished.out.empty()) return mentions(finished.err, cause);
  return ::testing::AssertionFailure() << "exit code " << finished.exit_code << "\n" << finished.out << finished.err;
}

}  // namespace rainbow::testing
