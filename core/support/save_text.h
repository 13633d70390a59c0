#pragma once

#include <filesystem>
#include <string_view>

namespace heatwake {

/// The file appears whole or not at all, and replaces an earlier one. Throws InputError if it cannot.
void saveText(const std::filesystem::path& file, std::string_view text);

}  // namespace heatwake
