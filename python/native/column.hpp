// One column of the caller's edges, read where it lies.
#pragma once

#include <nanobind/nanobind.h>

#include <array>
#include <cstdint>
#include <string_view>

#include "rainbow/instance.hpp"

namespace rainbow::python {

inline constexpr const char* changed_message = "the edges changed while they were being read";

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
  explicit Column(nanobind::handle cells);

  [[nodiscard]] std::size_t size() const { return size_; }
  // "text" if every cell is a str that can be a label as it is, "integer" if each is an int of 64 bits, "float" if
  // floats are mixed in, and otherwise "other". Subclasses are other, since they may compare as they like.
  [[nodiscard]] const char* kind() const;

  // The next two are for a column whose kind() was asked, which made the UTF-8 of its text. They then only read, so any
  // thread may call them while the thread that started it holds the GIL.

  // Of text or an integer. The result may live in `digits`.
  [[nodiscard]] std::string_view label(std::size_t row, Digits& digits) const;
  // Adds an edge with this column's cell, a number or the text of one, as its weight.
  void add_weighted(std::size_t row, std::string_view u, std::string_view v, std::string_view color,
                    InstanceBuilder& builder) const;

 private:
  enum class Layout { list, objects, integers, doubles, packed_text };

  [[nodiscard]] PyObject* object(std::size_t row) const;
  [[nodiscard]] std::int64_t integer(std::size_t row) const;

  nanobind::handle cells_;
  std::size_t size_ = 0;
  Layout layout_ = Layout::list;
  BufferView buffer_;
  BufferView bytes_;  // of packed text, whose offsets are in buffer_
};

}  // namespace rainbow::python
