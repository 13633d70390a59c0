#include "heatwake/filters/correct/mend.h"

#include <utility>
#include <vector>

#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/correct/black_hot.h"
#include "heatwake/filters/correct/drift.h"
#include "heatwake/filters/correct/rescaled.h"
#include "heatwake/filters/correct/shutter.h"
#include "heatwake/filters/correct/stripes.h"
#include "heatwake/filters/correct/telemetry.h"
#include "heatwake/filters/correct/timing/faulty_frames.h"
#include "heatwake/filters/correct/timing/find_timing.h"
#include "heatwake/filters/correct/timing/rounding.h"
#include "heatwake/filters/correct/timing/survey.h"

namespace heatwake {
namespace {

std::vector<int> originalsOf(const std::vector<FrameRole>& roles) {
  std::vector<int> originals(roles.size());
  for (int frame = 1; frame < std::ssize(roles); ++frame) {
    originals[frame] = roles[frame] == FrameRole::repeated ? originals[frame - 1] : frame;
  }
  return originals;
}

/// Whether the noise is smaller than the step between values. The values then hold no finer offsets, and
/// subtracting any would hide the rounding from later steps.
bool isCoarselyRounded(const Survey& survey, const std::vector<int>& frames) {
  return pixelNoise(survey, frames) < levelStep(survey, frames);
}

}  // namespace

Mended mendFrames(SequencePtr sequence, ExcitationKind heating, const MendOptions& options,
                  const Progress& progress) {
  Mended mended{std::move(sequence)};
  const SequenceInfo info = mended.sequence->info();
  if (info.points || info.frames < leastUsableFrames || undoRescaling(mended.sequence)) {
    return mended;
  }
  mended.telemetryRows = findTelemetryRows(*mended.sequence);
  mended.sequence = withoutRows(mended.sequence, mended.telemetryRows);

  const Survey survey = surveyOf(*mended.sequence, timesOrFrameNumbers(info), progress.part(0, 0.4));
  std::vector roles(info.frames, FrameRole::usable);
  markBlankFrames(survey, roles);
  const std::vector<int> pictures = framesWithRole(roles, FrameRole::usable);
  if (std::ssize(pictures) < leastUsableFrames) {
    return mended;
  }
  if (info.dimension == Dimension::counts && isBlackHot(survey, pictures, heating)) {
    Mended upright = mendFrames(turnedOver(mended.sequence, ""), heating, options, progress.part(0.4, 1));
    upright.telemetryRows = mended.telemetryRows;
    upright.wasBlackHot = true;
    return upright;
  }
  const Course course = courseOf(survey, pictures);
  const double clipLevel = markSaturatedFrames(survey, roles);
  const bool transient = heating != ExcitationKind::periodic && course.heated;
  if (transient) {
    markColdAndFaultyFrames(survey, course, roles);
  } else {
    markRepeatedFrames(survey, roles);
  }
  if (isCoarselyRounded(survey, framesWithRole(roles, FrameRole::usable))) {
    return mended;
  }
  const Exposures exposures{survey.times, originalsOf(roles), clipLevel};

  Offsets offsets;
  if (transient) {
    offsets.shutters = findShutters(*mended.sequence, survey, course, roles, clipLevel);
    for (const Shutter& shutter : offsets.shutters) {
      mended.shutterFrames.push_back(shutter.firstAfter);
      mended.shutterSteps.push_back(mean(shutter.level.pixels));
    }
    if (auto drift = options.drift ? findDrift(info, survey, roles, offsets.shutters) : std::nullopt) {
      mended.drift = mean(drift->rate.pixels) * (survey.times.back() - survey.times.front());
      mended.driftFromShutter = drift->fromShutter;
      offsets.driftRate = std::move(drift->rate);
    }
  }
  if (options.stripes) {
    auto [rows, columns] = findStripes(*withoutOffsets(mended.sequence, offsets, exposures),
                                       coldAndUsableFrames(roles), progress.part(0.4, 1));
    mended.rowNoise = rows.sigma;
    mended.columnNoise = columns.sigma;
    offsets.rowStripes = std::move(rows.offsets);
    offsets.columnStripes = std::move(columns.offsets);
  }
  mended.sequence = withoutOffsets(mended.sequence, offsets, exposures);
  return mended;
}

}  // namespace heatwake
