#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

namespace heatwake::testing {

/// A parser of ours, with what follows from its output. It may throw InputError, and nothing else.
struct Parser {
  std::string_view name;
  /// What its file is called.
  std::string_view fileName;
  /// Says whether the file is of its kind at all.
  std::function<bool(const std::filesystem::path&)> parse;
};

/// Throws std::invalid_argument, with their names, if there is none.
const Parser& parserNamed(std::string_view name);

}  // namespace heatwake::testing
