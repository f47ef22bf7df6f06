// An inequality or equation that every rainbow matching satisfies.
#pragma once

#include <cstdint>
#include <vector>

namespace rainbow {

struct Cut {
  std::vector<int> items;
  std::vector<double> coefficients;  // positive integers
  std::int32_t limit = 0;
  bool exact = false;                      // The sum equals the limit. An exact size enters the LP so.
  std::vector<std::uint32_t> halved = {};  // of a zero-half cut: the rows that it sums, as the LP then numbered them
};

}  // namespace rainbow
