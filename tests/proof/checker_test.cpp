// The checker accepts no false claim, however a proof is changed.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "core/random.hpp"
#include "rainbow/io.hpp"
#include "rainbow/text.hpp"
#include "tests/proof/proving.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/random_instances.hpp"

namespace rainbow::testing {
namespace {

using ProofLines = std::vector<std::vector<std::string>>;

ProofLines lines_of(const std::string& text) {
  ProofLines lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    std::istringstream words(line);
    lines.emplace_back(std::istream_iterator<std::string>(words), std::istream_iterator<std::string>());
  }
  return lines;
}

std::string text_of(const ProofLines& lines) {
  std::string text;
  for (const auto& words : lines) text += fmt::format("{}\n", fmt::join(words, " "));
  return text;
}

std::size_t line_starting(const ProofLines& lines, const std::string& word) {
  return std::ranges::find_if(lines, [&](const auto& words) { return !words.empty() && words[0] == word; }) -
         lines.begin();
}

// Changes one number, one sense or one whole step, from that line on.
void alter_once(ProofLines& lines, std::size_t first, Random& random) {
  const std::size_t at = first + random.below(lines.size() - first);
  std::vector<std::string>& words = lines[at];
  if (words.size() < 2 || random.below(8) == 0) {
    words = random.below(2) == 0 ? lines[first + random.below(lines.size() - first)] : std::vector<std::string>();
    return;
  }
  std::string& word =
      words[1 + random.below(random.below(3) == 0 ? std::min<std::size_t>(2, words.size() - 1) : words.size() - 1)];
  if (const std::optional<Weight> number = parse_number<Weight>(word)) {
    word = std::to_string(std::array<Weight, 5>{*number - 1, *number + 1, -*number, 0, *number / 2}[random.below(5)]);
  } else if (word == "L" || word == "G" || word == "E") {
    word = std::string(1, "LGE"[random.below(3)]);
  } else {
    word = std::array{"asm", "lin", "rnd", "uns", "sol", "1/2", "OBJ"}[random.below(7)];
  }
}

// Each forgery claims a bound that a matching beats, in its conclusion and in so many of its last steps. It is then
// one wrong step from a whole proof, and no single change may make up for that.
TEST(ProofChecker, NoAlteredProofShowsAFalseBound) {
  Random random(1);
  int refused_alterations = 0;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const Instance instance = seed == 0 ? cyclic_latin_square(4) : uniform_instance(seed, 9, 18, 7, 1 + seed % 3 * 4);
    SolveOptions options;
    if (seed % 2 == 1) options.without = {"plain-matching", "folding", "cuts", "parity"};
    const Proved proved = prove(instance, options);
    const ProofLines honest = lines_of(proved.text);
    const std::size_t conclusion = line_starting(honest, "RTP");
    const std::string too_low = std::to_string(proved.result.value - 1);
    for (int trial = 0; trial < 60; ++trial) {
      ProofLines forged = honest;
      forged[conclusion] = {"RTP", "range", "-inf", too_low};
      for (std::size_t back = 1; back <= random.below(4); ++back) forged[forged.size() - back][2] = too_low;
      if (trial > 0) alter_once(forged, conclusion + 1, random);
      ASSERT_NE(fault_in_text(instance, {.bound = too_low}, text_of(forged)), "") << text_of(forged);

      // An honest proof that is changed may still hold, but only for what it claimed.
      ProofLines altered = honest;
      alter_once(altered, 0, random);
      const std::string text = text_of(altered);
      ASSERT_NE(fault_in_text(instance, {.value = too_low, .bound = too_low}, text), "") << text;
      ASSERT_NE(fault_in_text(instance, {.value = std::to_string(proved.result.value + 1)}, text), "") << text;
      refused_alterations += fault_in_text(instance, proved.claim, text).empty() ? 0 : 1;
    }
  }
  EXPECT_GT(refused_alterations, 24 * 60 * 2 / 3);
}

// Three edges of a triangle, each of its own color. Constraints 6 to 8 are the vertices, and steps count from 12.
class TriangleProof : public ::testing::Test {
 protected:
  [[nodiscard]] std::string fault(const std::vector<std::string>& steps, const char* bound = "1") const {
    const std::string model = honest_.substr(0, honest_.find("RTP"));
    return fault_in_text(triangle_, {.bound = bound},
                         fmt::format("{}RTP range -inf {}\nSOL 0\nDER {}\ns {} -1\n", model, bound, steps.size(),
                                     fmt::join(steps, " -1\ns ")));
  }
  static bool says(const std::string& fault, const char* why) { return fault.find(why) != std::string::npos; }

  const Instance triangle_ = instance_of({{"a", "b", "p"}, {"b", "c", "q"}, {"c", "a", "r"}});
  const std::string honest_ = prove(triangle_).text;
};

TEST_F(TriangleProof, SumsAndRoundingFollowTheFormat) {
  EXPECT_EQ(fault({"L 1 OBJ { rnd 3 6 1/2 7 0.5 8 2/4 }"}), "");
  EXPECT_EQ(fault({"G -1 3 2 -1 1 -1 0 -1 { rnd 3 6 -1/2 7 -1/2 8 -1/2 }", "L 1 OBJ { lin 1 12 -1 }"}), "");
  EXPECT_PRED2(says, fault({"L 1 OBJ { lin 3 6 1/2 7 1/2 8 1/2 }"}), "does not follow");
  EXPECT_PRED2(says, fault({"L 0 3 0 1/2 1 1/2 2 1/2 { rnd 3 6 1/4 7 1/4 8 1/4 }"}), "in integers");
  EXPECT_PRED2(says, fault({"G 0 3 0 -1 1 -1 2 -1 { rnd 3 6 -1/2 7 -1/2 8 -1/2 }"}), "does not follow");
  EXPECT_PRED2(says, fault({"L 0 OBJ { lin 3 0 1 1 1 2 1 }"}, "0"), "does not follow");
  EXPECT_PRED2(says, fault({"L 1 OBJ { lin 3 0 1 1 1 5 1 }"}), "opposite senses");
  EXPECT_PRED2(says, fault({"L 1 OBJ { lin 1 12 1 }"}), "an earlier constraint");
  EXPECT_PRED2(says, fault({"L 1 OBJ { rnd 3 6 1/0 7 1/2 8 1/2 }"}), "not a number");
  EXPECT_PRED2(says, fault({"L 1 3 0 1 0 1 1 1 { asm }"}), "listed twice");
  EXPECT_PRED2(says, fault({"L 0 OBJ { sol }"}, "0"), "none of the reasons");
  EXPECT_PRED2(says, fault({"L 3 OBJ { lin 3 3 1 4 1 5 1 }"}), "not the conclusion");
  EXPECT_PRED2(says, fault({"L 0 0 { lin 0 }", "L 1 OBJ { lin 1 12 1 }"}), "does not follow");
}

TEST_F(TriangleProof, AssumptionsEndOnlyInAWholeSplit) {
  const auto split = [&](const char* low, const char* high, const char* join) {
    return fault({low, high, "L -1 0 { lin 4 6 1 7 1 8 1 13 -2 }", std::string("L 1 OBJ { uns ") + join + " }"});
  };
  EXPECT_EQ(split("L 1 OBJ { asm }", "G 2 OBJ { asm }", "12 12 14 13"), "");
  EXPECT_EQ(split("L 1 OBJ { asm }", "G 2 OBJ { asm }", "14 13 12 12"), "");
  EXPECT_PRED2(says, split("L 1 OBJ { asm }", "G 2 OBJ { asm }", "12 13 14 12"), "rests on an assumption");
  EXPECT_PRED2(says, split("L 1 OBJ { asm }", "G 2 OBJ { asm }", "12 12 13 13"), "one of its two cases");
  EXPECT_PRED2(says, split("L 1 OBJ { asm }", "G 2 OBJ { asm }", "12 12 12 12"), "do not cover");
  EXPECT_PRED2(says, split("L 1 OBJ { asm }", "G 3 OBJ { asm }", "12 12 14 13"), "do not cover");
  EXPECT_PRED2(says, split("L 3/4 OBJ { asm }", "G 7/4 OBJ { asm }", "12 12 14 13"), "do not cover");
  EXPECT_PRED2(says, split("L 1 1 0 1 { asm }", "G 2 OBJ { asm }", "14 12 14 13"), "do not cover");
  EXPECT_PRED2(says,
               fault({"L 0 1 0 1/2 { asm }", "G 1 1 0 1/2 { asm }", "L 1 OBJ { asm }", "L 1 OBJ { uns 14 12 14 13 }"}),
               "do not cover");
  EXPECT_PRED2(says, fault({"L 0 OBJ { asm }", "L 0 OBJ { lin 1 12 1 }"}, "0"), "rests on an assumption");
}

TEST_F(TriangleProof, ASolutionMustBeAMatchingOfTheValue) {
  const auto with_solution = [&](const char* value, const char* solution) {
    return fault_in_text(triangle_, {.value = value},
                         fmt::format("{}RTP range {} 3\nSOL 1 s {}\nDER 1 s L 3 OBJ {{ lin 3 3 1 4 1 5 1 }} -1",
                                     honest_.substr(0, honest_.find("RTP")), value, solution));
  };
  EXPECT_EQ(with_solution("1", "1 2 1"), "");
  EXPECT_PRED2(says, with_solution("2", "1 2 1"), "no solution has the value");
  EXPECT_PRED2(says, with_solution("2", "2 1 1 2 1"), "breaks a constraint");
  EXPECT_PRED2(says, with_solution("1", "2 1 1/2 2 1/2"), "other than 0 and 1");
}

TEST(ProofChecker, RefusesAProofThatIsCutOffOrGoesOn) {
  const Instance instance = cyclic_latin_square(4);
  const Proved proved = prove(instance);
  for (std::size_t size = 0; size + 1 < proved.text.size(); ++size)
    ASSERT_NE(fault_in_text(instance, proved.claim, proved.text.substr(0, size)), "") << size;
  EXPECT_NE(fault_in_text(instance, proved.claim, proved.text + "more"), "");
}

TEST(ProofChecker, RefusesAProofOfAnotherInstanceOrProblem) {
  const auto path = [](const char* last_row) {
    return parse_instance(std::string("u,v,color,weight\na,b,p,2\nb,c,q,1\n") + last_row, "").instance;
  };
  const Proved proved = prove(path("c,d,q,2\n"));
  ASSERT_EQ(proved.fault, "");
  for (const char* other : {"", "c,d,q,1\n", "c,d,q,2.5\n", "b,d,q,2\n", "c,d,p,2\n", "c,d,r,2\n"})
    EXPECT_NE(fault_in_text(path(other), proved.claim, proved.text).find("another instance"), std::string::npos);
  for (const Problem& other : {Problem{2}, Problem{1, 2}, Problem{.size = 2}, Problem{.max_size = true},
                               Problem{.perfect = true}, Problem{.perfect = true, .minimize = true}}) {
    ProofClaim claim = proved.claim;
    claim.problem = other;
    EXPECT_NE(fault_in_text(path("c,d,q,2\n"), claim, proved.text).find("another instance"), std::string::npos);
  }
  EXPECT_NE(fault_in_text(path("c,d,q,2\n"), {.infeasible = true}, proved.text), "");
}

TEST(ProofChecker, TheGreatestSizeNeedsAStepOfItsOwn) {
  const Instance instance = instance_of({{"a", "b", "p", 1}, {"b", "c", "q", 5}, {"c", "d", "r", 1}});
  const std::string model = prove(instance).text;
  // The heavy edge is the best of the matchings of at least one edge, but it is not the largest.
  const std::string proof = model.substr(0, model.find("CON")) + "CON 14 6" +
                            model.substr(model.find("\nl1"), model.find("RTP") - model.find("\nl1")) +
                            "size G 1 3 0 1 1 1 2 1\nRTP range 5 5\nSOL 1 s 1 1 1\n"
                            "DER 2 s L 2 3 0 1 1 1 2 1 { lin 2 7 1 5 1 } -1 s L 5 OBJ { lin 3 7 1 8 1 4 3 } -1";
  ProofClaim claim{{.max_size = true}, false, "5", "5", 1};
  EXPECT_NE(fault_in_text(instance, claim, proof).find("the size is at most 1"), std::string::npos);
  claim.size_bound = 2;
  EXPECT_EQ(fault_in_text(instance, claim, proof), "");
  // A size that no matching vouches for could make the model infeasible.
  EXPECT_EQ(fault_in_text(instance, {{.max_size = true}, true, {}, {}, 3}, proof),
            "the result has edges, but no value");
}

TEST(ProofChecker, RefusesADiscardedOrRepeatedConstraint) {
  const Instance edge = parse_instance("a,b,red\n", "f").instance;
  const Proved proved = prove(edge);
  const std::string model = proved.text.substr(0, proved.text.find("DER"));
  const auto fault = [&](const std::string& steps) { return fault_in_text(edge, proved.claim, model + steps); };
  const auto with_index = [&](const char* index) {
    return fault(fmt::format(
        "DER 3 p L 1 OBJ {{ lin 1 1 1 }} {} q L 1 OBJ {{ lin 1 5 1 }} -1 r L 1 OBJ {{ lin 1 5 1 }} -1", index));
  };
  EXPECT_EQ(with_index("-1"), "");
  EXPECT_EQ(with_index("7"), "");
  EXPECT_NE(with_index("6").find("which was discarded after 6"), std::string::npos);
  EXPECT_NE(with_index("-2").find("must end with an index"), std::string::npos);
  EXPECT_EQ(fault("DER 1 p L 1 OBJ { lin 2 1 1/2 2 1/2 } -1"), "");
  EXPECT_NE(fault("DER 1 p L 1 OBJ { lin 2 1 1/2 1 1/2 } -1").find("lists constraint 1 twice"), std::string::npos);
}

}  // namespace
}  // namespace rainbow::testing
