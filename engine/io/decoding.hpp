// From a file's bytes to its text: gzip is unpacked, a marked or given encoding becomes UTF-8, and a binary file is
// refused.
//
// Text that marks no encoding passes through untouched, so a clean file pays nothing. See label_text.hpp for the rest.
#pragma once

#include "io/byte_source.hpp"
#include "rainbow/text.hpp"

namespace rainbow {

// `encoding` is a name that iconv knows, or empty. Throws InputFault and Stopped.
[[nodiscard]] std::unique_ptr<ByteSource> decoded(std::unique_ptr<ByteSource> source, const std::string& encoding,
                                                  const Context& context);

[[nodiscard]] std::unique_ptr<ByteSource> open_gzip_source(std::unique_ptr<ByteSource> packed, const Context& context);
[[nodiscard]] std::unique_ptr<ByteSource> open_transcoding_source(std::unique_ptr<ByteSource> encoded,
                                                                  const std::string& encoding);

}  // namespace rainbow
