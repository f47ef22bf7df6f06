// From text to an instance: tells the format from the first lines, and runs its reader.
#pragma once

#include "core/context.hpp"
#include "io/guess/hint.hpp"
#include "io/text_window.hpp"
#include "rainbow/io.hpp"

namespace rainbow {

struct Reading {
  Instance instance;
  Findings findings;
  Problem problem = {};  // as in ReadResult
};

// That of a model, if the name of the file ends as those do.
[[nodiscard]] InputFormat format_by_extension(std::string_view path);

// Passes over the lines to skip, and returns the format that was given or else the one that the text shows.
[[nodiscard]] InputFormat settle_format(TextWindow& window, const ReadOptions& options);

// Whether the format's edges are collected with all their attributes before any is chosen.
[[nodiscard]] bool has_named_attributes(InputFormat format);

// The options' format must be settled. `whole` is false for the first lines of a file. Throws Error and Stopped.
[[nodiscard]] Reading read_format(TextWindow& window, const ReadOptions& options, bool whole, const Context& context);

}  // namespace rainbow
