#include "heatwake/core/support/locations.h"

#include <algorithm>

#include <boost/dll/runtime_symbol_info.hpp>

namespace heatwake {
namespace {

std::filesystem::path libraryFolder() {
  return std::filesystem::canonical(boost::dll::this_line_location()).parent_path();
}

}  // namespace

std::filesystem::path shareFolder() { return libraryFolder().parent_path() / "share" / "heatwake"; }

std::filesystem::path pluginFolder() { return libraryFolder() / "heatwake" / "plugins"; }

std::vector<std::string> namesOfShared(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  std::error_code absent;
  for (const auto& item : std::filesystem::directory_iterator(shareFolder() / folder, absent)) {
    if (item.path().extension() == ".toml") {
      names.push_back(item.path().stem().string());
    }
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace heatwake
