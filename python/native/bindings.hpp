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

template <class Id>
Numbers numbers_of(const std::vector<Id>& ids) {
  Numbers numbers;
  numbers.reserve(ids.size());
  for (const Id id : ids) numbers.push_back(index(id));
  return numbers;
}

// The choice that has this name.
template <class Choices>
auto chosen(const char* keyword, const std::string& text, const Choices& choices) {
  std::string names;
  for (const auto choice : choices) {
    if (text == name(choice)) return choice;
    names += (names.empty() ? "" : ", ") + std::string(name(choice));
  }
  throw Error(std::string(keyword) + " must be one of " + names + ", and not '" + text + "'");
}

void bind_loading(nb::module_& module);
void bind_tasks(nb::module_& module);

}  // namespace rainbow::python
