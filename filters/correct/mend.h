#pragma once

#include <optional>

#include "heatwake/core/data/dimension.h"
#include "heatwake/core/data/sequence.h"
#include "heatwake/core/heat/specimen.h"
#include "heatwake/core/support/progress.h"

namespace heatwake {

struct MendOptions {
  bool drift = true;
  bool stripes = true;
};

/// A recording without what its camera added, and what that was.
struct Mended {
  SequencePtr sequence;  ///< the very same if there was nothing to mend
  std::vector<int> telemetryRows;
  std::vector<int> shutterFrames;    ///< the first after each shutter
  std::vector<double> shutterSteps;  ///< each as a mean over the picture
  double drift = noValue;            ///< the same, from the first frame to the last
  bool driftFromShutter = false;
  double rowNoise = noValue;
  double columnNoise = noValue;
  bool wasBlackHot = false;
};

/// What was done to the inspected recording, and must be done to any other from the same camera.
struct CameraCorrections {
  std::optional<MendOptions> mending;
  std::vector<int> telemetryRows;
  double lag = 0;
};

/// Turns black-hot counts over. Takes out rows of telemetry, the steps after a shutter, drift and stripes,
/// each only if it is measured beyond doubt. It refuses nothing: a shot that cannot be timed is left for the
/// timing to explain.
Mended mendFrames(SequencePtr sequence, ExcitationKind heating, const MendOptions& options = {},
                  const Progress& progress = {});

}  // namespace heatwake
