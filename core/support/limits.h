#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace heatwake {

// What any file may hold, far above real use. docs/reference/limits.md states them.

/// These two keep width * height within an int, and a recording's bytes within 64 bits.
inline constexpr std::uint64_t maxPixelsPerFrame = 8192 * 8192;
inline constexpr std::uint64_t maxFrames = 10'000'000;

inline constexpr std::size_t maxLineBytes = 16 << 20;
inline constexpr std::size_t maxLines = 50'000'000;

/// Of lists and tables within each other. Whatever walks them recurses.
inline constexpr int maxNesting = 64;
/// Of one table. Those that keep their order take the square of this to fill.
inline constexpr std::size_t maxKeys = 10'000;

/// Of a setup, a recipe or another TOML file.
inline constexpr std::size_t maxValues = 200'000;

/// Throws InputError if JSON text, valid or not, nests too deeply or has a table with too many keys.
void requireJsonWithinLimits(std::string_view text, const std::filesystem::path& source);

/// The text of a JSON file, checked so. Empty unless it is a regular file that can be read.
std::string readJsonText(const std::filesystem::path& file);

}  // namespace heatwake
