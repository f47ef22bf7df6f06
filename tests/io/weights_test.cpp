// Weights that do not fit 64 bits as they are written.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "core/random.hpp"
#include "rainbow/solve.hpp"
#include "rainbow/verify.hpp"
#include "tests/io/reading.hpp"

namespace rainbow {
namespace {

// Edges that share nothing, with these weights.
std::string apart_edges(const std::vector<std::string>& weights) {
  std::string text = "u,v,color,weight\n";
  for (std::size_t i = 0; i < weights.size(); ++i) text += fmt::format("a{0},b{0},c{0},{1}\n", i, weights[i]);
  return text;
}

std::string held_weights(const std::vector<std::string>& weights, std::optional<int> round = {}) {
  ReadOptions options;
  options.round = round;
  try {
    const Instance instance = parse_instance(apart_edges(weights), "f", options).instance;
    std::string text;
    for (const Weight weight : instance.weights()) text += format_weight(weight, instance.decimals()) + " ";
    return text + (instance.rounding() ? "within " + rounding_error(instance) : "exactly");
  } catch (const Error& error) {
    return cli::with_options(error.diagnostic());
  }
}

TEST(Rounding, WhatFitsStaysExact) {
  EXPECT_EQ(held_weights({"0.30000000000000004", "5"}), "0.30000000000000004 5 exactly");
  EXPECT_EQ(held_weights({"4611686018427387903"}), "4611686018427387903 exactly");
  EXPECT_EQ(held_weights({"1e-21", "25e-22"}), "0.000000000000000000001 0.0000000000000000000025 exactly");
  EXPECT_EQ(held_weights({"1.5000000000000000000000000", "2e20"}).substr(0, 30), "0 200000000000000000000 within");
  EXPECT_EQ(held_weights({"1e20", "3e20"}), "100000000000000000000 300000000000000000000 exactly");
}

TEST(Rounding, KeepsTheDigitsThatTheSolversHaveRoomFor) {
  EXPECT_EQ(held_weights({"0.30000000000000004", "50"}), "0.3 50 within 0.000000000000005");
  EXPECT_EQ(held_weights({"0.6666666666666666666666", "-0.00000000000050"}),
            "0.6666666666666667 -0.0000000000005 within 0.00000000000000005");
  EXPECT_EQ(held_weights({"1e-999999999999", "7"}), "0 7 within 0.0000000000000005");
  EXPECT_EQ(parse_instance(apart_edges({"0.30000000000000004", "50"}), "f").instance.decimals(), 1);
  EXPECT_TRUE(has_words(warnings_of(apart_edges({"1e-30", "50"})),
                        "1 weight was rounded to 14 decimals to fit 64 bits (1 to zero)"));
}

TEST(Weights, AnInfinitelyBadOneForbidsItsEdgeAndLeavesItsVertices) {
  ReadOptions costs;
  costs.keep_least = true;
  for (const char* infinity : {"inf", "+Inf", "INFINITY", "\u221E"}) {
    const ReadResult read = parse_instance(apart_edges({"2.5", infinity}), "f", costs);
    EXPECT_EQ(read.report.forbidden, 1U);
    EXPECT_EQ(read.instance.edge_count(), 1U);
    EXPECT_EQ(read.instance.isolated_vertex_count(), 2U);
  }
  EXPECT_EQ(held_weights({"-inf", "3"}), "3 exactly");
  EXPECT_TRUE(is_refusal(held_weights({"3", "inf"}), 3, "--minimize"));
  EXPECT_TRUE(is_refusal(reading(apart_edges({"-inf"}), costs), 2, "leaves no optimum"));
}

TEST(Rounding, TakesTheDecimalsThatAreAskedFor) {
  EXPECT_EQ(held_weights({"2.345", "-2.345", "7"}, 2), "2.35 -2.35 7 within 0.01");
  EXPECT_EQ(held_weights({"2.5", "7"}, 6), "2.5 7 exactly");
  EXPECT_EQ(held_weights({"1499", "1"}, -3), "1000 0 within 1000");
  EXPECT_TRUE(has_words(held_weights({"0.30000000000000004", "50"}, 17), "--round 16 "));
  EXPECT_TRUE(has_words(held_weights({"1"}, 401), "--round takes"));
}

TEST(Rounding, IntegersThatOverflowAreRefusedWithTheDecimalsThatFit) {
  for (const std::vector<std::string>& weights : {std::vector<std::string>{"4611686018427387904"},
                                                  {"4611686018427387903", "1"},
                                                  {"123456789012345678901234567890"}}) {
    const std::string message = held_weights(weights);
    ASSERT_TRUE(has_words(message, "could overflow"));
    EXPECT_TRUE(has_words(held_weights(weights, std::stoi(message.substr(message.find("--round ") + 8))), "within"));
  }
  EXPECT_TRUE(has_words(held_weights({"1e309"}), "line 2: the weight '1e309' is too large"));
}

TEST(Rounding, HexadecimalFloatsAreTheirShortestDecimals) {
  EXPECT_EQ(held_weights({"0x1p+1", "-0X1.8P1", "0x1.999999999999ap-4"}), "2 -3 0.1 exactly");
  for (const char* bad : {"0xFF", "0x1p", "0x1p9999", "0x-1p1"})
    EXPECT_TRUE(has_words(held_weights({bad}), "not a number"));
}

TEST(Rounding, FilesAndTheBuilderAgreeAndStayWithinTheStatedErrorAtEveryMagnitude) {
  Random random(1);
  for (int exponent = -320; exponent <= 300; exponent += 20) {
    InstanceBuilder builder;
    std::vector<std::string> texts;
    long double total = 0;
    for (int i = 0; i < 20; ++i) {
      const double weight =
          static_cast<double>(1 + random.below(1'000'000'000)) / 7e8 * std::pow(10.0, exponent + i % 7);
      builder.add_float_edge(fmt::format("a{}", i), fmt::format("b{}", i), fmt::format("c{}", i), weight);
      texts.push_back(fmt::format("{}", weight));
      total += std::stold(texts.back());
    }
    const Instance built = builder.build();
    const Instance read = parse_instance(apart_edges(texts), "f").instance;
    EXPECT_TRUE(std::ranges::equal(built.weights(), read.weights()) && built.decimals() == read.decimals()) << exponent;
    const long double value = std::stold(format_weight(solve(read).value, read.decimals()));
    EXPECT_LE(std::abs(value - total), std::stold(rounding_error(read)) + total * 1e-18L) << exponent;
    EXPECT_LE(std::stold(rounding_error(read)), total * 1e-10L) << exponent;
  }
}

TEST(Rounding, VerifyTakesTheRoundedWeightsOrTheFilesOwn) {
  const Instance instance = parse_instance(apart_edges({"0.0003333333333333333", "2"}), "f").instance;
  const auto fault = [&](const char* weight, const char* value) {
    return verify_matching(instance, {{{"a0", "b0", "c0", weight}, {"a1", "b1", "c1", "2"}}, value, value, true});
  };
  EXPECT_FALSE(fault("0.00033333333", "2.00033333333"));
  EXPECT_FALSE(fault("0.0003333333333333333", "2.0003333333333333"));
  EXPECT_TRUE(fault("0.00033333333", "2.000333333331"));
  EXPECT_TRUE(fault("0.00033333334", "2.00033333334"));
  EXPECT_TRUE(fault("0.0003333333333333333", "2.00033333334"));
}

}  // namespace
}  // namespace rainbow
