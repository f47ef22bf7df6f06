#include "relaxation/semidefinite/csdp_solver.hpp"

#include <csdp/declarations.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "relaxation/semidefinite/safe_bound.hpp"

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
      : unit(std::ranges::max(program.objective)), constraints(program.objective.size()), blocks_(1) {
    for (const double weight : program.objective) costs.push_back(-weight / unit);
    for (const MomentProgram::Block& own : program.blocks) {
      blockrec& block = blocks_.emplace_back();
      block.blockcategory = MATRIX;
      block.blocksize = static_cast<int>(own.order);
      block.data.mat = matrices_.emplace_back(std::size_t{own.order} * own.order).data();
      order += block.blocksize;
    }
    constant = {static_cast<int>(program.blocks.size()), blocks_.data()};
    const std::vector<std::vector<SparseTerm>> terms = terms_by_moment(program, Context());
    for (std::size_t moment = 0; moment < terms.size(); ++moment) {
      for (const SparseTerm& term : terms[moment])
        add(static_cast<int>(moment), term, program.blocks[term.block].order);
    }
    for (Run& run : runs_) {
      run.header.entries = run.values.data();
      run.header.iindices = run.rows.data();
      run.header.jindices = run.columns.data();
    }
  }

  double unit;  // the weight that CSDP sees as 1
  int order = 0;
  blockmatrix constant{};
  std::vector<double> costs;
  std::vector<constraintmatrix> constraints;

 private:
  // One moment's terms in one block.
  struct Run {
    sparseblock header{};
    std::vector<double> values{0};
    std::vector<int> rows{0};
    std::vector<int> columns{0};
  };

  void add(int moment, const SparseTerm& term, std::size_t size) {
    if (moment == 0) {
      matrices_[term.block][term.row * size + term.column] = matrices_[term.block][term.column * size + term.row] =
          -term.coefficient;
      return;
    }
    const int block = static_cast<int>(term.block) + 1;
    sparseblock* last = !runs_.empty() && runs_.back().header.constraintnum == moment ? &runs_.back().header : nullptr;
    if (last == nullptr || last->blocknum != block) {
      sparseblock& header = runs_.emplace_back().header;
      header.blocknum = block;
      header.blocksize = static_cast<int>(size);
      header.constraintnum = moment;
      (last == nullptr ? constraints[moment].blocks : last->next) = &header;
    }
    Run& run = runs_.back();
    run.values.push_back(term.coefficient);
    run.rows.push_back(static_cast<int>(term.row) + 1);
    run.columns.push_back(static_cast<int>(term.column) + 1);
    ++run.header.numentries;
  }

  std::vector<blockrec> blocks_;
  std::vector<std::vector<double>> matrices_;
  std::deque<Run> runs_;
};

}  // namespace

double csdp_bytes(const MomentProgram& program) {
  // About 14 whole copies of each block, and the terms as much again.
  constexpr double bytes_an_entry = 400;
  return sizeof(double) * std::pow(static_cast<double>(program.sets.size()), 2) +
         bytes_an_entry * static_cast<double>(program.entries.size());
}

std::optional<Estimate> solve_by_csdp(const MomentProgram& program, const Goal& goal, const Solvers& solvers,
                                      WarmStart& warm) {
  constexpr int solved = 0;
  constexpr int solved_less_accurately = 3;
  const SharedLibrary& csdp = solvers.csdp;
  CsdpInput input(program);
  const auto variables = static_cast<int>(program.objective.size()) - 1;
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
  const double value = -std::min(primal, dual) * input.unit;
  Estimate estimate{value, value, std::abs(primal - dual) * input.unit, {y + 1, y + 1 + program.item_count}};
  std::vector<double> multipliers(program.entries.size());
  for (std::size_t number = 0; number < program.blocks.size(); ++number) {
    const MomentProgram::Block& block = program.blocks[number];
    block.for_each_entry([&](std::size_t entry, std::size_t row, std::size_t column) {
      multipliers[entry] = input.unit * x.blocks[number + 1].data.mat[column * block.order + row];
    });
  }
  for (const blockmatrix& matrix : {x, z}) csdp.function<decltype(free_mat)>("free_mat")(matrix);
  std::free(y);
  if (code != solved && code != solved_less_accurately) return std::nullopt;
  goal.on_bound(safe_bound(program, multipliers, solvers.lapack, solvers.team));
  warm = {program.blocks, std::move(multipliers)};
  return estimate;
}

}  // namespace rainbow
