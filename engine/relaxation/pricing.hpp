// The natural relaxation of a packing, by pricing columns in.
//
// Real files have few rows and many columns, and most columns never enter a basis. The program starts from the most
// promising few of each row and takes in only those that the duals call for.
#pragma once

#include "relaxation/linear_program.hpp"

namespace rainbow {

struct LpSolution {
  bool optimal = false;
  std::vector<double> values;  // by item
  std::vector<double> duals;   // by row
  LinearProgram::Basis basis;  // for a program with every column
};

[[nodiscard]] LpSolution solve_relaxation(const Packing& packing, const Context& context);

}  // namespace rainbow
