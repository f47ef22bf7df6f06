// One column of the caller's edges or choices, in a form that any thread can read without the GIL.
#pragma once

#include <nanobind/nanobind.h>

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "rainbow/instance.hpp"

namespace rainbow::python {

// A one-dimensional buffer of any stride.
class BufferView {
 public:
  BufferView() = default;
  BufferView(const BufferView&) = delete;
  BufferView& operator=(const BufferView&) = delete;
  ~BufferView() { PyBuffer_Release(&view_); }

  void open(nanobind::handle exporter);
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(view_.shape[0]); }
  // As the module `struct` spells it.
  [[nodiscard]] std::string_view format() const { return view_.format; }
  [[nodiscard]] std::ptrdiff_t stride() const { return view_.strides[0]; }
  [[nodiscard]] const char* at(std::size_t position) const {
    return static_cast<const char*>(view_.buf) + static_cast<Py_ssize_t>(position) * view_.strides[0];
  }

 private:
  Py_buffer view_{};
};

class Column {
 public:
  using Digits = std::array<char, 24>;

  // A list; a buffer of objects, 64-bit integers or doubles; or Arrow's text, as a tuple of 64-bit offsets and bytes.
  // The values of Python objects are copied here, which is the only place that touches them. Other buffers are read
  // where they lie. With `has_gaps`, an empty text stands for no value.
  explicit Column(nanobind::handle cells, bool has_gaps = false);

  [[nodiscard]] std::size_t size() const { return size_; }
  // "text" if every cell is a str that can be a label as it is, "integer" if each is an int of 64 bits, "float" if
  // floats are mixed in, and otherwise "other". Subclasses are other, since they may compare as they like.
  [[nodiscard]] const char* kind() const;

  // Of text or an integer. The result may live in `digits`.
  [[nodiscard]] std::string_view label(std::size_t row, Digits& digits) const;
  // The cell as a file would hold it. NaN is empty.
  void write(std::size_t row, std::string& text) const;
  // Adds an edge with this column's cell, a number or the text of one, as its weight.
  void add_weighted(std::size_t row, std::string_view u, std::string_view v, std::string_view color,
                    InstanceBuilder& builder) const;

 private:
  enum class Kind : std::uint8_t { text, integers, floats, mixed_numbers, other };

  template <class ObjectAt>
  void copy_objects(const ObjectAt& object_at);
  // Both say whether the object is of the column's kind.
  bool copy_text(PyObject* cell);
  bool copy_number(PyObject* cell);
  [[nodiscard]] bool holds_float(std::size_t row) const {
    return kind_ == Kind::floats || (kind_ == Kind::mixed_numbers && is_float_[row]);
  }
  // An integer, the bits of a double, or where a text starts.
  [[nodiscard]] std::int64_t word(std::size_t position) const;

  Kind kind_ = Kind::other;
  bool has_gaps_ = false;
  std::size_t size_ = 0;
  const char* words_ = nullptr;
  std::ptrdiff_t stride_ = sizeof(std::int64_t);
  const char* text_ = nullptr;

  // What those point into.
  BufferView buffer_;
  BufferView bytes_;
  std::vector<std::int64_t> own_words_;
  std::string own_text_;
  std::vector<bool> is_float_;  // of mixed numbers
};

}  // namespace rainbow::python
