#pragma once

#include <filesystem>
#include <string_view>

namespace heatwake {

/// A module of heatwake's own whose libraries take long to load, and that few runs need.
std::filesystem::path onDemandModule(std::string_view name);

/// Loads that module for good. Throws std::runtime_error if it or the symbol is missing.
const void* symbolOnDemand(std::string_view module, const char* symbol);

template <class Object>
const Object& objectOnDemand(std::string_view module, const char* symbol) {
  return *static_cast<const Object*>(symbolOnDemand(module, symbol));
}

}  // namespace heatwake
