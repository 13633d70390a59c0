#pragma once

#include <filesystem>
#include <functional>

namespace heatwake {

// The hidden folders in which results are put together.

bool isDraft(const std::filesystem::path& name);

std::filesystem::path newDraftIn(const std::filesystem::path& parent);

/// Calls `fill`. If the process is killed meanwhile, the draft counts as abandoned.
void fillClaimed(const std::filesystem::path& draft,
                 const std::function<void(const std::filesystem::path&)>& fill);

/// A draft that was complete is never removed, since it may have changed places with the user's folder.
void removeAbandonedDrafts(const std::filesystem::path& parent);

}  // namespace heatwake
