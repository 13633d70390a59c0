#pragma once

#include "heatwake/viewers/document/analysis.h"

namespace heatwake::viewer {

/// What opening a path gave.
struct Opened {
  Project project;
  std::filesystem::path projectFile;  ///< empty unless that is what was opened
  Extent extent = Extent::importOnly;
  std::optional<Analysis> analysis;  ///< if opening has made one already
  bool storedOnly = false;           ///< a result whose recording is not at hand
  std::string notice;
  std::optional<Point>
      place;  ///< to point at: on the part, or without landmarks from the first pixel, in metres
};

/// A recording, a folder of frames, a project or a result folder. Throws InputError.
Opened openPath(const std::filesystem::path& path, const Registry& registry,
                const StepListener& onProgress = {});

/// The view of a merged result that saw this pixel best, counted from 1; 0 if none did, or it is no merged
/// one.
int bestViewAt(const Workspace& merged, Point pixel);

/// The result of that view, pointing at the same place. Throws InputError.
Opened openBestView(const Workspace& merged, const std::filesystem::path& folder, Point pixel,
                    const Registry& registry, const StepListener& onProgress = {});

/// The simulated shot that comes with heatwake.
Opened openDemo();

}  // namespace heatwake::viewer
