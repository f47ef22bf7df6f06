// An inequality that every rainbow matching satisfies.
#pragma once

#include <cstdint>
#include <vector>

namespace rainbow {

struct Cut {
  std::vector<int> items;
  std::vector<double> coefficients;  // positive integers
  std::int32_t limit = 0;
};

}  // namespace rainbow
