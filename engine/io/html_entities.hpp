// Characters written as in HTML, by name or by number: &uuml;, &#252; or &#xFC;.
#pragma once

#include <string>
#include <string_view>

namespace rainbow {

// An entity that is not known stays as it is written.
[[nodiscard]] std::string without_entities(std::string_view text);

}  // namespace rainbow
