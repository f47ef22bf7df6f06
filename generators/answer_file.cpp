#include "rainbow/generate.hpp"

#include <fmt/format.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <fstream>
#include <nlohmann/json.hpp>

namespace rainbow {

std::string answer_path(const std::string& instance_path) { return instance_path + ".answer.json"; }

std::string hash_of_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  XXH3_state_t state;
  XXH3_64bits_reset(&state);
  std::vector<char> piece(1 << 16);
  while (file.read(piece.data(), std::ssize(piece)) || file.gcount() > 0)
    XXH3_64bits_update(&state, piece.data(), file.gcount());
  if (!file.eof()) throw Error(fmt::format("cannot read {}", path));
  return fmt::format("{:016x}", XXH3_64bits_digest(&state));
}

std::string answer_text(const Recipe& recipe, const KnownAnswers& answers, const std::string& instance_hash) {
  nlohmann::json json = {
      {"xxh3", instance_hash}, {"family", recipe.family}, {"parameters", recipe.parameters}, {"seed", recipe.seed}};
  if (answers.optimum) json["optimum"] = *answers.optimum;
  for (const auto& [graph_class, kappa] : answers.kappa) json["kappa"][name(graph_class)] = kappa;
  if (!answers.kappa.empty()) json["deleted"] = answers.deleted;
  if (answers.blocks) json["blocks"] = *answers.blocks;
  if (answers.largest_block) json["largest_block"] = *answers.largest_block;
  if (!answers.options.empty()) json["options"] = answers.options;
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

std::optional<KnownAnswers> read_answers(const std::string& instance_path, const std::string& instance_hash) {
  const std::string path = answer_path(instance_path);
  std::ifstream file(path);
  if (!file) return std::nullopt;
  try {
    const auto json = nlohmann::json::parse(file);
    if (json.at("xxh3").get<std::string>() != instance_hash) return std::nullopt;
    KnownAnswers answers;
    if (json.contains("optimum")) answers.optimum = json["optimum"].get<Weight>();
    for (const GraphClass graph_class : graph_classes()) {
      if (json.contains("kappa") && json["kappa"].contains(name(graph_class)))
        answers.kappa[graph_class] = json["kappa"][name(graph_class)].get<std::uint32_t>();
    }
    answers.deleted = json.value("deleted", answers.deleted);
    answers.options = json.value("options", answers.options);
    if (json.contains("blocks")) answers.blocks = json["blocks"].get<std::uint32_t>();
    if (json.contains("largest_block")) answers.largest_block = json["largest_block"].get<std::uint32_t>();
    return answers;
  } catch (const nlohmann::json::exception& error) {
    throw Error(fmt::format("{} is not a file of known answers: {}", path, error.what()));
  }
}

}  // namespace rainbow
