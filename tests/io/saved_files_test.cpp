// Tables as people save them.
#include <gtest/gtest.h>

#include "tests/io/reading.hpp"
#include "tests/support/process.hpp"

namespace rainbow {
namespace {

constexpr const char* clean_table = "u,v,color,weight\nZoë,Ben,red,2.5\nBen,€va,blue,1234\n";
constexpr const char* clean_edges = "Zoë|Ben|red|2.5;Ben|€va|blue|1234;";

std::string filtered(const std::string& command, std::string_view text) {
  return testing::run_process({"/bin/sh", "-c", command}, text).out;
}

TEST(SavedFiles, EveryEncodingAndGzipGiveTheSameEdges) {
  for (const char* command : {"iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t UTF-16LE", "iconv -f UTF-8 -t UTF-16BE",
                              "iconv -f UTF-8 -t UTF-32", "iconv -f UTF-8 -t CP1252", "gzip",
                              "iconv -f UTF-8 -t UTF-16 | gzip", "tr '\\n' '\\r'"}) {
    EXPECT_EQ(reading(filtered(command, clean_table)), clean_edges) << command;
  }
  EXPECT_NE(warnings_of("a,b,caf\xE9\n").find("Windows-1252"), std::string::npos);
  ReadOptions options;
  options.encoding = "windows-1251";
  EXPECT_EQ(reading("a,b,\xE4\xE0\n", options), "a|b|да|1;");
}

TEST(SavedFiles, GzipMembersAreJoinedAndDamageIsRefused) {
  const std::string packed = filtered("gzip", "a,b,r\n");
  EXPECT_EQ(reading(packed + filtered("gzip", "c,d,g\n")), "a|b|r|1;c|d|g|1;");
  EXPECT_EQ(reading(packed.substr(0, packed.size() - 3)), "f: the gzip data is cut short");
  EXPECT_EQ(reading(packed + "junk"), "f: the gzip data is damaged");
}

TEST(SavedFiles, LayoutsOfSpreadsheetsGiveTheSameEdges) {
  for (const char* text : {
           "u;v;Colour;Weight\r\nZoë;Ben;red;2,5\r\nBen;€va;blue;1.234,00\r\n",
           "sep=|\nu|v|color|weight\nZoë|Ben|red|2.5\nBen|€va|blue|1 234\n",
           "Meetings, spring,,\n,,,\nu,v,color,weight\nZoë,Ben,red,\"2,5\"\n,,,\nBen,€va,blue,1234\n,,,\n",
           "# made by hand\nu,v,color,weight\nZoë,Ben,red,2.5\n# Ben,Al,red,9\n#note\nBen,€va,blue,\"1,234.0\"\n\x1A",
           ",u,v,color,weight,notes,\n0, Zoe\u0308 ,\" Ben \",red\u00A0,2.5,,\n1,Ben,€va,blue,1234,x\n",
           "u,v,color,weight\nZoë,Ben,red,2.5,,\nu,v,color,weight\nBen,€va,blue,1234\n",
       }) {
    EXPECT_EQ(reading(text), clean_edges) << text;
  }
  EXPECT_EQ(reading("My pairs\n\na,b,r,\n#f00,d,g,\n"), "a|b|r|1;#f00|d|g|1;");
}

TEST(SavedFiles, ADoubtfulDecimalMarkIsRefusedUntilTheOptionSettlesIt) {
  const std::string text = "u;v;color;weight\na;b;r;1.234\n";
  EXPECT_PRED3(is_refusal, reading(text), 2, "--decimal");
  EXPECT_PRED3(is_refusal, reading("u,v,color,weight\na,b,r,7\nc,d,r,\"1,234\"\n"), 3, "--decimal");
  EXPECT_PRED3(is_refusal, reading(text + "c;d;r;2.5\ne;f;r;2,5\n"), 4, "decimal point");
  EXPECT_EQ(reading(text + "c;d;r;2.5\n"), "a|b|r|1.234;c|d|r|2.5;");
  ReadOptions options;
  options.decimal_mark = ',';
  EXPECT_EQ(reading(text, options), "a|b|r|1234;");
  options.decimal_mark = '.';
  EXPECT_EQ(reading(text, options), "a|b|r|1.234;");
}

TEST(SavedFiles, LabelsThatLookAlikeStayApartAndAreNamed) {
  const auto warned = [](const std::string& a, const std::string& b) {
    return warnings_of("u;v;color\nx;y;" + a + "\nx;y;" + b + "\n").find("'" + a + "' and '" + b + "'") !=
           std::string::npos;
  };
  for (const auto& [a, b] : {std::pair("Red", "red"),
                             {"ÉTÉ", "Été"},
                             {"7", "07"},
                             {"Acme Inc.", "Acme Inc"},
                             {"Ａ1", "A1"},
                             {"1.0", "1"},
                             {"2,5", "2.50"},
                             {"a  b", "a b"},
                             {"2024-01-02", "2024/1/2"},
                             {"02.01.2024", "2024-01-02"},
                             {"1/2/2024", "01/02/2024"},
                             {"2 Jan 2024", "2024-01-02"},
                             {"Mon 09:00", "Mon 9:00"},
                             {"2024-01-02 00:00:00", "2024-01-02"}}) {
    EXPECT_TRUE(warned(a, b)) << a << " and " << b;
  }
  for (const auto& [a, b] : {std::pair("01/02/2024", "02/01/2024"),
                             {"2024-01-02", "2024-02-01"},
                             {"10", "1"},
                             {"1e1", "10"},
                             {"1.2.3", "1.3.2"}}) {
    EXPECT_FALSE(warned(a, b)) << a << " and " << b;
  }
}

TEST(SavedFiles, ASpreadsheetIsToldWhatToBecome) {
  EXPECT_NE(reading("PK\x03\x04\x14").find("save the table as CSV"), std::string::npos);
}

}  // namespace
}  // namespace rainbow
