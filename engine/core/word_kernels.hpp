// Loops over the words of bitsets, with vector code chosen at run time so that one binary runs everywhere.
#pragma once

#include <cstddef>
#include <cstdint>

namespace rainbow {

// target[i] = target[i] OP source[i]
using WordKernel = void (*)(std::uint64_t* target, const std::uint64_t* source, std::size_t count);
void and_words(std::uint64_t* target, const std::uint64_t* source, std::size_t count);
void or_words(std::uint64_t* target, const std::uint64_t* source, std::size_t count);
void xor_words(std::uint64_t* target, const std::uint64_t* source, std::size_t count);
void and_not_words(std::uint64_t* target, const std::uint64_t* source, std::size_t count);

// AVX-512 is left out because it is no faster on rows this short.
enum class InstructionSet { scalar, avx2 };

[[nodiscard]] InstructionSet best_instruction_set();

// Whether `set` lies within row i of `rows` for each of its members i: the inner loop of the chordality test.
using CliqueKernel = bool (*)(const std::uint64_t* rows, const std::uint64_t* set);

// For rows of 4 or 8 words.
[[nodiscard]] CliqueKernel clique_kernel(std::size_t words, InstructionSet instructions);

}  // namespace rainbow
