#include "python/native/column.hpp"

#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

namespace rainbow::python {
namespace {

// NumPy does not promise that a cell is aligned.
template <class Value>
Value cell_at(const char* place) {
  Value value;
  std::memcpy(&value, place, sizeof(Value));  // NOLINT(bugprone-sizeof-expression): a cell may be a pointer
  return value;
}

}  // namespace

void BufferView::open(nanobind::handle exporter) {
  if (PyObject_GetBuffer(exporter.ptr(), &view_, PyBUF_RECORDS_RO) != 0) throw nanobind::python_error();
  if (view_.ndim != 1) throw nanobind::type_error("a column has one dimension");
}

Column::Column(nanobind::handle cells, bool has_gaps) : has_gaps_(has_gaps) {
  if (PyList_Check(cells.ptr())) {
    size_ = nanobind::len(cells);
    copy_objects([&](std::size_t row) { return PyList_GetItem(cells.ptr(), static_cast<Py_ssize_t>(row)); });
    return;
  }
  if (PyTuple_Check(cells.ptr())) {
    buffer_.open(cells[0]);
    bytes_.open(cells[1]);
    kind_ = Kind::text;
    size_ = buffer_.size() - 1;
    text_ = bytes_.at(0);
  } else {
    buffer_.open(cells);
    size_ = buffer_.size();
    const char code = buffer_.format().back();
    if (code == 'O') {
      copy_objects([&](std::size_t row) { return cell_at<PyObject*>(buffer_.at(row)); });
      return;
    }
    if (code != 'd' && code != 'l' && code != 'q')
      throw nanobind::type_error("a column holds objects, 64-bit integers or doubles");
    kind_ = code == 'd' ? Kind::floats : Kind::integers;
  }
  words_ = buffer_.at(0);
  stride_ = buffer_.stride();
}

template <class ObjectAt>
void Column::copy_objects(const ObjectAt& object_at) {
  // Equal labels are often one object, so the objects of consecutive rows lie far apart.
  constexpr std::size_t lookahead = 16;
  constexpr std::size_t text_offset = 48;
  constexpr std::size_t usual_label_bytes = 16;
  const bool is_text = size_ > 0 && object_at(0) != nullptr && PyUnicode_CheckExact(object_at(0));
  own_words_.reserve(size_ + 1);
  if (is_text) {
    own_words_.push_back(0);
    own_text_.reserve(usual_label_bytes * size_);
  }
  for (std::size_t row = 0; row < size_; ++row) {
    if (const char* ahead =
            row + lookahead < size_ ? reinterpret_cast<const char*>(object_at(row + lookahead)) : nullptr) {
      __builtin_prefetch(ahead);
      __builtin_prefetch(ahead + text_offset);
    }
    PyObject* cell = object_at(row);
    if (cell == nullptr || !(is_text ? copy_text(cell) : copy_number(cell))) return;
  }
  kind_ = is_text ? Kind::text : is_float_.empty() ? Kind::integers : Kind::mixed_numbers;
  words_ = reinterpret_cast<const char*>(own_words_.data());
  text_ = own_text_.data();
}

bool Column::copy_text(PyObject* cell) {
  if (!PyUnicode_CheckExact(cell)) return false;
  Py_ssize_t size = 0;
  const char* bytes = PyUnicode_AsUTF8AndSize(cell, &size);
  if (bytes == nullptr) {
    if (PyErr_ExceptionMatches(PyExc_MemoryError) != 0) throw nanobind::python_error();
    PyErr_Clear();  // A lone surrogate has no UTF-8.
    return false;
  }
  own_words_.push_back(std::ssize(own_text_.append(bytes, static_cast<std::size_t>(size))));
  return size > 0 || has_gaps_;
}

bool Column::copy_number(PyObject* cell) {
  if (PyFloat_CheckExact(cell)) {
    is_float_.resize(size_);
    is_float_[own_words_.size()] = true;
    own_words_.push_back(std::bit_cast<std::int64_t>(PyFloat_AsDouble(cell)));
    return true;
  }
  if (!PyLong_CheckExact(cell)) return false;
  int overflow = 0;
  own_words_.push_back(PyLong_AsLongLongAndOverflow(cell, &overflow));
  return overflow == 0;
}

std::int64_t Column::word(std::size_t position) const {
  return cell_at<std::int64_t>(words_ + static_cast<std::ptrdiff_t>(position) * stride_);
}

const char* Column::kind() const {
  constexpr std::array names = {"text", "integer", "float", "float", "other"};
  return names[static_cast<std::size_t>(kind_)];
}

std::string_view Column::label(std::size_t row, Digits& digits) const {
  if (kind_ == Kind::text) return {text_ + word(row), text_ + word(row + 1)};
  if (kind_ != Kind::integers) throw Error("a column of labels holds text or integers");
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), word(row)).ptr};
}

void Column::write(std::size_t row, std::string& text) const {
  if (kind_ == Kind::other) throw Error("a column of a table holds text or numbers");
  std::array<char, 32> digits{};
  if (kind_ == Kind::text) {
    text.assign(text_ + word(row), text_ + word(row + 1));
  } else if (!holds_float(row)) {
    text.assign(digits.data(), std::to_chars(digits.begin(), digits.end(), word(row)).ptr);
  } else if (const auto number = std::bit_cast<double>(word(row)); std::isnan(number)) {
    text.clear();
  } else {
    text.assign(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
    // Weights that do not fit are rounded if they are floats, and refused if they look like integers.
    if (text.find_first_not_of("-0123456789") == std::string::npos) text += ".0";
  }
}

void Column::add_weighted(std::size_t row, std::string_view u, std::string_view v, std::string_view color,
                          InstanceBuilder& builder) const {
  if (kind_ == Kind::other) throw Error("a column of weights holds numbers, or their text");
  if (kind_ == Kind::text) return builder.add_text_edge(u, v, color, {text_ + word(row), text_ + word(row + 1)});
  if (holds_float(row)) return builder.add_float_edge(u, v, color, std::bit_cast<double>(word(row)));
  builder.add_edge(u, v, color, word(row));
}

}  // namespace rainbow::python
