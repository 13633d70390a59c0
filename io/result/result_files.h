#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

// The files of a result folder, and how its index vouches for them.

namespace heatwake {

inline constexpr const char* resultFormat = "heatwake-result";
inline constexpr const char* resultFileName = "result.json";

/// Further files of a result, such as the report: their content by their name, which may begin with one
/// folder.
using Documents = std::map<std::string, std::string>;

/// The checksum of each file that a run wrote beside its index, by name. It tells them from a user's files.
using Checksums = std::map<std::string, std::string>;

/// The CRC-32 in hexadecimal, or nothing if the file cannot be read.
std::optional<std::string> checksumOf(const std::filesystem::path& file);

/// Nothing unless the index is JSON of this format.
std::optional<Checksums> filesOfIndex(const std::filesystem::path& index, std::string_view format);

/// Nothing if the folder is not a heatwake result.
std::optional<Checksums> filesOfResult(const std::filesystem::path& folder);

/// Whether the folder holds a result with this fingerprint, and every file that it lists.
bool isWholeResultOf(const std::filesystem::path& folder, const std::string& fingerprint);

/// The parts of result.json, and the maps, in which the other result does not repeat the one. Both must be
/// whole.
std::vector<std::string> differencesBetween(const std::filesystem::path& one,
                                            const std::filesystem::path& other);

}  // namespace heatwake
