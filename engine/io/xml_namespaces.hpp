// The namespaces that are in force in an XML document. Expat can follow them too, but then refuses a prefix that was
// never declared, and hand-written files have those.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rainbow {

class XmlNamespaces {
 public:
  // Takes in the declarations of an element at this depth, from Expat's list of names and values.
  void open(std::size_t depth, const char** attributes) {
    while (!declared_.empty() && declared_.back().depth >= depth) declared_.pop_back();
    for (; *attributes != nullptr; attributes += 2) {
      const std::string_view name = attributes[0];
      if (name == "xmlns" || name.starts_with("xmlns:"))
        declared_.push_back({depth, std::string(name.substr(name == "xmlns" ? 5 : 6)), attributes[1]});
    }
  }

  // That of the element just opened. A prefix that was never declared is a namespace of its own.
  [[nodiscard]] std::string_view of(std::string_view element) const {
    const std::size_t colon = element.find(':');
    const std::string_view prefix = element.substr(0, colon == std::string_view::npos ? 0 : colon);
    for (auto it = declared_.rbegin(); it != declared_.rend(); ++it) {
      if (it->prefix == prefix) return it->uri;
    }
    return prefix;
  }

 private:
  struct Declaration {
    std::size_t depth;
    std::string prefix;
    std::string uri;
  };

  std::vector<Declaration> declared_;
};

}  // namespace rainbow
