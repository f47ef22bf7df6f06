#include "special/flow/auction.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <limits>
#include <numeric>
#include <utility>

namespace rainbow {
namespace {

constexpr std::size_t least_order = 32;
// Of the cells of the square matrix, at least this share must be items.
constexpr double least_density = 0.2;
// Prices stay within a few times the range of the benefits.
[[maybe_unused]] constexpr std::int32_t greatest_price = 1 << 29;
constexpr std::int32_t never_chosen = -(1 << 30);
// The least raise starts at this share of the range, and shrinks by this factor to the last.
constexpr std::int32_t first_raises_in_range = 16;
constexpr std::int32_t raise_shrinking = 6;
// The last raise is this share of the range, divided by the order.
constexpr std::int32_t last_raises_in_range = 256;
constexpr std::size_t bids_between_polls = 1024;

constexpr std::size_t block = 16;
using Lanes = std::int32_t __attribute__((vector_size(32), aligned(4)));

struct Bid {
  std::uint32_t object;
  std::int32_t lead;  // over the second best
};

// The length is a multiple of `block`.
[[gnu::always_inline]] inline Bid best_bid(const std::int32_t* benefits, const std::int32_t* prices,
                                           std::size_t length) {
  struct Running {
    Lanes best = Lanes{} + std::numeric_limits<std::int32_t>::min();
    Lanes second = best;
    Lanes place{};
  };
  std::array<Running, 2> halves;
  Lanes place{};
  for (std::size_t at = 0; at < length; at += block, place += static_cast<std::int32_t>(block)) {
    for (std::size_t half = 0; half < 2; ++half) {
      Running& own = halves[half];
      const Lanes value = *reinterpret_cast<const Lanes*>(benefits + at + 8 * half) -
                          *reinterpret_cast<const Lanes*>(prices + at + 8 * half);
      const Lanes loser = value < own.best ? value : own.best;
      own.second = loser > own.second ? loser : own.second;
      own.place = value > own.best ? place : own.place;
      own.best = value > own.best ? value : own.best;
    }
  }
  std::int32_t best = std::numeric_limits<std::int32_t>::min();
  std::int32_t second = best;
  std::uint32_t object = 0;
  for (std::uint32_t lane = 0; lane < block; ++lane) {
    const Running& own = halves[lane / 8];
    const std::int32_t value = own.best[lane % 8];
    second = std::max({second, own.second[lane % 8], std::min(best, value)});
    object = value > best ? own.place[lane % 8] + lane : object;
    best = std::max(best, value);
  }
  return {object, best - second};
}

Bid plain_bid(const std::int32_t* benefits, const std::int32_t* prices, std::size_t length) {
  return best_bid(benefits, prices, length);
}
#if defined(__x86_64__)
[[gnu::target("avx2")]] Bid avx2_bid(const std::int32_t* benefits, const std::int32_t* prices, std::size_t length) {
  return best_bid(benefits, prices, length);
}
#else
constexpr auto avx2_bid = plain_bid;
#endif

}  // namespace

bool Auction::suits(std::size_t order, std::size_t cells) {
  return order >= least_order && static_cast<double>(cells) >= least_density * static_cast<double>(order * order);
}

Auction::Auction(std::size_t order, const Context& context)
    : context_(context), order_(order), stride_((order + block - 1) / block * block), prices_(stride_), owners_(order) {
  context.make_room(order * stride_ * sizeof(std::int32_t));
  benefits_.assign(order * stride_, 0);
  std::fill(prices_.begin() + static_cast<std::ptrdiff_t>(order), prices_.end(), -never_chosen);
}

void Auction::run(InstructionSet instructions) {
  const auto bid_for = instructions == InstructionSet::avx2 ? avx2_bid : plain_bid;
  std::vector<std::uint32_t> waiting;
  const auto last_raise =
      static_cast<std::int32_t>(std::max<std::size_t>(1, greatest_benefit / last_raises_in_range / order_));
  std::size_t bids = 0;
  for (std::int32_t raise = greatest_benefit / first_raises_in_range; raise >= last_raise; raise /= raise_shrinking) {
    std::ranges::fill(owners_, none);
    waiting.resize(order_);
    std::iota(waiting.rbegin(), waiting.rend(), 0U);
    while (!waiting.empty()) {
      if (++bids % bids_between_polls == 0) context_.check();
      const std::uint32_t bidder = waiting.back();
      const auto [object, lead] = bid_for(&benefits_[bidder * stride_], prices_.data(), stride_);
      prices_[object] += lead + raise;
      assert(object < order_ && prices_[object] < greatest_price);
      waiting.back() = std::exchange(owners_[object], bidder);
      if (waiting.back() == none) waiting.pop_back();
    }
    const std::span<std::int32_t> prices = std::span(prices_).first(order_);
    const std::int32_t least = std::ranges::min(prices);
    for (std::int32_t& price : prices) price -= least;
  }
}

std::vector<double> auction_duals(const Model& model, const Network& network, const Context& context,
                                  InstructionSet instructions) {
  std::vector<std::uint32_t> numbers(network.nodes.size());
  std::array<std::uint32_t, 2> counts{};
  bool must_fill = false;
  for (std::uint32_t node = 1; node < network.nodes.size(); ++node) {
    const Network::Node& own = network.nodes[node];
    if (own.parent != Network::ground || model.range(own.row).max != 1) return {};
    must_fill = must_fill || model.range(own.row).min > 0;
    numbers[node] = counts[own.in_first_family ? 0 : 1]++;
  }
  const std::size_t order = std::max(counts[0], counts[1]);
  if (!Auction::suits(order, model.size())) return {};

  Weight least = must_fill ? max_total_weight : 0;
  Weight greatest = no_solution;
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    least = must_fill ? std::min(least, model.weight(item)) : 0;
    greatest = std::max(greatest, model.weight(item));
  }
  if (greatest <= least) return {};
  const double scale = Auction::greatest_benefit / static_cast<double>(greatest - least);
  Auction auction(order, context);
  for (std::uint32_t item = 0; item < model.size(); ++item) {
    context.check_at(item);
    const auto [bidder, object] = network.ends[item];
    if (bidder == Network::ground || object == Network::ground || model.weight(item) <= least) continue;
    std::int32_t& cell = auction.benefits_for(numbers[bidder])[numbers[object]];
    cell = std::max(cell, static_cast<std::int32_t>(static_cast<double>(model.weight(item) - least) * scale));
  }
  auction.run(instructions);
  std::vector<double> duals(network.nodes.size());
  for (std::uint32_t node = 1; node < network.nodes.size(); ++node)
    duals[node] = network.nodes[node].in_first_family ? 0 : auction.price(numbers[node]) / scale;
  return duals;
}

}  // namespace rainbow
