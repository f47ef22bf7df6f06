// Nearly optimal duals for a dense assignment, by Bertsekas's auction with ε-scaling on a matrix of 32-bit numbers.
//
// Shortest paths alone take cubic time where all bidders like the same objects, as with costs that are products. From
// these duals they are short. The duals prove nothing, so rounding the weights does no harm.
#pragma once

#include <span>
#include <vector>

#include "core/word_kernels.hpp"
#include "special/flow/network.hpp"

namespace rainbow {

// Among as many bidders as objects.
class Auction {
 public:
  static constexpr std::int32_t greatest_benefit = 1 << 26;

  // Whether so many cells of the square matrix are enough for an auction to pay.
  [[nodiscard]] static bool suits(std::size_t order, std::size_t cells);

  // Every benefit starts at zero. Keeps the reference.
  Auction(std::size_t order, const Context& context);

  // By object.
  [[nodiscard]] std::span<std::int32_t> benefits_for(std::size_t bidder) {
    return {&benefits_[bidder * stride_], order_};
  }
  // Every bidder ends up with an object.
  void run(InstructionSet instructions = best_instruction_set());
  // The least is zero.
  [[nodiscard]] std::int32_t price(std::size_t object) const { return prices_[object]; }
  [[nodiscard]] std::uint32_t owner(std::size_t object) const { return owners_[object]; }

 private:
  const Context& context_;
  std::size_t order_;
  std::size_t stride_;
  Buffer<std::int32_t> benefits_;
  std::vector<std::int32_t> prices_;
  std::vector<std::uint32_t> owners_;
};

// By node, a dual for each row of the second family. Empty unless the network is a dense and nearly square assignment.
[[nodiscard]] std::vector<double> auction_duals(const Model& model, const Network& network, const Context& context,
                                                InstructionSet instructions = best_instruction_set());

}  // namespace rainbow
