// Tables of choices, from their text to the answer, against a brute force that knows only the contract.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <bit>
#include <map>
#include <set>

#include "core/random.hpp"
#include "matching/intervals.hpp"
#include "rainbow/io.hpp"
#include "rainbow/solve.hpp"
#include "rainbow/verify.hpp"
#include "tests/support/process.hpp"

namespace rainbow::testing {
namespace {

struct RandomTable {
  struct Row {
    std::uint32_t job;
    std::set<std::uint32_t> people;
    std::uint32_t room;
    std::uint32_t start;
    std::uint32_t end;
    int weight;
    std::optional<bool> fixed;
  };

  explicit RandomTable(std::uint64_t seed) {
    Random random(seed);
    const auto range = [&] {
      const std::uint32_t least = random.below(5) == 0 ? 1 : 0;
      return Budget{least, random.below(6) == 0 ? Budget::unlimited : 1 + random.below(2)};
    };
    if (seed % 4 != 0) per_job = range();
    if (seed % 4 > 1) per_person_and_room = range();
    if (seed % 4 != 2) at_once = 1 + random.below(2);
    by_room = random.below(2) == 0;
    for (std::uint32_t row = 6 + random.below(6); row-- > 0;) {
      const std::uint32_t start = random.below(12);
      Row& own = rows.emplace_back(Row{random.below(4),
                                       {},
                                       random.below(2),
                                       start,
                                       start + random.below(6),
                                       static_cast<int>(random.below(25)) - 5,
                                       {}});
      for (std::uint32_t person = random.below(4); person-- > 0;) own.people.insert(random.below(4));
      if (seed % 3 == 0 && random.below(6) == 0) own.fixed = random.below(2) == 0;
    }
  }

  [[nodiscard]] ReadResult read() const {
    std::string text = "job,people,room,start,end,worth,pin\n";
    for (const Row& row : rows) {
      std::string people;
      for (const std::uint32_t person : row.people) people += fmt::format("{}p{}", people.empty() ? "" : ";", person);
      text += fmt::format("j{},{},r{},{},{},{},{}\n", row.job, people, row.room, row.start, row.end, row.weight,
                          !row.fixed   ? ""
                          : *row.fixed ? "yes"
                                       : "no");
    }
    ReadOptions options;
    options.weight = "worth";
    options.fixed = "pin";
    if (per_job) options.per.push_back("job=" + to_text(*per_job));
    if (per_person_and_room) options.per.push_back("people,room=" + to_text(*per_person_and_room));
    if (per_person_and_room) options.split = {"people"};
    if (at_once) options.at_once = {fmt::format("{}{}", by_room ? "room=" : "", *at_once)};
    if (at_once) options.during = {"start,end"};
    return parse_instance(text, "table", options);
  }

  [[nodiscard]] bool allows(std::uint32_t chosen) const {
    std::map<std::uint32_t, std::uint32_t> jobs;
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> places;
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> moments;
    for (std::size_t at = 0; at < rows.size(); ++at) {
      const Row& row = rows[at];
      const std::uint32_t taken = chosen >> at & 1;
      if (row.fixed && *row.fixed != (taken == 1)) return false;
      jobs[row.job] += taken;
      for (const std::uint32_t person : row.people) places[{person, row.room}] += taken;
      for (std::uint32_t moment = row.start; moment < row.end; ++moment)
        moments[{by_room ? row.room : 0, moment}] += taken;
    }
    const auto keeps = [](const auto& loads, std::optional<Budget> range) {
      return !range || std::ranges::all_of(loads, [&](const auto& load) {
        return load.second >= range->min && load.second <= range->max;
      });
    };
    return keeps(jobs, per_job) && keeps(places, per_person_and_room) &&
           keeps(moments, Budget{0, at_once.value_or(Budget::unlimited)});
  }

  // With their weights.
  [[nodiscard]] std::map<std::uint32_t, Weight> choices(std::optional<std::uint32_t> size) const {
    std::map<std::uint32_t, Weight> all;
    for (std::uint32_t chosen = 0; chosen < 1U << rows.size(); ++chosen) {
      if ((size && static_cast<std::uint32_t>(std::popcount(chosen)) != *size) || !allows(chosen)) continue;
      Weight& total = all[chosen];
      for (std::size_t at = 0; at < rows.size(); ++at) total += (chosen >> at & 1) != 0 ? rows[at].weight : 0;
    }
    return all;
  }

  std::vector<Row> rows;
  std::optional<Budget> per_job;
  std::optional<Budget> per_person_and_room;
  std::optional<std::uint32_t> at_once;
  bool by_room = false;
};

std::uint32_t as_bits(const Instance& table, std::span<const EdgeId> edges) {
  std::uint32_t bits = 0;
  for (const EdgeId edge : edges) bits |= 1U << table.position(edge);
  return bits;
}

std::optional<Weight> best_of(const std::map<std::uint32_t, Weight>& choices, bool minimize) {
  std::set<Weight> weights;
  for (const auto& [chosen, weight] : choices) weights.insert(weight);
  return weights.empty() ? std::nullopt : std::optional(minimize ? *weights.begin() : *weights.rbegin());
}

Problem problem_for(const ReadResult& read, std::uint64_t seed) {
  Problem problem = read.report.problem;
  if (seed % 5 < 2) problem.size = 1 + seed % 3;
  problem.minimize = seed % 7 < 3 && (problem.size || problem.has_lower_limits(read.instance));
  return problem;
}

TEST(Choices, HaveTheOptimumOfBruteForceAndAProofOfIt) {
  const ScratchDirectory scratch;
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const RandomTable table(seed);
    const ReadResult read = table.read();
    SolveOptions options;
    options.problem = problem_for(read, seed);
    options.limits.threads = std::array{1, 2, 8}[seed / 3 % 3];
    if (seed % 11 < 4) options.proof = scratch.path("proof");
    const std::map<std::uint32_t, Weight> choices = table.choices(options.problem.size);
    const SolveResult result = solve(read.instance, options);
    ProofClaim figures{options.problem};
    ASSERT_EQ(result.status, choices.empty() ? Status::infeasible : Status::optimal) << seed;
    infeasible += choices.empty() ? 1 : 0;
    if (!choices.empty()) {
      ASSERT_EQ(result.value, best_of(choices, options.problem.minimize)) << seed;
      ASSERT_EQ(choices.at(as_bits(read.instance, result.matching)), result.value) << seed;
      figures.value = std::to_string(result.value);
    }
    figures.take_status(result.status);
    if (!options.proof) continue;
    ASSERT_EQ(verify_proof(read.instance, figures, *options.proof), std::nullopt) << seed;
  }
  EXPECT_GT(infeasible, 30);
  EXPECT_LT(infeasible, 250);
}

// A flow may give a negative dual to a row that is empty, though the proof has no lower limit for that.
TEST(Choices, HaveAProofFromAFlowWithNestedLimits) {
  const ScratchDirectory scratch;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    std::string text = "paper,reviewer,institute,score\n";
    for (std::uint32_t pair = 0; pair < 60 * 36; ++pair) {
      if (random.below(2) == 0)
        text +=
            fmt::format("p{},r{},i{},{}\n", pair / 36, pair % 36, pair % 36 % 11, 20 * (pair % 36) + random.below(500));
    }
    ReadOptions reading;
    reading.weight = "score";
    reading.per = {"paper=3..3", "reviewer=2..8", "paper,institute=1"};
    const Instance table = parse_instance(text, "table", reading).instance;
    SolveOptions options;
    options.proof = scratch.path("proof");
    options.problem.minimize = seed % 2 == 1;
    const SolveResult result = solve(table, options);
    ASSERT_EQ(result.status, Status::optimal) << seed;
    const std::string value = std::to_string(result.value);
    ASSERT_EQ(verify_proof(table, {options.problem, false, value, value}, *options.proof), std::nullopt) << seed;
  }
}

TEST(Choices, AreCountedAndListedAsByBruteForce) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const RandomTable table(seed);
    const ReadResult read = table.read();
    CountOptions options;
    options.problem = problem_for(read, seed);
    options.limits.threads = std::array{1, 2, 8}[seed / 3 % 3];
    std::multiset<std::uint32_t> expected;
    for (const auto& [chosen, weight] : table.choices(options.problem.size)) expected.insert(chosen);
    ASSERT_EQ(count(read.instance, options).count, std::to_string(expected.size())) << seed;
    std::multiset<std::uint32_t> listed;
    options.on_matching = [&](std::span<const EdgeId> edges) { listed.insert(as_bits(read.instance, edges)); };
    ASSERT_EQ(count(read.instance, options).status, Status::optimal);
    ASSERT_EQ(listed, expected) << seed;
  }
}

TEST(Choices, AreVerifiedExactlyIfTheyAreAllowed) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const RandomTable table(seed);
    const ReadResult read = table.read();
    Random random(seed);
    for (int round = 0; round < 30; ++round) {
      const std::uint32_t chosen = random.below(1U << table.rows.size()) & random.below(1U << table.rows.size());
      MatchingClaim claim;
      claim.problem = read.report.problem;
      int value = 0;
      for (std::size_t at = 0; at < table.rows.size(); ++at) {
        if ((chosen >> at & 1) != 0) value += table.rows[claim.chosen.emplace_back(at)].weight;
      }
      claim.value = std::to_string(value);
      ASSERT_EQ(!verify_matching(read.instance, claim), table.allows(chosen)) << seed << " " << chosen;
    }
  }
}

// The way for intervals whose moments are too many to list.
TEST(Choices, HaveTheSameOptimumMomentByMoment) {
  int tried = 0;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const RandomTable table(seed);
    const ReadResult read = table.read();
    if (!table.at_once || read.instance.limit_count() == 0 ||
        read.instance.limit(LimitId{read.instance.limit_count() - 1}).kind.find("at once") != 0)
      continue;
    ++tried;
    const Problem problem = problem_for(read, seed);
    const std::optional<Weight> best = best_of(table.choices(problem.size), problem.minimize);
    Limits limits;
    limits.threads = std::array{1, 2, 8}[seed / 3 % 3];
    const ModelOutcome result = solve_intervals(read.instance, problem, {problem.size}, {}, Context(limits));
    ASSERT_EQ(result.infeasible, !best) << seed;
    if (!best) continue;
    ASSERT_TRUE(result.outcome.settled()) << seed;
    ASSERT_EQ(result.outcome.value, problem.minimize ? -*best : *best) << seed;
  }
  EXPECT_GT(tried, 200);
}

}  // namespace
}  // namespace rainbow::testing
