#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace heatwake {

/// Materials, recipes, templates and the demo. Found from the core library, so the tree can be moved.
std::filesystem::path shareFolder();

/// The built-in plugins.
std::filesystem::path pluginFolder();

/// The names of the TOML files in this folder of the share folder, in order.
std::vector<std::string> namesOfShared(const std::filesystem::path& folder);

}  // namespace heatwake
