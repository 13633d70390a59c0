#pragma once

#include "heatwake/io/result/on_part.h"

namespace heatwake {

/// What a merge keeps of a view while it looks at the others. Outlines are on the part, in metres.
struct PartView {
  int number = 0;  ///< from 1
  std::filesystem::path folder;
  StoredResult result;             ///< without its maps
  Point offset{noValue, noValue};  ///< if it has no landmarks
  bool mirrored = false;
  Polygon frame;          ///< the convex hull of what it judged
  double placeSigma = 0;  ///< how far off its places may be
  Indications flaws;
  Structure structure;
  std::vector<Polygon> dismissed;

  std::string name() const;
  /// The whole result, with a placement. Throws InputError.
  StoredResult read(const Registry& registry) const;
};

/// Throws InputError for a result that did not look for flaws, or has no place on the part.
PartView viewOfResult(int number, const std::filesystem::path& folder, Point offset,
                      const Registry& registry);

/// Throws InputError if they are of different parts, materials, shapes or limits.
void requireSamePart(const PartView& one, const PartView& other);

}  // namespace heatwake
