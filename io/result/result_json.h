#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/pipeline/step.h"
#include "heatwake/io/result/result_maps.h"

namespace heatwake {

inline constexpr const char* resultFormat = "heatwake-result";
inline constexpr int resultVersion = 1;

inline constexpr const char* resultFileName = "result.json";

/// The checksum of each file that a run wrote beside result.json, by name. It tells them from a user's files.
using Checksums = std::map<std::string, std::string>;

/// The CRC-32 in hexadecimal, or nothing if the file cannot be read.
std::optional<std::string> checksumOf(const std::filesystem::path& file);

std::string resultJson(const Workspace& workspace, const Job& job, const std::vector<ResultMap>& maps,
                       const Checksums& files, const std::string& inputSha256 = {},
                       const std::string& fingerprint = {});

/// The folder's result.json, with this list of files.
std::string withFiles(const std::filesystem::path& folder, const Checksums& files);

/// The parts of result.json, and the maps, in which the other result does not repeat the one. Both must be
/// whole.
std::vector<std::string> differencesBetween(const std::filesystem::path& one,
                                            const std::filesystem::path& other);

/// Nothing if the folder is not a heatwake result.
std::optional<Checksums> filesOfResult(const std::filesystem::path& folder);

}  // namespace heatwake
