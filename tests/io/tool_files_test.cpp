// What R, pandas, databases and graph collections write, and the files that say what they are.
#include <gtest/gtest.h>

#include "tests/io/reading.hpp"

namespace rainbow {
namespace {

TEST(MissingValues, AMarkIsALabelWithAWarningUntilTheUserSays) {
  for (const std::string mark : {"NA", "#N/A", "NULL", "\\N", "nan"}) {
    const std::string text = "a,b,r\nc," + mark + ",g\nd,e," + mark + "\n";
    EXPECT_TRUE(has_words(warnings_of(text), "'" + mark + "' often marks a missing value"));
    ReadOptions options;
    options.not_missing = {mark};
    EXPECT_EQ(warnings_of(text, options), "");
    EXPECT_EQ(reading(text, options), reading(text));
    std::swap(options.missing, options.not_missing);
    EXPECT_TRUE(is_refusal(reading(text, options), 2, "no value, only '" + mark + "'; --skip-incomplete"));
    options.skip_incomplete = true;
    EXPECT_EQ(reading(text, options), "a|b|r|1;");
  }
}

TEST(MissingValues, EachWordHasItsOwnReadingAndAWeightIsNeverALabel) {
  ReadOptions options;
  options.skip_incomplete = true;
  options.missing = {"\\N"};
  options.not_missing = {"NA"};
  EXPECT_EQ(reading("u,v,color,weight\nNA,ZA,r,2\nBW,\\N,g,3\nc,d,b,NA\n", options), "NA|ZA|r|2;");
  EXPECT_EQ(
      reading("graph [ edge [ source 1 target 2 color \"\\N\" ] edge [ source 1 target 2 color \"NA\" ] ]", options),
      "1|2|NA|1;");
}

TEST(ToolHeaders, NumberedNamesAreAHeader) {
  for (const std::string header : {"V1,V2,V3", "\"X1\",\"X2\",\"X3\"", "0,1,2", "column_1,column_2,column_3",
                                   "_c0,_c1,_c2", "Column 1,Column 2,Column 3", "Var1,Var2,Var3"}) {
    EXPECT_EQ(reading(header + "\na,b,r\nc,d,r\n"), "a|b|r|1;c|d|r|1;") << header;
    EXPECT_EQ(reading("," + header + "\n0,7,8,9\n1,5,6,9\n"), "7|8|9|1;5|6|9|1;") << header;
  }
  EXPECT_EQ(reading("V1,V2,V3\n1,2,3\n"), "1|2|3|1;");
}

TEST(ToolHeaders, NumberedLabelsAreAnEdge) {
  EXPECT_EQ(reading("x1,x2,x3\nx4,x5,x3\n"), "x1|x2|x3|1;x4|x5|x3|1;");
  EXPECT_EQ(warnings_of("1,2,3\n4,5,3\n"), "");
  EXPECT_EQ(reading("0,1,2\n4,5,2\n"), "0|1|2|1;4|5|2|1;");
  EXPECT_TRUE(has_words(warnings_of("0,1,2\n4,5,2\n"), "if it is a header, give --header"));
}

TEST(ToolHeaders, RowNamesOfRAreNoColumn) {
  const char* edges = "a|b|x|1;c|d|y|1;";
  EXPECT_EQ(reading("\"from\" \"to\" \"color\"\n\"7\" \"a\" \"b\" \"x\"\n\"3\" \"c\" \"d\" \"y\"\n"), edges);
  EXPECT_EQ(reading("V1\tV2\tV3\n1\ta\tb\tx\n2\tc\td\ty\n"), edges);
  EXPECT_EQ(reading("p q r\n1 x a b\n2 y c d\n", with_columns({"q", "r", "p"})), edges);
  // A header that forgot its weight is not taken for one.
  const char* forgetful = "u,v,color\np,a,b,x\nq,c,d,y\n";
  EXPECT_TRUE(is_refusal(reading(forgetful), 2, "give --row-names"));
  ReadOptions options;
  options.row_names = true;
  EXPECT_EQ(reading(forgetful, options), edges);
}

TEST(MatrixMarket, TheValueIsTheColorAndTheSizeIsNoEdge) {
  const std::string banner = "%%MatrixMarket matrix coordinate integer symmetric\n%comment\n\n";
  EXPECT_EQ(reading(banner + "3 3 2\n2 1 7\n3 3 8\n"), "2|1|7|1;");
  ReadOptions options;
  options.two_sided = true;
  EXPECT_EQ(reading(banner + "3 3 2\n2 1 7\n3 3 8\n", options), "2|1|7|1;1|2|7|1;3|3|8|1;");
  EXPECT_EQ(reading(banner + "3 3 1\n2 1 7\n", with_columns({"1", "2", "3", "3"})), "2|1|7|7;");
  EXPECT_EQ(reading(banner + "3 3 0\n"), "");
  EXPECT_EQ(reading(banner + "3 3 2\n2 1 7\n"), "f: the matrix announces 2 entries and lists 1");
  EXPECT_TRUE(is_refusal(reading(banner + "3 3\n"), 4, "expected the size"));
  EXPECT_TRUE(is_refusal(reading("%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"), 1, "no color"));
  EXPECT_TRUE(is_refusal(reading("%%MatrixMarket matrix array real general\n1 1\n5\n"), 1, "dense"));
}

TEST(Multinet, OnlyTheEdgesAreEdges) {
  EXPECT_EQ(
      reading("-- made by hand\n#TYPE\nmultiplex\n#LAYERS\nw,UNDIRECTED,LOOPS\n#EDGE ATTRIBUTES\nw,since,NUMERIC\n"
              "weight,NUMERIC\n#EDGES\na,b,w,2020,3\nc,d,p,4\n#ACTORS\na,x,y\n"),
      "a|b|w|3;c|d|p|4;");
  const char* layered = "#TYPE multilayer\n#EDGES\na,w,b,w\na,w,b,p\n";
  EXPECT_TRUE(is_refusal(reading(layered), 4, "no value for 'layer'; --skip-incomplete"));
  EXPECT_TRUE(is_refusal(reading("#ACTORS\na\n#EDGES\na,b\n"), 4, "expected an edge"));
  EXPECT_EQ(reading("#edges\na b r\n"), "a|b|r|1;");
}

TEST(Konect, ABipartiteNetworkHasTwoSides) {
  EXPECT_EQ(reading("% bip positive\n% 2 1 1\n1 1\t5 100 \n", with_columns({"1", "2", "4", "3"})), "1|1|100|5;");
  EXPECT_EQ(reading("% sym positive\n1 1 5\n1 2 5\n"), "1|2|5|1;");
  EXPECT_TRUE(is_refusal(reading("% bip unweighted\n1 1\n"), 2, "no color column"));
}

TEST(OtherFormats, AreRefusedByName) {
  EXPECT_TRUE(is_refusal(reading("*Vertices 2\n*Edges\n1 2 1\n"), 1, "Pajek"));
  EXPECT_TRUE(is_refusal(reading("graph G {\na -- b\n}\n"), 1, "DOT"));
  EXPECT_TRUE(is_refusal(reading("c two words\np edge 2 1\ne 1 2\n"), 1, "DIMACS"));
  EXPECT_TRUE(is_refusal(reading("{\"directed\": false, \"nodes\": [], \"links\": []}\n"), 1, "JSON"));
}

TEST(Gml, IsRecognizedAsYedAndCytoscapeWriteIt) {
  const std::string graph =
      "graph\n[ node [ id 1 label \"Jos&eacute;\" ] node [ id 2 label \"&Omega;&euro;&nosuch;\" ]\n"
      "edge [ source 1 target 2 graphics [ fill \"#FF0000\" ] ] ]";
  for (const char* start :
       {"Creator\t\"yFiles\"\nVersion\t\"2.2\"\n", "Creator \"two\nlines\" Version 1.0 ", "# note\n"})
    EXPECT_EQ(reading(start + graph), "José|Ω€&nosuch;|#FF0000|1;") << start;
  EXPECT_EQ(reading("Creator\tu\tv\tcolor\nme\ta\tb\tr\n"), "a|b|r|1;");
}

TEST(Graphml, TakesTheLabelsAndLineColorsOfYed) {
  const auto file = [](const std::string& label) {
    return "<graphml xmlns:y='urn:y'><key id='d8' for='edge' attr.name='label'/><graph>"
           "<node id='n0'><data key='g'><y:NodeLabel>Group</y:NodeLabel><y:NodeLabel>Folder</y:NodeLabel></data><graph>"
           "<node id='n0::n0'><data key='g'><y:NodeLabel> Ann "
           "<y:LabelModel/>\n</y:NodeLabel></data></node></graph></node>"
           "<edge source='n0' target='n0::n0'><data key='d8'/><data key='e'><y:LineStyle "
           "color='#FF0000'/><y:EdgeLabel>" +
           label + "</y:EdgeLabel></data></edge></graph></graphml>";
  };
  EXPECT_EQ(reading(file("")), "Group|Ann|#FF0000|1;");
  EXPECT_EQ(reading(file("knows")), "Group|Ann|knows|1;");
}

TEST(Graphml, NeverDropsAnEntityNorTakesAForeignElement) {
  const std::string key = "<key id='c' attr.name='color'><default>r</default></key><graph>";
  const std::string start = "<!DOCTYPE graphml SYSTEM 'graphml.dtd'>\n<graphml>" + key;
  EXPECT_TRUE(is_refusal(reading(start + "<edge source='M&uuml;ller' target='b'/></graph></graphml>"), 2, "&uuml;"));
  EXPECT_EQ(reading(start + "<edge source='&amp;&#252;' target='b'/></graph></graphml>"), "&ü|b|r|1;");
  EXPECT_EQ(
      reading("<graphml xmlns='urn:g' xmlns:g='urn:g'>" + key +
              "<x:edge xmlns:x='urn:x' source='1' target='2'/><edge xmlns='urn:x' source='3' target='4'/>"
              "<data key='k'><edge source='5' target='6'/></data><g:edge source='a' target='b'/></graph></graphml>"),
      "a|b|r|1;");
}

ReadOptions as_square() {
  ReadOptions options;
  options.format = InputFormat::latin;
  return options;
}

TEST(LatinSquares, AreRecognizedByTheirOrderUnlessItIsATitle) {
  EXPECT_EQ(reading("order 2\n1 2\n2 .\n"), "r1|c1|1|1;r1|c2|2|1;r2|c1|2|1;");
  EXPECT_EQ(reading("Order 3\nu,v,color\na,b,r\n"), "a|b|r|1;");
  EXPECT_EQ(reading("Order 66\na,b,r\n"), "a|b|r|1;");
}

TEST(LatinSquares, TitlesBecomeLabels) {
  const char* edges = "x|A|1|1;y|B|1|1;x|B|2|1;y|A|2|1;";
  EXPECT_EQ(reading(",A,B\nx,1,2\ny,2,1\n", as_square()), edges);
  EXPECT_EQ(reading("\"A\" \"B\"\n\"x\" 1 2\n\"y\" 2 1\n", as_square()), edges);
  EXPECT_EQ(reading(",0,1\n0,0,1\n1,1,0\n", as_square()), "0|0|0|1;1|1|0|1;0|1|1|1;1|0|1|1;");
  EXPECT_EQ(warnings_of(",1,2\n1,2,0\n2,0,1\n", as_square()), "");
  const char* cayley = "*,A,B\nx,1,2\ny,2,1\n";
  EXPECT_TRUE(has_words(warnings_of(cayley, as_square()), "give --header --row-names"));
  ReadOptions options = as_square();
  options.header = options.row_names = true;
  EXPECT_EQ(reading(cayley, options), edges);
  EXPECT_TRUE(is_refusal(reading("*,A,B\nx,1,2\nx,2,1\n", options), 3, "two rows have the title 'x'"));
}

TEST(LatinSquares, ARepeatedSymbolIsNamed) {
  EXPECT_TRUE(has_words(warnings_of("1 0\n2 0\n", as_square()), "'0' is repeated in the column 'c2'"));
  ReadOptions options = as_square();
  options.missing = {"0"};
  EXPECT_EQ(reading("1 0\n2 0\n", options), "r1|c1|1|1;r2|c1|2|1;");
}

}  // namespace
}  // namespace rainbow
