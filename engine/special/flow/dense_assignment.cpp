#include "special/flow/dense_assignment.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <utility>

#include "special/flow/auction.hpp"

namespace rainbow {
namespace {

constexpr std::size_t least_cells = 1000;
constexpr double least_share_of_cells = 0.2;
// With bidders for this share of the objects, the matrix is made square and an auction goes first.
constexpr double nearly_square = 0.8;
// Of the few operations behind a reduced cost, as a share of the largest number in them, with much to spare.
constexpr double arithmetic_error = 0x1p-48;
// Sums of benefits stay far from overflow below this, and the inverse of their range does too.
constexpr double greatest_magnitude = 1e150;
// A price or a distance is the sum of fewer benefits than so many for each bidder.
constexpr double terms_a_bidder = 32;
constexpr std::size_t scans_between_polls = 256;

constexpr std::size_t cells_at_once = 8;
using Quad = double __attribute__((vector_size(32), aligned(8)));

struct ScanInput {
  const double* benefits;
  const double* prices;
  const double* infinite_if_owned;
  double* distances;
  std::size_t length;
  double base;
};
struct Nearest {
  std::uint32_t object;
  double distance;
};

// Lowers the distances by way of one bidder. Of the nearest objects it returns one without an owner, if it can.
[[gnu::always_inline]] inline Nearest scan_bidder(ScanInput in) {
  const auto quad = [](const double* at) -> const Quad& { return *reinterpret_cast<const Quad*>(at); };
  struct Least {
    Quad of_all = Quad{} + HUGE_VAL;
    Quad of_free = of_all;
  };
  std::array<Least, 2> halves;
  for (std::size_t first = 0; first < in.length; first += cells_at_once) {
    for (std::size_t half = 0; half < 2; ++half) {
      const std::size_t at = first + 4 * half;
      Least& least = halves[half];
      const Quad fresh = in.base + quad(in.prices + at) - quad(in.benefits + at);
      const Quad distance = fresh < quad(in.distances + at) ? fresh : quad(in.distances + at);
      *reinterpret_cast<Quad*>(in.distances + at) = distance;
      const Quad if_free = distance + quad(in.infinite_if_owned + at);
      least.of_all = distance < least.of_all ? distance : least.of_all;
      least.of_free = if_free < least.of_free ? if_free : least.of_free;
    }
  }
  Nearest nearest{0, HUGE_VAL};
  bool is_free = false;
  for (std::uint32_t lane = 0; lane < cells_at_once; ++lane) {
    const double distance = halves[lane / 4].of_all[lane % 4];
    const bool has_free = halves[lane / 4].of_free[lane % 4] == distance;
    if (distance > nearest.distance || (distance == nearest.distance && !has_free)) continue;
    nearest = {lane, distance};
    is_free = has_free;
  }
  while (in.distances[nearest.object] + (is_free ? in.infinite_if_owned[nearest.object] : 0) != nearest.distance)
    nearest.object += cells_at_once;
  return nearest;
}

Nearest plain_scan(const ScanInput& in) { return scan_bidder(in); }
#if defined(__x86_64__)
[[gnu::target("avx2")]] Nearest avx2_scan(const ScanInput& in) { return scan_bidder(in); }
#else
constexpr auto avx2_scan = plain_scan;
#endif

}  // namespace

bool DenseAssignment::suits(std::size_t bidders, std::size_t objects, std::size_t cells) {
  return cells >= least_cells &&
         static_cast<double>(cells) >= least_share_of_cells * static_cast<double>(bidders * objects);
}

DenseAssignment::DenseAssignment(std::size_t bidders, std::size_t objects, double missing, const Context& context)
    : context_(context),
      own_bidders_(bidders),
      bidders_(static_cast<double>(bidders) >= nearly_square * static_cast<double>(objects) ? objects : bidders),
      objects_(objects),
      stride_((objects + cells_at_once - 1) / cells_at_once * cells_at_once),
      benefits_(bidders_ * stride_, missing),
      prices_(objects),
      owners_(objects, none),
      objects_of_(bidders_, none),
      infinite_if_owned_(stride_) {
  assert(bidders <= objects);
}

void DenseAssignment::start_from_an_auction(Benefits known, InstructionSet instructions) {
  const double scale = Auction::greatest_benefit / (known.greatest - known.least);
  Auction auction(objects_, context_);
  for (std::size_t bidder = 0; bidder < own_bidders_; ++bidder) {
    context_.check();
    std::ranges::transform(benefits_of(bidder).first(objects_), auction.benefits_for(bidder).begin(),
                           [=](double benefit) {
                             const double scaled = (benefit - known.least) * scale;
                             return static_cast<std::int32_t>(std::max(scaled, 0.0));
                           });
  }
  auction.run(instructions);
  for (std::size_t object = 0; object < objects_; ++object) {
    const double price = auction.price(object) / scale;
    prices_[object] = known.are_whole ? std::round(price) : price;
  }
}

// The path goes back through the first bidder that gives each object its distance.
void DenseAssignment::augment(std::uint32_t object, double distance) {
  const double nearest = distance;
  const std::uint32_t end = object;
  std::vector<std::uint32_t> settled;
  for (const Scanned& one : std::span(scanned_).subspan(1)) settled.push_back(objects_of_[one.bidder]);
  while (object != none) {
    std::size_t at = 0;
    while (scanned_[at].base + prices_[object] - benefits_of(scanned_[at].bidder)[object] != distance) ++at;
    owners_[object] = scanned_[at].bidder;
    object = std::exchange(objects_of_[scanned_[at].bidder], object);
    distance = settled_at_[at];
  }
  infinite_if_owned_[end] = HUGE_VAL;
  for (std::size_t at = 0; at < settled.size(); ++at)
    open_prices_[settled[at]] = prices_[settled[at]] += nearest - settled_at_[at + 1];
}

bool DenseAssignment::assign(std::uint32_t bidder, InstructionSet instructions) {
  const auto scan = instructions == InstructionSet::avx2 ? avx2_scan : plain_scan;
  distances_.assign(stride_, HUGE_VAL);
  scanned_.assign(1, {bidder, 0});
  settled_at_.assign(1, 0);
  for (;;) {
    if (scanned_.size() % scans_between_polls == 1) context_.check();
    const auto [object, distance] = scan({benefits_of(scanned_.back().bidder).data(), open_prices_.data(),
                                          infinite_if_owned_.data(), distances_.data(), stride_, scanned_.back().base});
    if (distance == HUGE_VAL) return false;
    const std::uint32_t owner = owners_[object];
    if (owner == none) {
      augment(object, distance);
      context_.tally().add(Counter::matching_arcs, scanned_.size() * objects_);
      return true;
    }
    open_prices_[object] = distances_[object] = HUGE_VAL;
    scanned_.push_back({owner, distance + benefits_of(owner)[object] - prices_[object]});
    settled_at_.push_back(distance);
  }
}

// It trusts nothing but the assignment. An object without an owner has no price, and no other a negative one.
void DenseAssignment::find_gap(Benefits known) {
  for (double& price : prices_) price = std::max(price, 0.0);
  profits_.assign(bidders_, -HUGE_VAL);
  for (std::size_t bidder = 0; bidder < bidders_; ++bidder) {
    context_.check();
    const std::span<const double> benefits = benefits_of(bidder);
    double profit = -HUGE_VAL;
    for (std::size_t object = 0; object < objects_; ++object)
      profit = std::max(profit, benefits[object] - prices_[object]);
    profits_[bidder] = profit;
    gap_ += profit - (benefits[objects_of_[bidder]] - prices_[objects_of_[bidder]]);
  }
  const double magnitude = std::max(known.greatest, -known.least);
  gap_ += static_cast<double>(bidders_) *
          ((magnitude + std::ranges::max(prices_)) * arithmetic_error + 2 * magnitude * known.relative_error);
}

bool DenseAssignment::solve(Benefits known, InstructionSet instructions) {
  const double magnitude = std::max(known.greatest, -known.least);
  if (!(magnitude < greatest_magnitude)) return false;
  std::fill(benefits_.begin() + static_cast<std::ptrdiff_t>(own_bidders_ * stride_), benefits_.end(), known.least);
  if (bidders_ == objects_ && known.greatest - known.least > 1 / greatest_magnitude)
    start_from_an_auction(known, instructions);
  open_prices_ = prices_;
  open_prices_.resize(stride_, HUGE_VAL);
  for (std::uint32_t bidder = 0; bidder < bidders_; ++bidder) {
    if (!assign(bidder, instructions)) return false;
  }
  is_proved_ = known.are_whole && magnitude * terms_a_bidder * static_cast<double>(bidders_) < 0x1p53;
  if (!is_proved_) find_gap(known);
  return true;
}

}  // namespace rainbow
