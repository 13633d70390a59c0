#pragma once

#include <string>

#include "heatwake/core/planning/detectability.h"

namespace heatwake {

/// A shot that is yet to be taken, and the flaw that it should find.
struct PlanRequest {
  ShotConditions shot;
  RoundFlaw flaw;
  /// Without them, what the flaw needs.
  std::optional<double> frameRate;
  std::optional<double> duration;
};

struct DetectionLimit {
  double depth = 0;
  double diameter = noValue;  ///< NaN if not even a wide flaw is called
};

struct ShotPlan {
  PlanRequest request;

  /// Over the flaw's middle, as the camera sees it; negative if the flaw is cold. Under a step, which lets
  /// the contrast rise for ever, it is that at the end of the recording.
  double peakContrast = 0;
  double peakTime = 0;
  double soundRiseAtPeak = 0;

  double neededFrameRate = 0;  ///< for twenty frames before the heat has diffused to the flaw
  double neededDuration = 0;   ///< from the start of heating, to see the contrast well past its peak

  /// The recording for which the rest holds.
  double frameRate = 0;
  double duration = 0;
  Visibility visibility;
  double smallestDiameter = noValue;   ///< at the flaw's depth
  std::vector<DetectionLimit> limits;  ///< for flaws of its kind, by rising depth

  std::vector<std::string> warnings;
};

/// Throws InputError if the stated recording has too few frames to be inspected.
ShotPlan planShot(const PlanRequest& request, const Progress& progress = {});

}  // namespace heatwake
