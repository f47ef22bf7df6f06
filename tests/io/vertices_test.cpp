// A vertex exists if the input declares it, or names it in a row that was dropped.
#include <gtest/gtest.h>

#include "rainbow/export.hpp"
#include "rainbow/solve.hpp"
#include "rainbow/verify.hpp"
#include "tests/io/reading.hpp"
#include "tests/support/process.hpp"

namespace rainbow {
namespace {

// Those of the v side have a star.
std::string isolated_in(const Instance& instance) {
  std::string labels;
  for (std::uint32_t vertex = instance.vertex_count(); vertex < instance.total_vertex_count(); ++vertex)
    labels.append(instance.label(VertexId{vertex})).append(instance.on_second_side(VertexId{vertex}) ? "* " : " ");
  return labels;
}

std::string isolated_in(std::string_view text, const ReadOptions& options = {}) {
  return isolated_in(parse_instance(text, "f", options).instance);
}

constexpr const char* lone_graphml =
    R"(<graphml><graph><node id="a"/><node id="b"/><node id="c"/><node id="d"/>)"
    R"(<edge source="a" target="b"><data key="color">r</data></edge></graph></graphml>)";

TEST(IsolatedVertices, EveryFormatKeepsThoseThatItDeclares) {
  EXPECT_EQ(isolated_in(lone_graphml), "c d ");
  EXPECT_EQ(isolated_in(lone_graphml, {.two_sided = true}), "c d ");
  EXPECT_EQ(isolated_in(R"(<graphml><graph><node id="a"/></graph></graphml>)"), "a ");
  EXPECT_EQ(isolated_in(R"(graph [ node [ id 1 label "x" ] node [ id 2 label "y" ] node [ id 3 label "z" ]
                                   edge [ source 1 target 2 color "r" ] ])"),
            "z ");
  EXPECT_EQ(isolated_in("#ACTORS\na\nb\nc\n#EDGES\na,b,work\n"), "c ");
  const char* matrix = "%%MatrixMarket matrix coordinate integer general\n3 3 1\n01 2 7\n";
  EXPECT_EQ(isolated_in(matrix), "3 ");
  EXPECT_EQ(isolated_in(matrix, {.two_sided = true}), "2 3 1* 3* ");
  EXPECT_EQ(isolated_in("% bip positive\n% 1 2 1\n1 1 5\n"), "2 ");
  EXPECT_EQ(isolated_in("% sym positive\n% 1 2 2\n0 1 5\n"), "") << "it does not keep to its own numbering";
  EXPECT_EQ(isolated_in("a b c\n. . .\nb c a\n", {.format = InputFormat::latin}), "r2 ");
  EXPECT_EQ(isolated_in("1,,\n2,,3\n,,\n", {.header = false, .format = InputFormat::matrix}), "r3 c2* ");
}

TEST(IsolatedVertices, ADroppedRowLeavesThoseThatItNames) {
  EXPECT_EQ(isolated_in("u,v,color\na,b,r\nc,c,r\na,a,g\n"), "c ");
  const char* gaps = "u,v,color,weight\na,b,r,1\nc,d,r,NaN\n,e,r,1\nf,a\n";
  EXPECT_EQ(isolated_in(gaps, {.skip_incomplete = true}), "c d e f ");
  EXPECT_EQ(isolated_in(gaps, {.two_sided = true, .skip_incomplete = true}), "c f d* e* a* ");
}

TEST(IsolatedVertices, ASpreadsheetsPaddingIsNone) {
  for (const char* square : {"a,b,\nb,a,\n", "a,b\nb,a\n,\n,\n", "order 2\na,b\nb,a\n,\n"})
    EXPECT_EQ(isolated_in(square, {.format = InputFormat::latin}), "") << square;
}

TEST(IsolatedVertices, AHugeStatedSizeTakesNoHugeMemory) {
  const char* matrix = "%%MatrixMarket matrix coordinate integer general\n4000000000 4000000000 1\n1 2 7\n";
  EXPECT_EQ(parse_instance(matrix, "f").instance.isolated_vertex_count(), 100'000U);
  EXPECT_TRUE(has_words(warnings_of(matrix), "those above 100002 were left out"));
}

TEST(IsolatedVertices, RuleOutAPerfectMatchingInEveryCommand) {
  const Instance instance = parse_instance(lone_graphml, "f").instance;
  const testing::ScratchDirectory scratch;
  SolveOptions options;
  options.problem.perfect = true;
  options.proof = scratch.path("proof");
  const SolveResult result = solve(instance, options);
  EXPECT_EQ(result.status, Status::infeasible);
  EXPECT_EQ(result.reason, "the vertex 'c' has no edge");
  EXPECT_FALSE(verify_proof(instance, {options.problem, true}, scratch.path("proof")));
  EXPECT_EQ(count(instance, {.perfect = true}).count, "0");
  MatchingClaim claim{{{"a", "b", "r"}}, "1", "1", true, options.problem};
  EXPECT_TRUE(has_words(verify_matching(instance, claim).value_or(""), "the vertex 'c' has 0 of its 1"));
  std::string program;
  write_problem_lp(instance, options.problem, [&](std::string_view text) { program += text; });
  EXPECT_TRUE(has_words(program, "vertex3: 0 x1 = 1"));

  // A proof that leaves them out is about another instance.
  ASSERT_EQ(solve(parse_instance("a,b,r\n", "f").instance, options).value, 1);
  EXPECT_TRUE(verify_proof(instance, {options.problem, false, "1", "1"}, scratch.path("proof")));

  claim.problem = options.problem = parse_budgets("vertex,c,0\nvertex,d,0\n", "b", instance, options.problem);
  EXPECT_EQ(solve(instance, options).status, Status::optimal);
  EXPECT_FALSE(verify_matching(instance, claim));
  EXPECT_FALSE(verify_proof(instance, {options.problem, false, "1", "1"}, scratch.path("proof")));
}

TEST(IsolatedVertices, TheBuilderKeepsThemOnAnyNumberOfThreads) {
  constexpr std::size_t rows = 50'000;
  for (const unsigned threads : {1, 2, 8}) {
    InstanceBuilder builder;
    builder.add_vertex("first");
    Limits limits;
    limits.threads = threads;
    const auto add = [](InstanceBuilder& part, std::size_t begin, std::size_t end) {
      for (std::size_t row = begin; row < end; ++row)
        part.add_edge(std::to_string(row), row % 20'000 == 1 ? std::to_string(row) : "hub", "red");
    };
    builder.add_in_parallel(rows, add, limits);
    builder.add_vertex("hub");
    EXPECT_EQ(isolated_in(builder.build_traced(limits).instance), "first 1 20001 40001 ");
  }
}

}  // namespace
}  // namespace rainbow
