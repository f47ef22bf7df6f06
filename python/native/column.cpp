#include "python/native/column.hpp"

#include <charconv>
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

std::string_view utf8_of(PyObject* text) {
  Py_ssize_t size = 0;
  const char* bytes = PyUnicode_AsUTF8AndSize(text, &size);
  if (bytes == nullptr) throw Error(changed_message);
  return {bytes, static_cast<std::size_t>(size)};
}

// A lone surrogate has no UTF-8.
bool is_label_text(PyObject* cell) {
  Py_ssize_t size = 0;
  if (!PyUnicode_CheckExact(cell)) return false;
  if (PyUnicode_AsUTF8AndSize(cell, &size) != nullptr) return size > 0;
  PyErr_Clear();
  return false;
}

bool is_small_integer(PyObject* cell) {
  if (!PyLong_CheckExact(cell)) return false;
  int overflow = 0;
  PyLong_AsLongLongAndOverflow(cell, &overflow);
  return overflow == 0;
}

}  // namespace

void BufferView::open(nanobind::handle exporter) {
  if (PyObject_GetBuffer(exporter.ptr(), &view_, PyBUF_RECORDS_RO) != 0) throw nanobind::python_error();
  if (view_.ndim != 1) throw nanobind::type_error("a column has one dimension");
}

Column::Column(nanobind::handle cells) : cells_(cells) {
  if (PyList_Check(cells.ptr())) {
    size_ = nanobind::len(cells);
    return;
  }
  if (PyTuple_Check(cells.ptr())) {
    layout_ = Layout::packed_text;
    buffer_.open(cells[0]);
    bytes_.open(cells[1]);
    size_ = buffer_.size() - 1;
    return;
  }
  buffer_.open(cells);
  size_ = buffer_.size();
  const char code = buffer_.format().back();
  if (code != 'O' && code != 'd' && code != 'l' && code != 'q')
    throw nanobind::type_error("a column holds objects, 64-bit integers or doubles");
  layout_ = code == 'O' ? Layout::objects : code == 'd' ? Layout::doubles : Layout::integers;
}

PyObject* Column::object(std::size_t row) const {
  const auto at = [&](std::size_t position) {
    return layout_ == Layout::list ? PyList_GetItem(cells_.ptr(), static_cast<Py_ssize_t>(position))
                                   : cell_at<PyObject*>(buffer_.at(position));
  };
  // Equal labels are often one object, so the objects of consecutive rows lie far apart.
  constexpr std::size_t lookahead = 16;
  constexpr std::size_t text_offset = 48;
  if (row + lookahead < size_) {
    const char* ahead = reinterpret_cast<const char*>(at(row + lookahead));
    __builtin_prefetch(ahead);
    if (ahead != nullptr) __builtin_prefetch(ahead + text_offset);
  }
  PyObject* cell = at(row);
  return cell != nullptr ? cell : Py_None;
}

std::int64_t Column::integer(std::size_t row) const {
  if (layout_ == Layout::integers) return cell_at<std::int64_t>(buffer_.at(row));
  PyObject* cell = object(row);
  if (!PyLong_CheckExact(cell)) throw Error(changed_message);
  int overflow = 0;
  return PyLong_AsLongLongAndOverflow(cell, &overflow);
}

const char* Column::kind() const {
  if (layout_ == Layout::integers) return "integer";
  if (layout_ == Layout::doubles) return "float";
  if (layout_ == Layout::packed_text) return "text";
  const bool text = size_ > 0 && PyUnicode_CheckExact(object(0));
  bool floats = false;
  for (std::size_t row = 0; row < size_; ++row) {
    PyObject* cell = object(row);
    if (text ? is_label_text(cell) : is_small_integer(cell)) continue;
    if (text || !PyFloat_CheckExact(cell)) return "other";
    floats = true;
  }
  return text ? "text" : floats ? "float" : "integer";
}

std::string_view Column::label(std::size_t row, Digits& digits) const {
  if (layout_ == Layout::packed_text) {
    const auto begin = cell_at<std::size_t>(buffer_.at(row));
    return {bytes_.at(begin), cell_at<std::size_t>(buffer_.at(row + 1)) - begin};
  }
  if (layout_ == Layout::doubles) throw Error("a column of labels holds text or integers");
  if (layout_ != Layout::integers) {
    if (PyObject* cell = object(row); PyUnicode_CheckExact(cell)) return utf8_of(cell);
  }
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), integer(row)).ptr};
}

void Column::add_weighted(std::size_t row, std::string_view u, std::string_view v, std::string_view color,
                          InstanceBuilder& builder) const {
  if (layout_ == Layout::doubles) return builder.add_float_edge(u, v, color, cell_at<double>(buffer_.at(row)));
  if (layout_ == Layout::packed_text) throw Error("a column of weights holds numbers");
  if (layout_ != Layout::integers) {
    PyObject* cell = object(row);
    if (PyFloat_CheckExact(cell)) return builder.add_float_edge(u, v, color, PyFloat_AsDouble(cell));
    if (PyUnicode_CheckExact(cell)) return builder.add_text_edge(u, v, color, utf8_of(cell));
  }
  builder.add_edge(u, v, color, integer(row));
}

}  // namespace rainbow::python
