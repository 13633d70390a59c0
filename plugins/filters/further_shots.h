#pragma once

#include "heatwake/core/pipeline/companion.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/filters/correction/lag.h"

namespace heatwake {

inline SequencePtr withoutDetectorLag(SequencePtr shot, const std::filesystem::path& name, double lag) {
  if (shot->info().times.size() < 2) {
    throw InputError("{} has no time stamps, so remove-lag.lag cannot be applied; give --frame-rate.",
                     name.string());
  }
  return withoutLag(std::move(shot), lag);
}

/// Another shot by the same camera, which therefore has the same lag.
inline SequencePtr openFurtherShot(const StepContext& context, const std::filesystem::path& file) {
  const SequencePtr shot = openCompanion(context, file, context.job.setup);
  const double lag = findingsOf(context.workspace, "remove-lag").number("lag");
  return lag > 0 ? withoutDetectorLag(shot, file, lag) : shot;
}

inline SequencePtr openShotOfSameView(const StepContext& context, const std::filesystem::path& file) {
  return requireSameView(context, file, openFurtherShot(context, file));
}

}  // namespace heatwake
