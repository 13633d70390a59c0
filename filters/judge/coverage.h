#pragma once

#include <optional>

#include "heatwake/core/data/coverage.h"
#include "heatwake/core/data/indication.h"
#include "heatwake/core/data/sequence.h"
#include "heatwake/core/data/wall_evidence.h"
#include "heatwake/core/heat/layered.h"
#include "heatwake/filters/calibrate/shot.h"
#include "heatwake/filters/judge/smallest_flaw.h"

namespace heatwake {

inline constexpr const char* unknownDepthGap =
    "How deep this shot saw is not known, so deeper flaws cannot be ruled out.";

/// How a shot was searched, and what was found.
struct Search {
  const Timing& timing;
  const Indications& indications;
  Sensitivity sensitivity;
  Image scatter;  ///< as LocalScatter has it
  Mask wanted;    ///< the pixels that should have been judged
};

struct ShotCoverage {
  /// The depths at which a wide flaw would have shown everywhere. Its gaps say where that falls short of the
  /// part, and whether the sound area cools unlike the stated part.
  Coverage coverage;
  WallEvidence wall;
  std::optional<Map> depthReached;  ///< the same for each pixel
  std::optional<SmallestFlaw> smallestFlaw;
};

ShotCoverage coverageOf(const Shot& shot, const Search& search, const Progress& progress = {});

/// Adds the share of the frame that was judged, and a gap if that leaves out much of the region of interest.
void addAreaCovered(Coverage& coverage, const Image& contrast, const Mask& region);

/// Adds a gap if the file lacks frames.
void addLostEnd(Coverage& coverage, const SequenceInfo& recording);

/// For a contrast of lock-in phases: the depths at which a wide, open flaw would have been called. Its gaps
/// name those at which this frequency is blind.
Coverage coverageOfPhase(double frequency, const Image& contrast, const LayeredMedium& medium,
                         Sensitivity sensitivity);

}  // namespace heatwake
