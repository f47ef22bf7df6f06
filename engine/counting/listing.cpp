#include "counting/listing.hpp"

#include "matching/capacitated/solve_capacitated.hpp"
#include "structure/row_room.hpp"

namespace rainbow {
namespace {

class Lister {
 public:
  Lister(const Packing& packing, std::uint32_t size, const Context& context)
      : packing_(packing), size_(size), context_(context), room_(packing) {
    std::vector<std::uint32_t> color_of;
    number_colors(packing, color_of, starts_);
    colors_ = static_cast<std::uint32_t>(starts_.size() - 1);
    first_choices_.resize(colors_);
  }

  void run(const std::function<void(const ItemList&)>& visit) {
    for (bool entering = true; entering || !frames_.empty();) {
      if (!entering) {
        entering = choose_next();
        if (entering) fresh_ = std::min(fresh_, frames_.size());
      } else if (matching_.size() == size_) {
        visit(matching_);
        fruitless_ = 0;
        fresh_ = none;
        entering = false;
      } else if (fruitless_ > patience()) {
        entering = ask_the_solver();
      } else {
        entering = false;
        if (matching_.size() + colors_ - frames_.size() >= size_) frames_.push_back({first_choices_[frames_.size()]});
      }
      context_.check_at(++steps_);
    }
  }

 private:
  // One for each color so far. Its choices are its items and then none, in a cycle.
  struct Frame {
    std::uint32_t next;
    std::uint32_t tried = 0;
    bool took = false;
  };

  // About what asking costs, in choices tried.
  [[nodiscard]] std::uint64_t patience() const {
    constexpr std::uint64_t least_patience = 50'000;
    constexpr std::uint64_t patience_an_item = 200;
    return least_patience + patience_an_item * (packing_.size() - starts_[fresh_]);
  }

  void take_back() {
    if (!std::exchange(frames_.back().took, false)) return;
    room_.release(packing_[matching_.back()]);
    matching_.pop_back();
  }

  // For the last frame. If it has no choice left, it goes.
  bool choose_next() {
    take_back();
    Frame& frame = frames_.back();
    const std::uint32_t first = starts_[frames_.size() - 1];
    const std::uint32_t items = starts_[frames_.size()] - first;
    while (frame.tried++ <= items) {
      ++fruitless_;
      const std::uint32_t choice = std::exchange(frame.next, frame.next == items ? 0 : frame.next + 1);
      if (choice == items) return true;
      if (!room_.take_if_free(packing_[first + choice])) continue;
      matching_.push_back(first + choice);
      return frame.took = true;
    }
    frames_.pop_back();
    return false;
  }

  // Says whether the fruitless part of the search has a matching. It is then begun again, and leads straight there.
  bool ask_the_solver() {
    fruitless_ = 0;
    for (; frames_.size() > fresh_; frames_.pop_back()) take_back();
    ItemList free;
    for (std::uint32_t item = starts_[fresh_]; item < packing_.size(); ++item) {
      if (room_.fits(packing_[item])) free.push_back(item);
    }
    const auto missing = static_cast<std::uint32_t>(size_ - matching_.size());
    Outcome most = most_items(subpacking(packing_, free, context_), missing, {}, context_);
    if (most.value < missing && most.bound >= missing) throw Stopped();
    for (std::size_t color = fresh_; color < colors_; ++color)
      first_choices_[color] = starts_[color + 1] - starts_[color];
    for (const std::uint32_t at : most.items) {
      const std::size_t color = std::ranges::upper_bound(starts_, free[at]) - starts_.begin() - 1;
      first_choices_[color] = free[at] - starts_[color];
    }
    return most.value >= missing;
  }

  const Packing& packing_;
  std::uint32_t size_;
  const Context& context_;
  RowRoom room_;
  std::vector<std::uint32_t> starts_;  // by color
  std::uint32_t colors_ = 0;
  std::vector<std::uint32_t> first_choices_;  // by color
  std::vector<Frame> frames_;
  ItemList matching_;
  std::size_t fresh_ = 0;  // With the present choices of so many frames, nothing has been listed yet.
  std::uint64_t fruitless_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace

void list_matchings(const Packing& packing, std::uint32_t size, const std::function<void(const ItemList&)>& visit,
                    const Context& context) {
  Lister(packing, size, context).run(visit);
}

}  // namespace rainbow
