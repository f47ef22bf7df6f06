// What the parts of the module `_core` share. It speaks in ids, label text and scaled weights; the Python package turns
// those into the caller's objects. `_core.pyi` lists what it offers.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <string>
#include <vector>

#include "python/native/call.hpp"
#include "rainbow/instance.hpp"

namespace rainbow::python {

namespace nb = nanobind;

using Numbers = std::vector<std::uint32_t>;
using Texts = std::vector<std::string>;

// nanobind converts arguments in functions that may not throw, and so ends the process if memory runs out there. So
// functions take a list as nb::list and text as std::string_view, and make their own copies.
inline Numbers numbers_in(const nb::list& list) {
  Numbers numbers;
  for (const nb::handle number : list) numbers.push_back(nb::cast<std::uint32_t>(number));
  return numbers;
}

inline Texts texts_in(const nb::list& list) {
  Texts texts;
  for (const nb::handle text : list) texts.emplace_back(nb::cast<std::string_view>(text));
  return texts;
}

template <class Id>
Numbers numbers_of(const std::vector<Id>& ids) {
  Numbers numbers;
  numbers.reserve(ids.size());
  for (const Id id : ids) numbers.push_back(index(id));
  return numbers;
}

// The choice that has this name.
template <class Choices>
auto chosen(const char* keyword, std::string_view text, const Choices& choices) {
  std::string names;
  for (const auto choice : choices) {
    if (text == name(choice)) return choice;
    names += (names.empty() ? "" : ", ") + std::string(name(choice));
  }
  throw Error(std::string(keyword) + " must be one of " + names + ", and not '" + std::string(text) + "'");
}

void bind_loading(nb::module_& module);
void bind_tables(nb::module_& module);
void bind_problem(nb::module_& module);
void bind_tasks(nb::module_& module);

}  // namespace rainbow::python
