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

// How to read a table of choices, by the names in ReadOptions, such as {"at_once", "1"}. A graph has none.
using TableOptions = std::map<std::string, std::string>;

// What the construction proves.
struct KnownAnswers {
  std::optional<Weight> optimum;
  std::map<GraphClass, std::uint32_t> kappa;
  std::vector<std::string> deleted;  // labels of colors that attain the one entry of `kappa`
  std::optional<std::uint32_t> blocks;
  std::optional<std::uint32_t> largest_block;
  TableOptions options = {};  // All this holds for the file as they read it.
};

// Throws Error, naming the parameter, on a recipe that generate() would refuse. It builds nothing.
void check_recipe(const Recipe& recipe);

// It throws as check_recipe() does.
[[nodiscard]] TableOptions table_options(const Recipe& recipe);

// Hands the CSV text to `write`, piece by piece. That of a graph is `u,v,color[,weight]`. Throws Stopped at a limit.
KnownAnswers generate(const Recipe& recipe, const std::function<void(std::string_view)>& write,
                      const Limits& limits = {});

// Known answers are kept beside an instance as INSTANCE.answer.json. That file names the instance's hash, so that they
// are never held against a file that has changed since.
[[nodiscard]] std::string answer_path(const std::string& instance_path);

// XXH3, 64 bits, as 16 hexadecimal digits. Throws Error if the file cannot be read.
[[nodiscard]] std::string hash_of_file(const std::string& path);

[[nodiscard]] std::string answer_text(const Recipe& recipe, const KnownAnswers& answers,
                                      const std::string& instance_hash);

// Nothing if there is no such file, or if it is about other bytes. Throws Error if it is malformed.
[[nodiscard]] std::optional<KnownAnswers> read_answers(const std::string& instance_path,
                                                       const std::string& instance_hash);

}  // namespace rainbow
