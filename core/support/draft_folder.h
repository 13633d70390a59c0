#pragma once

#include <filesystem>
#include <string>

#include "heatwake/core/support/drafts.h"

namespace heatwake {

/// A hidden folder beside the file, so that a rename completes it and a failure leaves nothing behind. What
/// a killed process left is removed by the next one that writes there.
class DraftFolder {
 public:
  explicit DraftFolder(const std::filesystem::path& file);
  DraftFolder(const DraftFolder&) = delete;
  DraftFolder& operator=(const DraftFolder&) = delete;
  ~DraftFolder();

  /// Where to write the file until it is published.
  const std::filesystem::path& draft() const { return draft_; }

  /// The message with the user's paths in place of the drafts'.
  std::string hiddenIn(std::string message) const;

  /// Moves the drafts into their places, the main one after its sidecars.
  void publish() const;

 private:
  std::filesystem::path path_;
  std::filesystem::path draft_;
  DraftClaim claim_;
};

}  // namespace heatwake
