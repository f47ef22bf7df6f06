// The file that carries an instance's known answers, beside it as INSTANCE.answer.json.
//
// It names the instance's hash, so that answers are never held against a file that has changed since.
#pragma once

#include <optional>
#include <string>

#include "rainbow/generate.hpp"

namespace rainbow {

[[nodiscard]] std::string answer_path(const std::string& instance_path);

// XXH3, 64 bits, as 16 hexadecimal digits. Throws Error if the file cannot be read.
[[nodiscard]] std::string hash_of_file(const std::string& path);

[[nodiscard]] std::string answer_text(const Recipe& recipe, const KnownAnswers& answers,
                                      const std::string& instance_hash);

// Nothing if there is no such file, or if it is about other bytes. Throws Error if it is malformed.
[[nodiscard]] std::optional<KnownAnswers> read_answers(const std::string& instance_path,
                                                       const std::string& instance_hash);

}  // namespace rainbow
