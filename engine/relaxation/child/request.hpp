// Plain values and lists of them as bytes, for a worker that was built from the same source.
#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "rainbow/instance.hpp"

namespace rainbow {

template <class Value>
concept PlainValue = std::is_trivially_copyable_v<Value>;

template <PlainValue Value>
void append_value(std::string& request, const Value& value) {
  request.append(reinterpret_cast<const char*>(&value), sizeof value);
}

template <PlainValue Value>
void append_list(std::string& request, const std::vector<Value>& list) {
  append_value(request, list.size());
  if (!list.empty()) request.append(reinterpret_cast<const char*>(list.data()), list.size() * sizeof(Value));
}

inline void take_bytes(std::string_view& request, void* target, std::size_t bytes) {
  if (bytes > request.size()) throw Error("the worker is from another release");
  if (bytes > 0) std::memcpy(target, request.data(), bytes);
  request.remove_prefix(bytes);
}

template <PlainValue Value>
Value take_value(std::string_view& request) {
  Value value{};
  take_bytes(request, &value, sizeof value);
  return value;
}

template <PlainValue Value>
std::vector<Value> take_list(std::string_view& request) {
  std::vector<Value> list(take_value<std::size_t>(request));
  take_bytes(request, list.data(), list.size() * sizeof(Value));
  return list;
}

}  // namespace rainbow
