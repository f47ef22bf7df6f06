// The families that are tables of choices. What they claim is checked on a conflict graph made here.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "rainbow/generate.hpp"
#include "rainbow/io.hpp"
#include "rainbow/solve.hpp"
#include "tests/support/process.hpp"

namespace rainbow {
namespace {

using Neighbors = std::vector<std::set<std::uint32_t>>;

struct GeneratedTable {
  explicit GeneratedTable(const Recipe& recipe, unsigned threads = 1) {
    Limits limits;
    limits.threads = threads;
    known = generate(
        recipe, [&](std::string_view piece) { text += piece; }, limits);
    ReadOptions options;
    for (const auto& [option, value] : known.options) {
      if (option == "per") options.per = {value};
      if (option == "split") options.split = {value};
      if (option == "during") options.during = {value};
      if (option == "at_once") options.at_once = {value};
      if (option == "color") options.color = value;
      if (option == "weight") options.weight = value;
    }
    table = parse_instance(text, "generated", options).instance;
  }

  [[nodiscard]] std::uint32_t color_of(std::uint32_t row) const { return index(table.edges()[row].color); }

  [[nodiscard]] Neighbors conflicts() const {
    std::vector<std::vector<std::uint32_t>> rows(table.limit_count());
    for (std::uint32_t row = 0; row < table.edge_count(); ++row) {
      for (const LimitId limit : table.limits_of(EdgeId{row})) rows[index(limit)].push_back(row);
    }
    Neighbors graph(table.edge_count());
    for (const std::vector<std::uint32_t>& clique : rows) {
      for (const std::uint32_t row : clique) graph[row].insert(clique.begin(), clique.end());
    }
    return graph;
  }

  // Takes away rows whose neighbors are a clique, for as long as there are any.
  [[nodiscard]] bool is_chordal_on(const std::function<bool(std::uint32_t color)>& is_kept) const {
    const Neighbors graph = conflicts();
    std::set<std::uint32_t> left;
    for (std::uint32_t row = 0; row < graph.size(); ++row) {
      if (is_kept(color_of(row))) left.insert(row);
    }
    const auto is_simplicial = [&](std::uint32_t row) {
      std::vector<std::uint32_t> near;
      std::ranges::set_intersection(graph[row], left, std::back_inserter(near));
      return std::ranges::all_of(near, [&](std::uint32_t other) { return std::ranges::includes(graph[other], near); });
    };
    for (auto row = left.begin(); (row = std::ranges::find_if(left, is_simplicial)) != left.end();) left.erase(row);
    return left.empty();
  }

  // Of the graph in which colors are neighbors if rows of theirs conflict.
  [[nodiscard]] std::uint32_t components_without(std::uint32_t color) const {
    const Neighbors graph = conflicts();
    std::vector<std::uint32_t> component(table.color_count());
    std::iota(component.begin(), component.end(), 0U);
    for (std::uint32_t row = 0; row < graph.size(); ++row) {
      for (const std::uint32_t other : graph[row]) {
        if (color_of(row) == color || color_of(other) == color) continue;
        std::ranges::replace(component, std::uint32_t{component[color_of(row)]},
                             std::uint32_t{component[color_of(other)]});
      }
    }
    return std::set(component.begin(), component.end()).size() - 1;
  }

  std::string text;
  KnownAnswers known;
  Instance table;
};

Recipe recipe_of(const char* family, unsigned k, unsigned b, unsigned r, unsigned blocks, std::uint64_t seed) {
  using std::to_string;
  return {family, {{"k", to_string(k)}, {"b", to_string(b)}, {"r", to_string(r)}, {"blocks", to_string(blocks)}}, seed};
}

constexpr std::array table_families = {"intervals", "set-packing"};

TEST(GroupedChoices, ThePlantedColorsAreASmallestDeletionSet) {
  for (const char* family : table_families) {
    for (unsigned seed = 0; seed < 24; ++seed) {
      SCOPED_TRACE(family + std::to_string(seed));
      const unsigned k = seed % 4;
      const GeneratedTable made(recipe_of(family, k, 7 + seed % 2, 2 + seed % 3, 2, seed));
      EXPECT_EQ(made.known.kappa.at(GraphClass::chordal), k);
      ASSERT_EQ(made.known.deleted.size(), k);
      EXPECT_TRUE(made.is_chordal_on([&](std::uint32_t color) {
        return std::ranges::count(made.known.deleted, made.table.label(ColorId{color})) == 0;
      }));
      // With the test above, these show that no fewer will do.
      for (std::uint32_t a = 0; k > 0 && seed < 8 && a < made.table.color_count(); ++a) {
        for (std::uint32_t b = a; b < (k == 3 ? made.table.color_count() : a + 1); ++b)
          EXPECT_FALSE(made.is_chordal_on([&](std::uint32_t color) { return k == 1 || (color != a && color != b); }));
      }
    }
  }
}

TEST(GroupedChoices, EveryColorCanBeChosen) {
  for (const char* family : table_families) {
    for (unsigned seed = 0; seed < 12; ++seed) {
      const GeneratedTable made(recipe_of(family, seed, 10, 2 + seed % 3, 4, seed));
      EXPECT_EQ(made.table.edge_count(), 40 * (2 + seed % 3));
      EXPECT_EQ(made.table.color_count(), 37);
      EXPECT_EQ(made.known.optimum, 37);
      EXPECT_EQ(solve(made.table).value, 37) << family << seed;
    }
  }
}

TEST(GroupedChoices, TheBlocksAreAsManyAsAskedFor) {
  for (const char* family : table_families) {
    for (unsigned b = 2; b < 14; ++b) {
      const GeneratedTable made(recipe_of(family, std::max(3 * ((b - 1) / 3), 1U) - 1, b, 2, 3, b));
      std::uint32_t blocks = 1;
      for (std::uint32_t color = 0; color < made.table.color_count(); ++color)
        blocks += made.components_without(color) - 1;
      EXPECT_EQ(blocks, 3) << family << b;
      EXPECT_EQ(made.known.blocks, 3);
      EXPECT_EQ(made.known.largest_block, b);
    }
  }
}

TEST(GroupedChoices, GiveTheSameBytesAtAnyThreadCountAndOnAnyMachine) {
  const testing::ScratchDirectory scratch;
  std::string all;
  for (const char* family : table_families) {
    const Recipe recipe{family, {{"k", "40"}, {"blocks", "300"}, {"max_weight", "50"}}};
    const GeneratedTable made(recipe);
    EXPECT_TRUE(GeneratedTable(recipe, 8).text == made.text) << family;
    EXPECT_EQ(std::ranges::max(made.table.weights()), 50);
    EXPECT_EQ(made.known.optimum, std::nullopt);
    all += made.text;
  }
  EXPECT_EQ(hash_of_file(scratch.write("all", all)), "806816feb2fce2ff");
}

TEST(GroupedChoices, RefuseMorePlantedColorsThanFit) {
  for (const char* family : table_families) {
    EXPECT_NO_THROW(check_recipe(recipe_of(family, 4, 7, 2, 2, 1)));
    EXPECT_THROW(check_recipe(recipe_of(family, 5, 7, 2, 2, 1)), Error);
  }
}

}  // namespace
}  // namespace rainbow
