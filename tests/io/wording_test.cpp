// A message holds its settings as data, and each front end words them.
#include <gtest/gtest.h>

#include "tests/io/reading.hpp"

namespace rainbow {
namespace {

Error refusal_of(std::string_view text, const ReadOptions& options = {}) {
  try {
    static_cast<void>(parse_instance(text, "f", options));
  } catch (const Error& error) {
    return error;
  }
  return Error("it was read");
}

TEST(Wording, TheLibraryNamesFieldsAndTheProgramOptions) {
  const Error error = refusal_of("u,v,color\na,b,x\nb,,y\n");
  EXPECT_TRUE(has_words(error.what(), "; .skip_incomplete = true drops such rows"));
  EXPECT_TRUE(has_words(cli::with_options(error.diagnostic()), "; --skip-incomplete drops such rows"));
}

TEST(Wording, AWarningKeepsItsSettingsToo) {
  const ReadReport report = parse_instance("u,v,color\na,b,NA\nc,d,x\n", "f").report;
  ASSERT_EQ(report.warnings.size(), 1);
  ASSERT_EQ(report.diagnostics.size(), 1);
  EXPECT_TRUE(has_words(report.warnings[0], R"(.missing = {"NA"}, .skip_incomplete = true)"));
  EXPECT_TRUE(has_words(cli::with_options(report.diagnostics[0]), "--missing NA --skip-incomplete"));
}

TEST(Wording, ALabelThatLooksLikeASettingStaysText) {
  const Error error = refusal_of("a,b,c\n", with_columns({"--header", "b", "c"}));
  std::vector<std::string> named;
  const std::string text = error.diagnostic().text([&](std::span<const Diagnostic::Setting> settings) {
    named.push_back(settings[0].name);
    return "";
  });
  EXPECT_EQ(named, std::vector<std::string>{"columns"});
  EXPECT_TRUE(has_words(text, "no column is named '--header'"));
}

}  // namespace
}  // namespace rainbow
