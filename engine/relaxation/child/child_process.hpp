// Runs a step of a C library in a child process, and loads that library only there.
//
// CSDP prints, calls exit(), reads a parameter file from the working directory and cannot be interrupted; and BLAS
// starts threads when it is loaded, which would slow the start of every command. The request and the numbers that come
// back lie in memory that both processes map, so the child may be a fork or a program that is started afresh.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/context.hpp"

namespace rainbow {

using ChildStep = void (*)(std::string_view request, std::span<double> numbers);

struct ChildTask {
  std::string what;  // for messages
  ChildStep step = nullptr;
  std::string request;
  std::size_t count = 0;  // of the numbers that the step fills in
  std::string worker;     // a program that hands the same step to serve_parent(); if empty, this process forks
  // Sees the numbers now and then while the child runs, and once more when it has ended in any way.
  std::function<void(std::span<const double>)> watch = {};
};

// Returns the numbers. Throws Stopped at a limit, std::bad_alloc if the child runs out of memory, and SolverFailure if
// it throws or dies.
[[nodiscard]] std::vector<double> run_in_child(const ChildTask& task, const Context& context);

// Returns at once, unless run_in_child() started this process.
void serve_parent(int argc, const char* const* argv, ChildStep step);

// For use within a step that may retry an allocation for ever: once it has had so many more seconds of CPU time, it
// ends as if it had thrown std::bad_alloc. Zero calls that off.
void run_out_of_memory_after(int seconds);

// For use within a step. It stays loaded, and throws Error if it or a function is missing, and std::bad_alloc
// if there is no room for it.
class SharedLibrary {
 public:
  SharedLibrary(const char* file, const char* package);

  // Also looks in the libraries that it loaded.
  [[nodiscard]] bool has(const char* name) const;

  template <class Function>
  [[nodiscard]] Function* function(const char* name) const {
    return reinterpret_cast<Function*>(address(name));
  }

 private:
  [[nodiscard]] void* address(const char* name) const;

  void* handle_;
};

}  // namespace rainbow
