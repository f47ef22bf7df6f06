// The assignment problem on a matrix, by shortest augmenting paths in vector instructions, after an auction.
//
// It is for sifting: building a model of every cell takes longer than this does. Any matching falls short of the duals'
// bound by the reduced costs of its cells, so a cell that costs more than the gap is in no better one. The arithmetic
// is exact for whole numbers of moderate size, and otherwise the gap allows for its errors.
#pragma once

#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "core/context.hpp"
#include "core/word_kernels.hpp"

namespace rainbow {

// Each bidder gets one of the objects, of which there must be at least as many, to the greatest total benefit.
class DenseAssignment {
 public:
  // What is known of the benefits that have been set.
  struct Benefits {
    double least;
    double greatest;
    bool are_whole;
    double relative_error;  // by which each may differ from what it stands for
  };

  [[nodiscard]] static bool suits(std::size_t bidders, std::size_t objects, std::size_t cells);

  // Every benefit starts as `missing`, which is zero, or minus infinity for a pair that is forbidden.
  DenseAssignment(std::size_t bidders, std::size_t objects, double missing, const Context& context);

  [[nodiscard]] double& benefit(std::size_t bidder, std::size_t object) { return benefits_[bidder * stride_ + object]; }
  // False if there is no assignment, or the benefits are too large.
  [[nodiscard]] bool solve(Benefits known, InstructionSet instructions = best_instruction_set());

  [[nodiscard]] std::uint32_t object_of(std::size_t bidder) const { return objects_of_[bidder]; }
  // Whether that assignment is proved to be a best one. If not, the cells that are promising hold one.
  [[nodiscard]] bool is_proved() const { return is_proved_; }
  [[nodiscard]] bool is_promising(std::size_t bidder, std::size_t object, double benefit) const {
    return is_proved_ ? objects_of_[bidder] == object : benefit - prices_[object] >= profits_[bidder] - gap_;
  }

 private:
  struct Scanned {
    std::uint32_t bidder;
    double base;  // An object's distance through it is this, plus the price, less the benefit.
  };

  [[nodiscard]] std::span<const double> benefits_of(std::size_t bidder) const {
    return {&benefits_[bidder * stride_], stride_};
  }
  void start_from_an_auction(Benefits known, InstructionSet instructions);
  bool assign(std::uint32_t bidder, InstructionSet instructions);
  void augment(std::uint32_t object, double distance);
  void find_gap(Benefits known);

  const Context& context_;
  std::size_t own_bidders_;
  std::size_t bidders_;  // A nearly square matrix gets more, to whom all objects are alike.
  std::size_t objects_;
  std::size_t stride_;
  Buffer<double> benefits_;
  std::vector<double> prices_;
  std::vector<std::uint32_t> owners_;
  std::vector<std::uint32_t> objects_of_;
  std::vector<double> profits_;  // by bidder
  double gap_ = 0;
  bool is_proved_ = false;
  // Of the search at hand, by object. Those that are settled have an infinite price and distance here.
  std::vector<double> open_prices_;
  std::vector<double> distances_;
  std::vector<double> infinite_if_owned_;
  std::vector<Scanned> scanned_;
  std::vector<double> settled_at_;  // the distance of the object that each scanned bidder owns
};

}  // namespace rainbow
