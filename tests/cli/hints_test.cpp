// Every option that a message suggests must work.
#include <regex>
#include <sstream>

#include "tests/cli/program.hpp"

namespace rainbow::testing {
namespace {

// Each run of concrete options in a message, such as "--missing NA --skip-incomplete", as words.
std::vector<std::vector<std::string>> suggestions(const std::string& message) {
  static const std::regex suggestion(R"(give (--(?:';'|[^;\n])*)|; (--skip-incomplete))");
  std::vector<std::vector<std::string>> all;
  for (std::sregex_iterator it(message.begin(), message.end(), suggestion), end; it != end; ++it) {
    std::istringstream words((*it)[1].str() + (*it)[2].str());
    all.emplace_back();
    for (std::string word; words >> word;)
      all.back().push_back(word[0] == '\'' ? word.substr(1, word.size() - 2) : word);
  }
  return all;
}

struct HintCase {
  const char* text;
  const char* says;
  std::size_t hints;
};

TEST(Hints, EachSuggestionLeadsToEdgesFromAFileAndFromAPipe) {
  const ScratchDirectory scratch;
  for (const auto& [text, says, hints] : std::vector<HintCase>{
           {"source,target\na,b\n", "no color column", 1},
           {"source,target,weight\na,b,2\n", "--uncolored", 1},
           {"1 2\n3 4\n", "no color column", 2},
           {"1 2 3\n2 3 1\n3 1 2\n", "--format latin", 2},
           {"4 1 3 9\n2 0 5 9\n3 2 2 9\n1 1 1 1\n", "--format matrix", 2},
           {"Driver,North,South\nOrla,12,7\nPim,8,11\n", "--format matrix", 4},
           {"elm fir 2.5\nfir oak 7\n", "--uncolored", 1},
           {"% asym positive\n1 2 1 1300000100\n", "--columns 1,2,4,3", 2},
           {"%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "--uncolored", 1},
           {"graph [ edge [ source 1 target 2 ] ]", "--uncolored", 1},
           {"aa bb\n1 2 100\n3 4 200\n", "--skip-lines 1", 1},
           {"my nice little graph\nby me\n1 2 100\n3 4 200\n", "--skip-lines 2", 1},
           {"u,v,label,type\n1,2,,x\n3,4,,y\n", "'label' has no value, and is empty", 0},
           {"u,v,color\n1,2,\n3,4,r\n", "--skip-incomplete", 1},
           {"u,v,color\n1,2\n3,4\n", "the row has 2 fields", 0},
           {"u,v,color,weight\n1,2,r,NA\n3,4,r,2\n", "only 'NA'", 1},
           {"a,b,NA\nc,d,NA\n", "--not-missing NA", 1},
           {"a,b,\\N\nc,d,r\n", "--missing '\\N' --skip-incomplete", 2},
           {"home,away,date,note\na,b,2020-01-01,x\nc,d,2020-01-02,y\n", "looks like a header", 0},
           {"home,away,date\na,b,2020-01-01\nc,d,2020-01-02\n", "--columns 1,2,3", 2},
           {"subject,predicate,object\na,knows,b\n", "--columns 1,3,2", 2},
           {"a knows b\nb knows c\nc likes d\n", "--columns 1,3,2", 1},
           {"1,5;2,5;red\n", "could be", 2},
           {"u;v;color;weight\na;b;r;1.234\n", "--decimal comma", 2},
           {"graph [ edge [ source 1 target 2 label \"\" ] ]", "'label' is empty in every edge", 0},
           {"graph [ edge [ source 1 target 2 color \"r\" layer 1 ] edge [ source 3 target 4 layer 2 ] ]",
            "--columns source,target,layer", 2},
       }) {
    for (const std::string& file : {scratch.write("graph", text), std::string("-")}) {
      const std::string message = run_rainbow({"solve", file}, text).err;
      EXPECT_TRUE(mentions(message, says));
      EXPECT_EQ(suggestions(message).size(), hints) << message;
      for (std::vector<std::string> words : suggestions(message)) {
        words.insert(words.begin(), {"solve", file});
        EXPECT_GT(run_for_json(words, text).at("value"), 0) << message;
      }
    }
  }
}

TEST(Hints, ALongPipeIsTriedOnItsStart) {
  std::string text = "a,b,r\nc,d,\n";
  while (text.size() < 8'000'000) text += "some vertex,another vertex,a color\n";
  EXPECT_TRUE(refused(run_rainbow({"solve", "-"}, text), "line 2: column '3' has no value; --skip-incomplete"));
}

TEST(Hints, DroppingEveryRowIsSaid) {
  EXPECT_TRUE(mentions(run_rainbow({"solve", "-", "--skip-incomplete"}, "u,v,Label,w\n1,2,,1\n3,4,,2\n").err,
                       "column 'Label' is empty in every row"));
}

TEST(Hints, MetisWeightsPastThirtyTwoBitsGetARoundingThatFits) {
  const char* text = "u,v,color,weight\na,b,r,2000.123456\nb,c,g,2000\n";
  EXPECT_TRUE(mentions(run_rainbow({"export", "-", "--to", "metis"}, text).err, "--round 5 makes them fit"));
  EXPECT_EQ(run_rainbow({"export", "-", "--to", "metis", "--round", "5"}, text).err.find("32 bits"), std::string::npos);
}

TEST(Exports, AWeightedDimacsFileIsAGraphToCover) {
  const ScratchDirectory scratch;
  const std::string graph = scratch.write("g", run_rainbow({"export", "-", "--to", "dimacs"}, square_csv).out);
  const std::string gadgets = run_rainbow({"generate", "cover", "--graph", graph, "--seed", "1"}).out;
  EXPECT_EQ(run_for_json({"kappa", "-"}, gadgets).at("kappa"), 2);
}

}  // namespace
}  // namespace rainbow::testing
