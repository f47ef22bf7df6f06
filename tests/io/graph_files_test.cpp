// GraphML, GML and Latin squares.
#include <gtest/gtest.h>

#include "tests/io/reading.hpp"

namespace rainbow {
namespace {

std::string graphml(const std::string& body, const std::string& prolog = "") {
  return prolog +
         "<graphml><key id='c' for='edge' attr.name='color'><default>red</default></key>\n"
         "<key id='w' for='edge' attr.name='weight' attr.type='double'/><key id='n' for='node' "
         "attr.name='name'/>\n<graph>" +
         body + "</graph></graphml>";
}

TEST(Graphml, ReadsAttributesDefaultsAndEscapes) {
  const std::string text = graphml(
      "<edge source='a&amp;b' target='c'><data key='w'> 2.5 </data></edge>\n"
      "<edge source='c' target='d'><data key='c'><![CDATA[<blue>]]></data><data key='w'>NaN</data></edge>");
  EXPECT_PRED3(is_refusal, reading(text), 4, "--skip-incomplete");
  EXPECT_EQ(reading(text, with_columns({"source", "target", "color"})), "a&b|c|red|1;c|d|<blue>|1;");
  ReadOptions options;
  options.skip_incomplete = true;
  EXPECT_EQ(reading(text, options), "a&b|c|red|2.5;");
  EXPECT_NE(reading(text, with_columns({"source", "target", "date"})).find("'color', 'weight'"), std::string::npos);
}

TEST(Graphml, UsesTheNamesOfNumberedNodesAndTheDeclaredEncoding) {
  EXPECT_EQ(
      reading(graphml("<node id='n0'><data key='n'>Zo\xEB</data></node><node id='n1'><data key='n'>Al</data></node>"
                      "<edge source='n0' target='n1'><data key='w'>1</data></edge>",
                      "<?xml version='1.0' encoding='ISO-8859-1'?>")),
      "Zoë|Al|red|1;");
}

TEST(Graphml, RefusesEntitiesDepthAndBrokenText) {
  EXPECT_PRED3(is_refusal, reading(graphml("&x;", "<!DOCTYPE graphml [<!ENTITY x SYSTEM 'other.txt'>]>")), 1,
               "entities");
  EXPECT_PRED3(is_refusal, reading(graphml("<edge source='a'>")), 3, "broken");
  EXPECT_PRED3(is_refusal, reading(graphml("<hyperedge/>")), 3, "hyperedges");
  std::string deep;
  for (int i = 0; i < 200; ++i) deep += "<a>";
  EXPECT_PRED3(is_refusal, reading(graphml(deep)), 3, "limit of 100");
}

TEST(Gml, ReadsWhatNetworkxAndIgraphWrite) {
  EXPECT_EQ(reading("graph [\n multigraph 1\n node [ id 0 label \"Zo&#235;\" ]\n node [ id 1 label \"A &amp; B\" ]\n"
                    " edge [ source 0 target 1 key 0 color \"red\" weight 2.5 ]\n]\n"),
            "Zoë|A & B|red|2.5;");
  EXPECT_EQ(
      reading("Creator \"igraph\"\nVersion 1\ngraph\n[\n node\n [\n id 0\n name \"a\"\n ]\n node [ id 1 name \"b\" ]\n"
              " edge [ source 1 target 0 color 7 graphics [ color 9 ] ]\n]"),
      "b|a|7|1;");
}

TEST(Gml, NodesThatShareALabelStayApart) {
  EXPECT_EQ(reading("graph [ node [ id 4 label \"x\" ] node [ id 5 label \"x\" ] edge [ source 4 target 5 color 1 ] ]"),
            "4|5|1|1;");
}

TEST(Gml, RefusesWhatIsCutShortOrDangling) {
  EXPECT_PRED3(is_refusal, reading("graph [\n edge [ source 0 target 1 color 1 ]"), 2, "closed");
  EXPECT_PRED3(is_refusal, reading("graph [ node [ id 0 ]\n edge [ source 0 target 1 color 1 ] ]"), 2, "no node");
}

TEST(LatinSquares, HaveHolesInThreeSpellings) {
  ReadOptions options;
  options.format = InputFormat::latin;
  for (const char* text : {"order 2\na b\n. a\n", "a,b\n,a\n", "# a square\na\tb\r\n-1\ta"}) {
    EXPECT_EQ(reading(text, options), "r1|c1|a|1;r2|c2|a|1;r1|c2|b|1;") << text;
  }
  EXPECT_PRED3(is_refusal, reading("a b\nb\n", options), 2, "1 cells");
  EXPECT_PRED3(is_refusal, reading("order 1\na\nb\n", options), 3, "more rows");
}

}  // namespace
}  // namespace rainbow
