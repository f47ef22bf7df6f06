// Families of instances, from the library rainbow::generators.
//
// A family, its parameters and a seed give the same bytes on any machine and at any thread count. Labels and the order
// of the rows are shuffled, so nothing about the construction shows in them.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rainbow/instance.hpp"
#include "rainbow/structure.hpp"

namespace rainbow {

struct FamilyParameter {
  std::string name;
  std::string help;  // with the default, if there is one
};

struct Family {
  std::string name;
  std::string summary;
  std::vector<FamilyParameter> parameters;
};

[[nodiscard]] std::vector<Family> families();

struct Recipe {
  std::string family;
  std::map<std::string, std::string> parameters;  // as a user writes them, such as {"b", "8"}
  std::uint64_t seed = 1;
};

// What the construction proves.
struct KnownAnswers {
  std::optional<Weight> optimum;
  std::map<GraphClass, std::uint32_t> kappa;
  std::vector<std::string> deleted;  // labels of colors that attain the one entry of `kappa`
  std::optional<std::uint32_t> blocks;
  std::optional<std::uint32_t> largest_block;
};

// Throws Error, naming the parameter, on a recipe that generate() would refuse. It builds nothing.
void check_recipe(const Recipe& recipe);

// Hands the CSV text `u,v,color[,weight]` to `write`, piece by piece. Throws Stopped at a limit.
KnownAnswers generate(const Recipe& recipe, const std::function<void(std::string_view)>& write,
                      const Limits& limits = {});

}  // namespace rainbow
