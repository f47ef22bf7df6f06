// The cut pool: inequalities that every solution satisfies, which relaxations hold beside the rows.
#pragma once

#include <span>
#include <vector>

#include "model/model.hpp"

namespace rainbow {

// *Constraints* are numbered as the model's rows, and then the cuts of the pool.
struct Cut {
  struct Term {
    std::uint32_t item;
    std::int32_t coefficient;
  };
  struct Side {
    std::uint32_t constraint;
    bool lower;  // Its lower limit, times -1.
    friend auto operator<=>(const Side&, const Side&) = default;
  };

  std::vector<Term> terms;  // Their sum is at most the limit.
  std::int32_t limit = 0;
  // Why it holds: it is the sum of these and of the items' own bounds, divided and rounded down.
  std::vector<Side> summed = {};
  std::int32_t divisor = 2;
  std::uint32_t in_frame = 0;  // its place among the constraints of a proof's frame
};

class CutPool {
 public:
  struct Entry {
    std::uint32_t constraint;
    std::int32_t coefficient;
  };

  [[nodiscard]] std::span<const Cut> cuts() const { return cuts_; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(cuts_.size()); }
  [[nodiscard]] std::span<const Entry> entries_of(std::uint32_t item) const {
    if (entries_.empty()) return {};
    return {entries_.data() + start_[item], entries_.data() + start_[item + 1]};
  }

  // Keeps the cuts that have a dual, and adds the fresh ones. The duals, by constraint, are renumbered to match.
  void renew(const Model& model, std::vector<Cut> fresh, std::vector<double>& duals);

  [[nodiscard]] std::uint64_t renumberings() const { return renumberings_; }

 private:
  std::vector<Cut> cuts_;
  std::vector<std::uint32_t> start_;  // by item
  std::vector<Entry> entries_;
  std::uint64_t renumberings_ = 0;
};

}  // namespace rainbow
