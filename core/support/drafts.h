#pragma once

#include <filesystem>

#include "heatwake/core/support/descriptor.h"

namespace heatwake {

// The hidden folders in which files and results are put together.

bool isDraft(const std::filesystem::path& name);

std::filesystem::path newDraftIn(const std::filesystem::path& parent);

/// Marks a draft as unfinished. If the process is killed while this lives, the draft counts as abandoned.
class DraftClaim {
 public:
  explicit DraftClaim(std::filesystem::path draft);
  DraftClaim(const DraftClaim&) = delete;
  DraftClaim& operator=(const DraftClaim&) = delete;
  ~DraftClaim();

  /// Whether this entry of the draft is the mark itself.
  static bool isMark(const std::filesystem::path& name);

 private:
  std::filesystem::path draft_;
  Descriptor lock_;
};

/// A draft that was complete is never removed, since it may have changed places with the user's folder.
void removeAbandonedDrafts(const std::filesystem::path& parent);

/// Waits until a file, or a folder's list of names, would outlast a power cut. Throws filesystem_error.
void syncToDisk(const std::filesystem::path& path);

}  // namespace heatwake
