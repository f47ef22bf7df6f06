// The log of the search on random models, held to the checker of the steps.
#include <gtest/gtest.h>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include "search/proof_pass.hpp"
#include "tests/proof/proving.hpp"
#include "tests/support/models.hpp"
#include "verify/vipr_steps.hpp"

namespace rainbow::testing {
namespace {

// Writes the model as a program in which each row has two constraints.
FramePointer write_program(const Model& model, ProofFile& file) {
  const std::uint32_t size = model.size();
  auto frame = std::make_shared<Frame>(Frame{{file, size}, all_items(model), all_items(model), {}, {{}}, 1});
  std::string names;
  std::string objective;
  for (std::uint32_t item = 0; item < size; ++item) {
    frame->weights.push_back(model.weight(item));
    names += fmt::format(" x{}", item);
    objective += model.weight(item) == 0 ? "" : fmt::format(" {} {}", item, model.weight(item));
  }
  ConstraintNumber number = 2 * size;
  file.write(fmt::format("VER 1.1\nVAR {0}{1}\nINT {0} {2}\nOBJ max\n{3}{4}\nCON {5} {6}\n", size, names,
                         fmt::join(frame->origins, " "), size - std::ranges::count(frame->weights, 0), objective,
                         number + 2 * (model.row_end - 1), number));
  for (const char* side : {"G 0", "L 1"}) {
    for (std::uint32_t item = 0; item < size; ++item) file.write(fmt::format("bound {} 1 {} 1\n", side, item));
  }
  const RowIndex rows(model, Context());
  for (std::uint32_t row = 1; row < model.row_end; ++row, number += 2) {
    const auto [min, max] = model.range(row);
    file.write(fmt::format("max L {0} {2} {3} 1\nmin G {1} {2} {3} 1\n", max, min, rows[row].size(),
                           fmt::join(rows[row], " 1 ")));
    frame->constraints.push_back({{rows[row].begin(), rows[row].end()}, {}, max, number, false, {{min, number + 1}}});
  }
  file.start_steps(number, 100);
  return frame;
}

// Throws unless every step holds, and the last bounds the objective without assumptions.
void check_steps(const std::string& text, std::uint32_t variables, Weight bound) {
  const Context context;
  const GmpMemory memory;
  const auto source = open_memory_source(text, context);
  verify::ViprReader reader(*source, variables, memory);
  std::vector<verify::Term> objective;
  verify::ViprSteps steps(reader, objective, variables);
  const auto count_after = [&](std::string_view word) {
    while (reader.word() != word) {
    }
    return reader.below(UINT64_MAX, "count");
  };
  const std::string terms = std::to_string(count_after("max"));
  reader.read_terms(terms, objective);
  const std::uint64_t constraints = count_after("CON");
  reader.word();
  for (std::uint64_t number = 0; number < constraints; ++number) steps.read_given();
  const verify::Constraint* last = nullptr;
  for (std::uint64_t left = count_after("DER"); left > 0; --left) last = &steps.read_step();
  const mpq_class limit(std::to_string(bound));
  ASSERT_TRUE(last != nullptr && last->assumptions.empty() && last->implies({verify::at_most, &limit, objective}));
}

// Returns the bound that it proved.
Weight prove_model(const Model& model, Weight aim, const Techniques& techniques, const Limits& limits,
                   std::string& text) {
  static const ScratchDirectory scratch;
  ProofFile file(scratch.path("model.vipr"));
  const ProvedBound bound = prove_bound(model, write_program(model, file), aim, {techniques}, Context(limits));
  file.add_step(Words() << "L" << bound.weight << "OBJ { lin 1" << bound.number << "1 }");
  file.publish(fmt::format("RTP range -inf {}\nSOL 0\n", bound.weight));
  check_steps(text = scratch.read("model.vipr"), model.size(), bound.weight);
  if (const char* checker = std::getenv("RAINBOW_VIPR_CHECKER")) {
    EXPECT_EQ(run_process({checker, scratch.path("model.vipr")}).exit_code, 0);
  }
  return bound.weight;
}

TEST(ModelProofs, HoldForRangesAndFixedItemsAtEveryStop) {
  int branched = 0;
  for (std::uint64_t seed = 0; seed < 1200; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = with_known_optimum(random_model(seed, 9 + seed % 6));
    const Weight optimum = brute_force_optimum(model);
    // A bound below what any choice weighs shows that there is no solution.
    Weight aim = optimum == no_solution ? -1 : optimum;
    for (std::uint32_t item = 0; item < model.size() && optimum == no_solution; ++item)
      aim += std::min<Weight>(model.weight(item), 0);
    const std::uint64_t round = seed / 5;
    Techniques techniques{
        .ordinary_matching = round % 2 == 0, .parity = round % 2 == 0, .fixing = round % 4 < 2, .cuts = round % 2 == 0};
    techniques.descending_targets = round % 3 == 0;
    Limits limits;
    limits.threads = std::array{1, 2, 8}[seed % 3];
    std::string text;
    for (limits.polls = seed < 40 ? 0 : 1 << 30;; *limits.polls += 1 + *limits.polls / 4) {
      const Weight bound = prove_model(model, aim, techniques, limits, text);
      ASSERT_GE(bound, optimum);
      if (bound <= aim) break;
      ASSERT_LT(*limits.polls, 1 << 30);
    }
    branched += text.find("L -1 0 { uns") != std::string::npos ? 1 : 0;
  }
  EXPECT_GT(branched, 100);
}

}  // namespace
}  // namespace rainbow::testing
