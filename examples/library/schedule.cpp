// Solves a file with the library, and prints the matching.
#include <iostream>
#include <rainbow/io.hpp>
#include <rainbow/solve.hpp>

int main(int argc, char** argv) {
  try {
    const rainbow::Instance instance = rainbow::read_instance(argc > 1 ? argv[1] : "-").instance;
    rainbow::SolveOptions options;
    options.limits.seconds = 10;
    const rainbow::SolveResult result = rainbow::solve(instance, options);
    std::cout << name(result.status) << ' ' << rainbow::format_weight(result.value, instance.decimals()) << '\n';
    for (const rainbow::EdgeId id : result.matching) {
      const rainbow::Edge& edge = instance.edge(id);
      std::cout << instance.label(edge.u) << ", " << instance.label(edge.v) << ": " << instance.label(edge.color)
                << '\n';
    }
  } catch (const rainbow::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
