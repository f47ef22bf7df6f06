// A set of solutions, written as sums and products of single items. The load tables record what they do in one.
#pragma once

#include <functional>

#include "model/model.hpp"

namespace rainbow {

class Circuit {
 public:
  // The first nodes are the empty solution and the items. Each of the others comes after its two parts.
  using Node = std::uint32_t;
  struct Gate {
    Node left;
    Node right;
    bool is_sum;  // the solutions of either part; otherwise the unions of one from each
  };
  static constexpr Node empty = 0;

  explicit Circuit(std::uint32_t items) : first_gate_(items + 1) {}

  [[nodiscard]] static Node of_item(std::uint32_t item) { return item + 1; }
  [[nodiscard]] Node first_gate() const { return first_gate_; }
  [[nodiscard]] Node end() const { return first_gate_ + static_cast<Node>(gates_.size()); }
  [[nodiscard]] const Gate& gate(Node node) const { return gates_[node - first_gate_]; }

  // Both throw std::bad_alloc once the nodes cannot be numbered.
  [[nodiscard]] Node sum(Node left, Node right) { return add({left, right, true}); }
  [[nodiscard]] Node product(Node left, Node right) {
    return left == empty ? right : right == empty ? left : add({left, right, false});
  }

  // One of the node's solutions.
  [[nodiscard]] ItemList any_solution(Node root) const;

  // Drops the gates that no root needs. for_each_root(visit) calls visit() on each root, which may change it.
  using RootVisitor = std::function<void(Node&)>;
  void keep_only(const std::function<void(const RootVisitor&)>& for_each_root);

 private:
  Node add(Gate gate) {
    if (end() == none) throw std::bad_alloc();
    gates_.push_back(gate);
    return end() - 1;
  }

  Node first_gate_;
  Buffer<Gate> gates_;
};

}  // namespace rainbow
