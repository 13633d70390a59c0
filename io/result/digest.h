#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "heatwake/core/support/progress.h"

namespace heatwake {

/// The SHA-256 of the files' bytes one after another, in hexadecimal. Empty if one cannot be read.
std::string sha256Of(const std::vector<std::filesystem::path>& files, const Progress& progress = {});

/// The same for one file, begun now in the thread pool's spare time. The function does the rest, and gives
/// it.
std::function<std::string(const Progress&)> beginSha256Of(const std::filesystem::path& file);

std::string sha256OfText(std::string_view text);

/// The 32 bytes themselves.
std::string rawSha256Of(std::string_view text);

}  // namespace heatwake
