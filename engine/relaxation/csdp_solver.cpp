#include "relaxation/csdp_solver.hpp"

#include <csdp/declarations.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "relaxation/blas_memory.hpp"
#include "relaxation/child_process.hpp"
#include "relaxation/request.hpp"

// CSDP's headers define these as macros.
#undef ijtok
#undef ijtokp
#undef ktoi
#undef ktoj

namespace rainbow {
namespace {

// The program as CSDP's dual: minimize a·y with sum(y_i A_i) - C semidefinite. Its arrays count from 1.
class CsdpInput {
 public:
  explicit CsdpInput(const MomentProgram& program)
      : unit(std::ranges::max(program.objective)), costs(1), constraints(program.objective.size() + 1), blocks_(1) {
    for (const double weight : program.objective) costs.push_back(-weight / unit);
    for (const std::uint32_t size : program.block_sizes) {
      blockrec& block = blocks_.emplace_back();
      block.blockcategory = MATRIX;
      block.blocksize = static_cast<int>(size);
      block.data.mat = matrices_.emplace_back(std::size_t{size} * size).data();
      order += block.blocksize;
    }
    constant = {static_cast<int>(program.block_sizes.size()), blocks_.data()};
    for (const MomentProgram::Term& term : program.terms) add(term, program.block_sizes[term.block]);
    for (Piece& piece : pieces_) {
      piece.header.entries = piece.values.data();
      piece.header.iindices = piece.rows.data();
      piece.header.jindices = piece.columns.data();
    }
  }

  double unit;  // the weight that CSDP sees as 1
  int order = 0;
  blockmatrix constant{};
  std::vector<double> costs;
  std::vector<constraintmatrix> constraints;

 private:
  // One variable's terms in one block.
  struct Piece {
    sparseblock header{};
    std::vector<double> values{0};
    std::vector<int> rows{0};
    std::vector<int> columns{0};
  };

  void add(const MomentProgram::Term& term, std::size_t size) {
    if (term.variable == MomentProgram::constant) {
      matrices_[term.block][term.row * size + term.column] = matrices_[term.block][term.column * size + term.row] =
          -term.coefficient;
      return;
    }
    const int variable = static_cast<int>(term.variable) + 1;
    const int block = static_cast<int>(term.block) + 1;
    sparseblock* last =
        !pieces_.empty() && pieces_.back().header.constraintnum == variable ? &pieces_.back().header : nullptr;
    if (last == nullptr || last->blocknum != block) {
      sparseblock& header = pieces_.emplace_back().header;
      header.blocknum = block;
      header.blocksize = static_cast<int>(size);
      header.constraintnum = variable;
      (last == nullptr ? constraints[variable].blocks : last->next) = &header;
    }
    Piece& piece = pieces_.back();
    piece.values.push_back(term.coefficient);
    piece.rows.push_back(static_cast<int>(term.row) + 1);
    piece.columns.push_back(static_cast<int>(term.column) + 1);
    ++piece.header.numentries;
  }

  std::vector<blockrec> blocks_;
  std::vector<std::vector<double>> matrices_;
  std::deque<Piece> pieces_;
};

// Writes the value, the accuracy and the moments.
void run_csdp(const SharedLibrary& csdp, const MomentProgram& program, std::span<double> out) {
  constexpr int solved = 0;
  constexpr int solved_less_accurately = 3;
  CsdpInput input(program);
  const auto variables = static_cast<int>(program.objective.size());
  blockmatrix x{};
  blockmatrix z{};
  double* y = nullptr;
  double primal = 0;
  double dual = 0;
  csdp.function<decltype(initsoln)>("initsoln")(input.order, variables, input.constant, input.costs.data(),
                                                input.constraints.data(), &x, &y, &z);
  const int code =
      csdp.function<decltype(easy_sdp)>("easy_sdp")(input.order, variables, input.constant, input.costs.data(),
                                                    input.constraints.data(), 0.0, &x, &y, &z, &primal, &dual);
  const double gap = std::abs(primal - dual);
  if ((code != solved && code != solved_less_accurately) || !(gap <= 1e-5 * (1 + std::abs(dual)))) {
    throw Error(fmt::format("it ended with code {}, and its objectives {:.2g} apart", code, gap * input.unit));
  }
  out[0] = -std::min(primal, dual) * input.unit;
  out[1] = gap * input.unit;
  std::copy_n(y + 1, variables, out.begin() + 2);
  for (const blockmatrix& matrix : {x, z}) csdp.function<decltype(free_mat)>("free_mat")(matrix);
  std::free(y);
}

void solve_request(std::string_view request, std::span<double> out) {
  const SharedLibrary csdp = load_with_blas("libsdp.so.0", "libsdp0", take_value<unsigned>(request));
  while (!request.empty()) {
    const MomentProgram program{take_list<double>(request), take_list<std::uint32_t>(request),
                                take_list<MomentProgram::Term>(request)};
    run_csdp(csdp, program, out);
    out = out.subspan(2 + program.objective.size());
  }
}

}  // namespace

void serve_as_worker(int argc, const char* const* argv) { serve_parent(argc, argv, solve_request); }

std::vector<MomentSolution> solve_moment_programs(std::span<const MomentProgram> programs, const std::string& worker,
                                                  const Budget& budget) {
  if (programs.empty()) return {};
  std::vector<std::size_t> start{0};
  std::string request;
  append_value(request, budget.threads());
  for (const MomentProgram& program : programs) {
    start.push_back(start.back() + 2 + program.objective.size());
    append_list(request, program.objective);
    append_list(request, program.block_sizes);
    append_list(request, program.terms);
  }
  const std::vector<double> numbers =
      run_in_child({"CSDP", solve_request, std::move(request), start.back(), worker}, budget);
  std::vector<MomentSolution> solutions;
  for (std::size_t i = 0; i < programs.size(); ++i) {
    solutions.push_back(
        {numbers[start[i]], numbers[start[i] + 1], {numbers.data() + start[i] + 2, numbers.data() + start[i + 1]}});
  }
  return solutions;
}

}  // namespace rainbow
