// The store's maps as flat JSON objects, so that SQL can look inside them. A general parser would dominate the time to
// load a large sweep, and would refuse labels that are not UTF-8; here such bytes pass through unchanged.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace rainbow::bench {

// Value is std::string, std::uint64_t or double.
template <class Value>
[[nodiscard]] std::string to_flat_json(const std::map<std::string, Value>& map);

// Returns false if the text is not such an object.
template <class Value>
[[nodiscard]] bool from_flat_json(std::string_view text, std::map<std::string, Value>& map);

}  // namespace rainbow::bench
