#include "special/width/circuit.hpp"

namespace rainbow {

ItemList Circuit::any_solution(Node root) const {
  ItemList items;
  for (std::vector<Node> pending{root}; !pending.empty();) {
    const Node node = pending.back();
    pending.pop_back();
    if (node >= first_gate_) {
      pending.push_back(gate(node).left);
      if (!gate(node).is_sum) pending.push_back(gate(node).right);
    } else if (node != empty) {
      items.push_back(node - 1);
    }
  }
  return items;
}

void Circuit::keep_only(const std::function<void(const RootVisitor&)>& for_each_root) {
  Buffer<Node> numbers(gates_.size(), none);  // first a mark, and then the new number
  const auto mark = [&](Node node) {
    if (node >= first_gate_) numbers[node - first_gate_] = 0;
  };
  const auto renumber = [&](Node& node) {
    if (node >= first_gate_) node = numbers[node - first_gate_];
  };
  for_each_root(mark);
  for (std::size_t at = gates_.size(); at-- > 0;) {
    if (numbers[at] == none) continue;
    mark(gates_[at].left);
    mark(gates_[at].right);
  }
  Node kept = 0;
  for (std::size_t at = 0; at < gates_.size(); ++at) {
    if (numbers[at] == none) continue;
    renumber(gates_[at].left);
    renumber(gates_[at].right);
    numbers[at] = first_gate_ + kept;
    gates_[kept++] = gates_[at];
  }
  gates_.resize(kept);
  for_each_root(renumber);
}

}  // namespace rainbow
