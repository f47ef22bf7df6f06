#include "deletion/pairs/annealing.hpp"

#include <array>
#include <cmath>

namespace rainbow {
namespace {

// The chance of a move that loses falls from one to the other, and each cooling takes twice as long as the last.
// It is small because the room that such a move leaves must drift far before it is filled.
constexpr double hottest = 1e-4;
constexpr double coldest = 1e-6;
constexpr std::uint64_t sweeps_of_first_cooling = 32;
constexpr Work work_a_try = 6;
constexpr Work work_a_move = 60;

}  // namespace

Annealing::Annealing(const SetSystem& pairs, const Context& context)
    : graph_(pairs),
      context_(context),
      stable_(graph_.size()),
      stable_neighbors_(graph_.size()),
      cover_size_(graph_.size()),
      sweeps_to_cool_(sweeps_of_first_cooling) {}

void Annealing::flip(std::uint32_t vertex) {
  const int change = (stable_[vertex] ^= 1U) != 0 ? 1 : -1;
  cover_size_ -= change;
  for (const std::uint32_t other : graph_.neighbors(vertex)) stable_neighbors_[other] += change;
}

Work Annealing::sweep(double chance_of_loss) {
  // A swap that costs nothing is made every other time, or a sweep would push all members the same way.
  const std::array chances = {1.0, 0.5, chance_of_loss};
  Work work = work_a_try * graph_.size();
  for (std::uint32_t vertex = 0; vertex < graph_.size(); ++vertex) {
    context_.check_at(vertex);
    const std::uint32_t driven_out = stable_neighbors_[vertex];
    if (stable_[vertex] != 0 || driven_out >= chances.size() || random_.unit() >= chances[driven_out]) continue;
    for (const std::uint32_t other : graph_.neighbors(vertex)) {
      if (stable_[other] != 0) flip(other);
    }
    flip(vertex);
    work += work_a_move;
  }
  return work;
}

std::optional<Cover> Annealing::find(std::int64_t size, Work& effort) {
  while (effort > 0) {
    context_.check();
    const double cooled = static_cast<double>(sweeps_) / static_cast<double>(sweeps_to_cool_);
    effort -= sweep(hottest * std::pow(coldest / hottest, cooled));
    if (++sweeps_ < sweeps_to_cool_) continue;
    sweeps_ = 0;
    sweeps_to_cool_ *= 2;
    if (cover_size_ <= size) break;  // before the heat undoes it
  }
  if (cover_size_ > size) return std::nullopt;
  Cover cover;
  for (std::uint32_t vertex = 0; vertex < graph_.size(); ++vertex) {
    if (stable_[vertex] == 0) cover.push_back(vertex);
  }
  return cover;
}

}  // namespace rainbow
