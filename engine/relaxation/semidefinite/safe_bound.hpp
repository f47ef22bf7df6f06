// A proved bound on the heaviest matching from any symmetric matrices at all, one for each block.
//
// At the moments of a matching, every block is semidefinite, and so has a product of at least zero with a semidefinite
// Z. With g_S the sum of Z's entries at the moment of S, and c_S its weight, the matching therefore weighs at most the
// sum of c_S + g_S over its subsets S. A matching has few subsets of each size, so the largest few bound that sum.
//
// Z is first shifted until its Cholesky factor exists, which proves it semidefinite up to a known rounding error. That
// error, and those of the sums, are added.
#pragma once

#include "relaxation/semidefinite/lapack.hpp"
#include "relaxation/semidefinite/moment_program.hpp"
#include "relaxation/semidefinite/team.hpp"

namespace rainbow {

// If the floating-point Cholesky factor of a matrix exists, no eigenvalue is below minus this (Higham, Accuracy and
// Stability of Numerical Algorithms, Theorem 10.3, with room to spare).
[[nodiscard]] inline double cholesky_error(int order, double trace) { return (order + 2) * 0x1p-51 * trace + 0x1p-900; }

// `multipliers` has the entries of Z, in the order of the program's. Infinite if they are not finite.
[[nodiscard]] double safe_bound(const MomentProgram& program, std::vector<double> multipliers, const Lapack& lapack,
                                Team& team);

}  // namespace rainbow
