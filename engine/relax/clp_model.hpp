// A linear program in Clp that is silent, heeds the limits of a call, and counts its iterations.
//
// Clp is called through its C interface, since the layout of its classes depends on the standard library that built it.
#pragma once

#include <ClpSimplex.hpp>

#define CLP_EXTERN_C  // shows the model inside a handle, and needs the class above
#include <Clp_C_Interface.h>

#include "core/context.hpp"
#include "rainbow/instance.hpp"

namespace rainbow {

class ClpProgram {
 public:
  // Keeps the reference.
  explicit ClpProgram(const Context& context);
  ClpProgram(const ClpProgram&) = delete;
  ClpProgram& operator=(const ClpProgram&) = delete;
  ~ClpProgram();

  [[nodiscard]] Clp_Simplex* get() const { return handle_; }

  // Before a program grows by so much. Throws Stopped if that would pass the memory limit.
  void make_room(std::size_t rows, std::size_t columns) const;
  // Runs Clp_primal or Clp_dual, and returns its iterations. Throws Stopped at a limit.
  int solve(int (*method)(Clp_Simplex*, int));

  // Clp's tolerances are absolute and its infeasibility costs finite, so it must see this weight as 1.
  [[nodiscard]] static double cost_unit(Weight heaviest);

 private:
  const Context& context_;
  Clp_Simplex* handle_;
};

}  // namespace rainbow
