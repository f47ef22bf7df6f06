#include "rainbow/generate.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <set>

#include "core/random.hpp"
#include "rainbow/io.hpp"
#include "rainbow/verify.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/process.hpp"

namespace rainbow {
namespace {

struct Generated {
  explicit Generated(const Recipe& recipe, unsigned threads = 1) {
    Limits limits;
    limits.threads = threads;
    known = generate(
        recipe, [&](std::string_view piece) { text += piece; }, limits);
    instance = parse_instance(text, "generated").instance;
  }

  [[nodiscard]] bool properly_colored() const {
    std::set<std::pair<VertexId, ColorId>> seen;
    for (const Edge& edge : instance.edges()) seen.insert({{edge.u, edge.color}, {edge.v, edge.color}});
    return seen.size() == 2 * instance.edges().size();
  }

  std::string text;
  KnownAnswers known;
  Instance instance;
};

TEST(Generate, GivesTheSameBytesAtAnyThreadCountAndOnAnyMachine) {
  const testing::ScratchDirectory scratch;
  std::string all;
  for (Recipe recipe : std::vector<Recipe>{{"uniform", {{"edges", "9000"}, {"max_weight", "50"}}},
                                           {"power-law", {{"edges", "9000"}}},
                                           {"blocks", {{"blocks", "900"}, {"b", "5"}}},
                                           {"planted", {{"k", "5"}, {"edges", "9000"}}},
                                           {"path", {{"edges", "9000"}}},
                                           {"cycle", {{"edges", "9000"}}},
                                           {"latin", {{"order", "80"}, {"kind", "random"}, {"holes", "0.1"}}},
                                           {"assignment", {{"order", "20"}}},
                                           {"cover", {{"vertices", "1500"}}}}) {
    const std::string text = Generated(recipe).text;
    for (const unsigned threads : {2, 8}) EXPECT_TRUE(Generated(recipe, threads).text == text) << recipe.family;
    ++recipe.seed;
    EXPECT_FALSE(Generated(recipe).text == text) << recipe.family;
    all += text;
  }
  // Stored sweeps name instances by recipe, so these bytes may never change.
  EXPECT_EQ(hash_of_file(scratch.write("all", all)), "b9961a1a799ef9e8");
}

TEST(Generate, TheJobsRepeatAtAnyThreadCount) {
  const testing::ScratchDirectory scratch;
  std::string all;
  for (const Recipe& recipe :
       std::vector<Recipe>{{"two-sided", {{"side", "5000"}, {"colors", "4"}, {"bonus", "9"}}},
                           {"two-sided", {{"side", "5000"}, {"groups", "4"}}},
                           {"plane", {{"points", "5000"}, {"colors", "9"}, {"longest", "99"}}},
                           {"matrix", {{"rows", "90"}, {"costs", "distance"}, {"max_weight", "9"}}},
                           {"matrix", {{"rows", "90"}, {"columns", "70"}}},
                           {"tracks", {{"targets", "300"}}},
                           {"completion", {{"order", "40"}}}}) {
    const std::string text = Generated(recipe).text;
    for (const unsigned threads : {2, 8}) EXPECT_TRUE(Generated(recipe, threads).text == text) << recipe.family;
    all += text;
  }
  EXPECT_EQ(hash_of_file(scratch.write("all", all)), "73811613b6376051");
}

TEST(Generate, ACompletionFillsEveryHoleAndProductsHaveRankOne) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Generated completion({"completion", {{"order", "4"}, {"holes", "0.5"}}, seed});
    EXPECT_EQ(completion.known.optimum, 8);
    EXPECT_EQ(testing::brute_force_optimum(completion.instance), 8);
    EXPECT_EQ(completion.instance.vertex_count(), 16);
    const Generated products({"matrix", {{"rows", "2"}, {"costs", "product"}}, seed});
    std::vector<Weight> weights(products.instance.weights().begin(), products.instance.weights().end());
    std::ranges::sort(weights);
    EXPECT_EQ(weights.at(0) * weights.at(3), weights.at(1) * weights.at(2));
  }
}

TEST(Generate, TheShapesRepeatAtAnyThreadCount) {
  const testing::ScratchDirectory scratch;
  std::string all;
  for (const Recipe& recipe :
       std::vector<Recipe>{{"two-sided", {{"side", "5000"}}},
                           {"plane", {{"points", "5000"}, {"pairs", "99"}}},
                           {"plane", {{"points", "5000"}, {"cells", "99"}}},
                           {"timeline", {{"slots", "5000"}, {"min_weight", "70"}, {"max_weight", "99"}}},
                           {"strip", {{"length", "900"}}}}) {
    const std::string text = Generated(recipe).text;
    for (const unsigned threads : {2, 8}) EXPECT_TRUE(Generated(recipe, threads).text == text) << recipe.family;
    all += text;
  }
  EXPECT_EQ(hash_of_file(scratch.write("all", all)), "4a08b149cffc653c");
}

TEST(Generate, TheShapesHaveTheSizesAskedFor) {
  const Instance sides = Generated({"two-sided", {{"side", "50"}, {"degree", "3"}}}).instance;
  EXPECT_EQ(sides.edge_count(), 150);
  EXPECT_EQ(sides.color_count(), 150);
  const Instance plane = Generated({"plane", {{"points", "4000"}, {"degree", "6"}, {"pairs", "70"}}}).instance;
  EXPECT_NEAR(plane.edge_count(), 12'000, 600);
  EXPECT_EQ(plane.color_count(), plane.edge_count() - 70);
  EXPECT_EQ(Generated({"plane", {{"points", "9"}, {"degree", "99"}}}).instance.edge_count(), 36);
  EXPECT_EQ(Generated({"plane", {{"points", "4000"}, {"cells", "100"}}}).instance.color_count(), 100);
  const Instance timeline =
      Generated({"timeline", {{"slots", "90"}, {"min_weight", "7"}, {"max_weight", "9"}}}).instance;
  EXPECT_EQ(timeline.edge_count(), 360);
  EXPECT_EQ(std::ranges::min(timeline.weights()), 7);
  EXPECT_EQ(std::ranges::max(timeline.weights()), 9);
  for (const std::uint32_t height : {1, 4}) {
    const Instance strip = Generated({"strip", {{"length", "30"}, {"height", std::to_string(height)}}}).instance;
    EXPECT_EQ(strip.vertex_count(), 30 * height);
    EXPECT_EQ(strip.edge_count(), 29 * height + 30 * (height - 1));
  }
  EXPECT_THROW(check_recipe({"plane", {{"points", "9"}, {"pairs", "1"}, {"cells", "4"}}}), Error);
  EXPECT_THROW(check_recipe({"timeline", {{"slots", "9"}, {"present", "3"}, {"r", "4"}}}), Error);
  EXPECT_THROW(check_recipe({"strip", {{"length", "9"}, {"min_weight", "5"}, {"max_weight", "4"}}}), Error);
}

TEST(Generate, BlocksHaveExactlyBColors) {
  std::uint64_t seed = 0;
  for (const std::string shape : {"random", "path", "star"}) {
    for (const std::uint32_t b : {2, 3, 8}) {
      for (const std::uint32_t r : {1, 3, 9}) {
        const Generated made({"blocks",
                              {{"blocks", "20"}, {"b", std::to_string(b)}, {"r", std::to_string(r)}, {"shape", shape}},
                              ++seed});
        const Structure structure = inspect(made.instance);
        EXPECT_EQ(structure.blocks, made.known.blocks);
        EXPECT_EQ(structure.blocks, 20);
        EXPECT_EQ(structure.largest_block, b);
        EXPECT_EQ(made.instance.color_count(), 20 * (b - 1) + 1);
        EXPECT_EQ(made.instance.edge_count(), 20 * b * r);
        EXPECT_TRUE(shape == "random" || structure.articulation_colors == (shape == "path" ? 19 : 1));
      }
    }
  }
}

TEST(Generate, PlantedKappaIsExactlyK) {
  for (const GraphClass graph_class : graph_classes()) {
    for (std::uint32_t seed = 0; seed < 10; ++seed) {
      SCOPED_TRACE(name(graph_class) + std::to_string(seed));
      const std::uint32_t k = seed % 5;
      const std::uint32_t r = 1 + seed % 3;
      const Generated made(
          {"planted",
           {{"k", std::to_string(k)}, {"r", std::to_string(r)}, {"edges", "60"}, {"class", name(graph_class)}},
           seed});
      KappaOptions options;
      options.graph_class = graph_class;
      EXPECT_EQ(kappa(made.instance, options).deleted.size(), k);
      EXPECT_EQ(made.known.kappa.at(graph_class), k);
      EXPECT_EQ(made.instance.edge_count(), 60 + k * r);
      EXPECT_EQ(verify_deletion(made.instance, {graph_class, made.known.deleted, std::to_string(k), {}, false}),
                std::nullopt);
    }
  }
}

TEST(Generate, PathsCyclesAndSquaresAreProperlyColored) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    for (const std::string family : {"path", "cycle"}) {
      const Generated made({family, {{"edges", "12"}, {"r", "3"}}, seed});
      EXPECT_TRUE(made.properly_colored());
      EXPECT_EQ(made.instance.vertex_count(), family == "path" ? 13 : 12);
      EXPECT_EQ(made.instance.color_count(), 4);
    }
    const Generated square(
        {"latin", {{"order", "10"}, {"kind", "random"}, {"holes", seed % 2 == 0 ? "0" : "0.25"}}, seed});
    EXPECT_TRUE(square.properly_colored());
    EXPECT_EQ(square.instance.edge_count(), seed % 2 == 0 ? 100 : 75);
  }
}

TEST(Generate, KnownOptimaAreTrue) {
  for (const std::string size : {"3", "4", "5", "6"}) {
    for (const Recipe& recipe :
         std::vector<Recipe>{{"latin", {{"order", size}}},
                             {"path", {{"edges", size}, {"r", "1"}}},
                             {"cycle", {{"edges", size}, {"r", "1"}}},
                             {"assignment", {{"order", size == "3" ? "3" : "4"}, {"max_weight", "1"}}}}) {
      const Generated made(recipe);
      EXPECT_EQ(made.known.optimum, testing::brute_force_optimum(made.instance)) << recipe.family << size;
    }
  }
  EXPECT_EQ(Generated({"assignment", {{"order", "3"}}}).known.optimum, std::nullopt);
}

TEST(Generate, UniformEdgesAreDistinctEvenWhenAllAreAskedFor) {
  EXPECT_EQ(Generated({"uniform", {{"edges", "45"}, {"vertices", "6"}, {"colors", "3"}}}).instance.edge_count(), 45);
}

TEST(Generate, CoverKappaIsTheVertexCoverNumber) {
  const testing::ScratchDirectory scratch;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    std::string text = seed % 2 == 0 ? "c DIMACS\r\np edge 9 14\r\n" : "p td 9 14\n";
    std::vector<unsigned> edges;
    for (int i = 0; i < 14; ++i) {
      const std::uint32_t u = random.below(9);
      const std::uint32_t v = (u + 1 + random.below(8)) % 9;
      edges.push_back(1U << u | 1U << v);
      text += (seed % 2 == 0 ? "e " : "") + std::to_string(u + 1) + " " + std::to_string(v + 1) + "\n";
    }
    int smallest = 9;
    for (unsigned cover = 0; cover < 512; ++cover) {
      if (std::ranges::all_of(edges, [&](unsigned edge) { return (edge & cover) != 0; }))
        smallest = std::min(smallest, std::popcount(cover));
    }
    EXPECT_EQ(kappa(Generated({"cover", {{"graph", scratch.write("graph", text)}}}).instance).deleted.size(), smallest);
  }
}

TEST(Generate, NamesWhatIsWrongWithARecipe) {
  const testing::ScratchDirectory scratch;
  for (const auto& [recipe, message] : std::vector<std::pair<Recipe, std::string>>{
           {{"block", {}}, "no family 'block'"},
           {{"blocks", {{"b", "4"}}}, "'blocks' is required"},
           {{"blocks", {{"blocks", "2"}, {"b", "4.5"}}}, "'b' must be a whole number"},
           {{"latin", {{"order", "4"}, {"k", "1"}}}, "no parameter 'k'"},
           {{"assignment", {{"order", "2000"}}}, "the limit is"},
           {{"cover", {{"graph", scratch.write("bad", "p edge 2 1\ne 1 3\n")}}}, "line 2"}}) {
    try {
      check_recipe(recipe);
      ADD_FAILURE() << message;
    } catch (const Error& error) {
      EXPECT_NE(std::string(error.what()).find(message), std::string::npos) << error.what();
    }
  }
}

TEST(AnswerFile, SpeaksOnlyForTheBytesThatItNames) {
  const testing::ScratchDirectory scratch;
  const Recipe recipe{"planted", {{"k", "2"}}};
  const Generated made(recipe);
  const std::string path = scratch.write("a.csv", made.text);
  scratch.write("a.csv.answer.json", answer_text(recipe, made.known, hash_of_file(path)));
  EXPECT_EQ(read_answers(path, hash_of_file(path)).value().kappa, made.known.kappa);
  scratch.write("a.csv", made.text + "x,y,z\n");
  EXPECT_FALSE(read_answers(path, hash_of_file(path)).has_value());
}

}  // namespace
}  // namespace rainbow
