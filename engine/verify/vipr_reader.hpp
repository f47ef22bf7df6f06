// The words and numbers of a VIPR certificate, read as a stream.
#pragma once

#include <gmpxx.h>

#include <string>
#include <unordered_map>
#include <vector>

#include "core/gmp_memory.hpp"
#include "io/byte_source.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::verify {

// Why a certificate does not hold.
class ProofFault : public Error {
 public:
  using Error::Error;
};

struct Term {
  std::uint32_t variable;
  const mpq_class* coefficient;  // never zero; it lives as long as the reader
};

// Everything throws ProofFault, naming the line.
class ViprReader {
 public:
  ViprReader(ByteSource& source, std::uint32_t variables, const GmpMemory& memory)
      : source_(source), variables_(variables), memory_(memory) {}

  [[noreturn]] void refuse(const std::string& why) const;

  // Throws std::bad_alloc if GMP has run out of memory. Reading a word does so too.
  void check_memory() const { memory_.check(); }

  // Passes over comments. The text lasts until the next call.
  std::string_view word();
  [[nodiscard]] bool at_end() { return !find_word(); }
  void expect(std::string_view wanted);
  // A whole number from 0 to just below `end`.
  std::uint64_t below(std::uint64_t end, const char* what) { return to_index(word(), end, what); }
  // An integer, a decimal or a fraction.
  void to_number(std::string_view text, mpq_class& number) const;
  // The same, kept once for all its uses.
  const mpq_class* kept_number();
  // The list whose length has just been read, in order of variable.
  void read_terms(std::string_view length, std::vector<Term>& terms);

 private:
  std::uint64_t to_index(std::string_view text, std::uint64_t end, const char* what) const;
  bool find_word();
  // Drops the bytes before `first_`. False at the end of the input.
  bool read_more();

  ByteSource& source_;
  std::uint32_t variables_;
  const GmpMemory& memory_;
  std::string bytes_;
  std::size_t first_ = 0;  // not read yet
  std::uint64_t line_ = 1;
  std::unordered_map<std::string, mpq_class> kept_;
  const std::pair<const std::string, mpq_class>* last_kept_ = nullptr;
  const mpq_class one_ = 1;
};

}  // namespace rainbow::verify
