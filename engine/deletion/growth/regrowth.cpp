#include "deletion/growth/regrowth.hpp"

namespace rainbow {

void Regrowth::keep_all(std::span<const ColorList> groups) {
  for (const ColorList& group : groups) {
    for (const std::uint32_t color : group) {
      if (deleted_[color] == 0) growth_.keep(color);
    }
  }
}

Steps Regrowth::visit(std::span<const ColorList> groups) {
  if (groups.size() == 1) {
    improve(groups[0]);
    co_yield growth_.take_work();
    co_return;
  }
  const std::array halves = {groups.first(groups.size() / 2), groups.subspan(groups.size() / 2)};
  const std::uint32_t mark = growth_.mark();
  for (std::size_t half = 0; half < 2; ++half) {
    keep_all(halves[1 - half]);
    co_yield visit(halves[half]);
    growth_.undo_to(mark);
  }
}

void Regrowth::improve(const ColorList& group) {
  const std::uint32_t mark = growth_.mark();
  in_.clear();
  out_.clear();
  for (const std::uint32_t color : group) {
    if (deleted_[color] == 0) {
      in_.push_back(color);
    } else if (growth_.try_keep(color)) {
      out_.push_back(color);
      growth_.undo_to(mark);
    }
  }
  ColorList order;
  ColorList kept;
  ColorList refused;
  // A try forces one color in, keeps what it can of the others, and then offers their room to the rest.
  for (std::size_t tries = out_.size(); tries > 0 && !out_.empty(); --tries) {
    random_.shuffle(in_);
    random_.shuffle(out_);
    order.assign(1, out_[0]);
    order.insert(order.end(), in_.begin(), in_.end());
    order.insert(order.end(), out_.begin() + 1, out_.end());
    kept.clear();
    refused.clear();
    for (const std::uint32_t color : order) (growth_.try_keep(color) ? kept : refused).push_back(color);
    growth_.undo_to(mark);
    if (kept.size() < in_.size()) continue;
    std::swap(in_, kept);
    std::swap(out_, refused);
  }
  for (const std::uint32_t color : in_) deleted_[color] = 0;
  for (const std::uint32_t color : out_) deleted_[color] = 1;
}

}  // namespace rainbow
