#include "verify/vipr_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/input_fault.hpp"
#include "rainbow/text.hpp"

namespace rainbow::verify {
namespace {

bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

bool is_digits(std::string_view text) { return !text.empty() && text.find_first_not_of("0123456789") == text.npos; }

}  // namespace

void ViprReader::refuse(const std::string& why) const {
  throw ProofFault(fmt::format("line {} of the proof: {}", line_, why));
}

bool ViprReader::read_more() {
  constexpr std::size_t piece = 1 << 16;
  bytes_.erase(0, std::exchange(first_, 0));
  const std::size_t kept = bytes_.size();
  if (kept > piece) refuse("a word is too long");
  bytes_.resize(kept + piece);
  bytes_.resize(kept + source_.read(std::span(bytes_).subspan(kept)));
  return bytes_.size() > kept;
}

bool ViprReader::find_word() {
  for (bool comment = false; first_ < bytes_.size() || read_more(); ++first_) {
    const char c = bytes_[first_];
    comment = c == '%' || (comment && c != '\n');
    if (!comment && !is_blank(c)) return true;
    line_ += c == '\n' ? 1 : 0;
  }
  return false;
}

std::string_view ViprReader::word() {
  check_memory();
  if (!find_word()) refuse("it ends too early");
  std::size_t size = 1;
  while ((first_ + size < bytes_.size() || read_more()) && !is_blank(bytes_[first_ + size])) ++size;
  return {&bytes_[std::exchange(first_, first_ + size)], size};
}

void ViprReader::expect(std::string_view wanted) {
  if (const std::string_view found = word(); found != wanted)
    refuse(fmt::format("there is {} where '{}' belongs", excerpt(found), wanted));
}

std::uint64_t ViprReader::to_index(std::string_view text, std::uint64_t end, const char* what) const {
  const std::uint64_t number = parse_number<std::uint64_t>(text).value_or(end);
  if (number >= end) refuse(fmt::format("{} cannot be {} here", excerpt(text), what));
  return number;
}

void ViprReader::to_number(std::string_view text, mpq_class& number) const {
  if (const std::optional<long> small = parse_number<long>(text)) return mpq_set_si(number.get_mpq_t(), *small, 1);
  const std::string_view magnitude = text.substr(text.starts_with('-') ? 1 : 0);
  const std::size_t mark = std::min(magnitude.find_first_of("./"), magnitude.size());
  const std::string before(magnitude.substr(0, mark));
  const std::string after(mark < magnitude.size() ? magnitude.substr(mark + 1) : "1");
  const bool decimal = magnitude.substr(mark).starts_with('.');
  if (!is_digits(before) || !is_digits(after) || (!decimal && after.find_first_not_of('0') == after.npos))
    refuse(excerpt(text) + " is not a number");
  number.set_str(decimal ? before + after + "/1" + std::string(after.size(), '0') : before + "/" + after, 10);
  number.canonicalize();
  if (text.starts_with('-')) number = -number;
}

const mpq_class* ViprReader::kept_number() {
  const std::string_view text = word();
  if (text == "1") return &one_;
  if (last_kept_ == nullptr || last_kept_->first != text) {
    const auto [entry, is_new] = kept_.try_emplace(std::string(text));
    if (is_new) to_number(text, entry->second);
    last_kept_ = &*entry;
  }
  return &last_kept_->second;
}

void ViprReader::read_terms(std::string_view length, std::vector<Term>& terms) {
  terms.resize(to_index(length, std::uint64_t{variables_} + 1, "a number of terms"));
  for (Term& term : terms) term = {static_cast<std::uint32_t>(below(variables_, "a variable")), kept_number()};
  if (!std::ranges::is_sorted(terms, {}, &Term::variable)) std::ranges::sort(terms, {}, &Term::variable);
  if (std::ranges::adjacent_find(terms, {}, &Term::variable) != terms.end()) refuse("a variable is listed twice");
  std::erase_if(terms, [](const Term& term) { return sgn(*term.coefficient) == 0; });
}

}  // namespace rainbow::verify
