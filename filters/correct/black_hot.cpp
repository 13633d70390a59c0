#include "heatwake/filters/correct/black_hot.h"

#include <algorithm>

#include "heatwake/core/data/plain_sequence.h"
#include "heatwake/filters/correct/timing/course.h"

namespace heatwake {

bool isBlackHot(const Survey& survey, const std::vector<int>& frames, ExcitationKind heating) {
  const auto levelOf = [&](int frame) { return survey.levels[frame]; };
  const double first = levelOf(frames.front());
  const double fall = first - levelOf(std::ranges::min(frames, {}, levelOf));
  // No part cools to below where it began. A shot without cold frames begins at its highest too, but does not
  // lie level there, and never comes back up.
  if (heating == ExcitationKind::periodic ||
      levelOf(std::ranges::max(frames, {}, levelOf)) - first > 0.1 * fall) {
    return false;
  }
  Survey turned = survey;
  std::ranges::transform(turned.levels, turned.levels.begin(), std::negate());
  const Course course = courseOf(turned, frames);
  const double depth = first - levelOf(course.peak);
  const bool recovers = levelOf(frames[frames.size() - 2]) - levelOf(course.peak) > 0.2 * depth;
  return course.heated && course.lastCold && depth > 2 * course.leastChange &&
         (heating == ExcitationKind::step ||
          (recovers && (heating != ExcitationKind::flash || course.peak < frames[frames.size() / 2])));
}

SequencePtr turnedOver(SequencePtr recording, std::string_view name) {
  SequenceInfo info = recording->info();
  if (info.dimension == Dimension::temperature) {
    throw BlackHotError(name);
  }
  const float top = info.storedType == SampleType::uint8    ? 255
                    : info.storedType == SampleType::uint16 ? 65535
                                                            : 0;
  info.storedType = SampleType::float32;
  info.details["polarity"] = "black-hot, turned over";
  return plainSequence(std::move(info), [source = std::move(recording), top](int frame) -> StoredFrame {
    const auto pixels = std::make_shared<std::vector<float>>(source->info().pixelsPerFrame());
    source->read(frame, *pixels);
    std::ranges::for_each(*pixels, [=](float& pixel) { pixel = top - pixel; });
    return {SampleType::float32, std::as_bytes(std::span(*pixels)), pixels};
  });
}

}  // namespace heatwake
