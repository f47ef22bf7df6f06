#include "deletion/cores/totalizers.hpp"

#include <cassert>

namespace rainbow {

Totalizers::Id Totalizers::add(std::span<const Literal> inputs) {
  if (inputs.size() == 1) {
    nodes_.push_back({1, {inputs[0]}});
  } else {
    const Id left = add(inputs.first(inputs.size() / 2));
    const Id right = add(inputs.subspan(inputs.size() / 2));
    nodes_.push_back({inputs.size(), {}, left, right});
  }
  return nodes_.size() - 1;
}

Literal Totalizers::at_least(Id id, std::size_t count) {
  Node& node = nodes_[id];
  assert(count >= 1 && count <= node.inputs);
  while (node.outputs.size() < count) {
    const std::size_t sum = node.outputs.size() + 1;
    node.outputs.push_back(solver_.new_variable());
    const std::size_t least_left = sum - std::min(sum, input_count(node.right));
    for (std::size_t left = least_left; left <= std::min(sum, input_count(node.left)); ++left) {
      std::vector<Literal> clause = {node.outputs.back()};
      if (left > 0) clause.push_back(-at_least(node.left, left));
      if (left < sum) clause.push_back(-at_least(node.right, sum - left));
      solver_.add_clause(clause);
    }
  }
  return node.outputs[count - 1];
}

}  // namespace rainbow
