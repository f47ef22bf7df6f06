// Goes through every solution of a node by Knuth's Algorithm X, with each row as a bitset of its items.
//
// A step costs some tens of nanoseconds, a thousandth of a node with an LP, so it finishes the small subtrees of the
// tree. With duals it visits only the solutions that lose no more than the slack: the items are sorted by their loss,
// and those still affordable are the first bits. A few random paths tell beforehand about how long it would take.
#pragma once

#include <functional>
#include <vector>

#include "core/random.hpp"
#include "core/steps.hpp"
#include "relax/dual_bound.hpp"

namespace rainbow {

// Belongs to one thread, and reuses its memory.
class ExactCover {
 public:
  // Gets the open items of a solution, and returns the target from then on.
  using Listener = std::function<Weight(const ItemList& items)>;

  // Whether the node is small enough to be worth loading.
  [[nodiscard]] static bool may_suit(const Domain& domain);

  // The domain must be propagated. The solutions are those whose open items weigh at least `target` with the taken
  // ones. False unless each open item is in a row with room for one.
  bool load(const Domain& domain, const ItemList& open_items, const DualBound* bound, Weight target);
  // Whether run() is likely to take no more than that.
  [[nodiscard]] bool seems_within(Work allowed, Random& random);
  // Says whether it finished within about that work.
  bool run(Work allowed, const Context& context, Listener listener = {});

  // Without a listener, run() counts the solutions that weigh just the target.
  [[nodiscard]] std::uint64_t count() const { return count_; }
  // Since the load.
  [[nodiscard]] Work work() const { return work_; }

 private:
  using Word = std::uint64_t;
  // Rounded down, in units that make every sum fit.
  using Loss = std::int64_t;

  struct Row {
    std::int32_t room;
    std::int32_t need;
    Loss loss;  // if it has room for one, and stays empty
  };
  struct Item {
    std::uint32_t number;  // in the model
    std::uint32_t first_entry;
    std::uint32_t end_entry;
    Weight weight;
  };
  // Some items, numbered by rising loss. Once most are gone, the rest are copied to a shorter one.
  struct Matrix {
    std::size_t words = 0;
    std::vector<Item> items;
    std::vector<Loss> losses;
    std::vector<Word> bits;  // row by row

    [[nodiscard]] const Word* row(std::uint32_t number) const { return bits.data() + number * words; }
  };
  // Its live items and its undecided rows lie on two stacks, where a child's follow its parent's.
  struct Node {
    const Matrix* matrix;
    Word* live;
    std::size_t words;
    std::uint32_t* rows;
    std::size_t row_count;
    Loss lost;
    Weight weight;
  };
  struct Branch {
    bool holds = false;
    std::uint32_t row = none;  // none at a solution
    std::uint32_t items = 0;
  };

  bool number_rows(const Domain& domain, const ItemList& open_items);
  void price_items(const DualBound& bound);
  void aim_at(Weight target);
  void fill(Matrix& matrix) const;
  [[nodiscard]] Node root();

  void drop_dear_items(Node& node) const;
  template <std::size_t Words>
  Branch choose_branch(Node& node);
  void shorten(Node& node);
  template <std::size_t Words>
  Node take(const Node& node, std::uint32_t place);
  void give_back(const Item& item);
  [[nodiscard]] bool may_stay_empty(const Node& node, std::uint32_t row) const;
  [[nodiscard]] Node leave_empty(const Node& node, std::uint32_t row) const;

  void reach_solution(const Node& node);
  template <std::size_t Words>
  void visit(Node node);
  void visit_any(const Node& node);
  double follow_random_path(Node node, Random& random);

  std::vector<std::uint32_t> row_numbers_;  // by row of the model
  std::vector<std::uint32_t> model_rows_;
  std::vector<Row> rows_;
  std::vector<std::uint32_t> entries_;
  std::vector<Matrix> matrices_;
  std::vector<Word> live_stack_;
  std::vector<std::uint32_t> row_stack_;
  ItemList chosen_;
  std::int64_t unmet_ = 0;  // the needs of all rows together

  bool has_losses_ = false;
  Fine slack_at_zero_ = 0;  // for a target of zero
  int shift_ = 0;           // from a Fine to a Loss
  Loss affordable_ = 0;
  Weight taken_weight_ = 0;
  Weight target_ = 0;

  Listener listener_;
  std::uint64_t count_ = 0;
  Work work_ = 0;
  Work next_poll_ = 0;
  Work end_of_work_ = 0;
  const Context* context_ = nullptr;
};

}  // namespace rainbow
