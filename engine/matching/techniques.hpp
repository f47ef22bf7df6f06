// Switches for measuring what each technique is worth. None changes a value.
#pragma once

#include "rainbow/instance.hpp"

namespace rainbow {

struct Techniques {
  bool reductions = true;
  bool bitset = true;
  bool ordinary_matching = true;
  bool tables = true;
  bool offsets = true;
  bool local_search = true;
  bool parity = true;
  bool fixing = true;
  bool regions = true;
  bool cuts = true;
  bool diving = true;
  bool folding = true;
  bool size_prices = true;

  // Not a switch. A search for lexicographic weights lowers it for the searches that it starts, which then look only
  // for levels further down, and never repeat its work.
  Weight greatest_unit = max_total_weight;
};

}  // namespace rainbow
