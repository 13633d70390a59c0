#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "heatwake/io/result/result_files.h"

namespace heatwake {

/// A kind of folder that heatwake writes.
struct FolderKind {
  std::string name = "result";
  /// The file that makes a folder one of this kind.
  std::string index = resultFileName;
  /// The files of such a folder as heatwake wrote them; nothing if it is of another kind.
  std::function<std::optional<Checksums>(const std::filesystem::path&)> filesOf = filesOfResult;
};

/// Throws InputError unless a result may be written here: a new or empty folder, or an earlier result.
/// Changes nothing.
void checkResultFolder(const std::filesystem::path& folder, const FolderKind& kind = {});

/// Sends a finished file of the draft on its way to the disk, so that publishing need not wait for it.
void beginSaving(const std::filesystem::path& file);

/// Lets `fill` write a result into a draft folder, and then puts that in place as a whole.
///
/// Of an earlier result, only files that are as heatwake wrote them go. Anything else stays, and so does
/// `input`. What has the name of a new file is renamed; the returned sentences say so.
std::vector<std::string> publishResultFolder(const std::filesystem::path& folder,
                                             const std::filesystem::path& input,
                                             const std::function<void(const std::filesystem::path&)>& fill,
                                             const FolderKind& kind = {});

}  // namespace heatwake
