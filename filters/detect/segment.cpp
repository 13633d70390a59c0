#include "heatwake/filters/detect/segment.h"

#include <algorithm>
#include <cmath>

#include <opencv2/imgproc.hpp>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/detect/cernuschi_views.h"
#include "heatwake/filters/detect/matched_filter.h"
#include "heatwake/filters/detect/thresholds.h"
#include "heatwake/filters/detect/tracker.h"
#include "heatwake/filters/support/matrix_view.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

/// A picture of cells with this pitch, on the pixels of the frame.
Image onPixels(const Image& cells, int pitch, const Image& frame) {
  Image fine(cells.width * pitch, cells.height * pitch);
  cv::resize(viewOf(cells), viewOf(fine), {fine.width, fine.height}, 0, 0, cv::INTER_LINEAR);
  return cropped(fine, {0, 0, frame.width, frame.height});
}

void keepExtremes(Image& extremes, const Image& scores) {
  std::ranges::transform(extremes.pixels, scores.pixels, extremes.pixels.begin(),
                         [](float kept, float own) { return std::abs(own) > std::abs(kept) ? own : kept; });
}

/// What the reference of a zone may be off by in each pixel: a share of how much it changes nearby.
Image borderErrorOf(const Shot& shot, double time) {
  if (!shot.part.structureRatio) {
    return {};
  }
  const Stack& ratio = *shot.part.structureRatio;
  const auto bin = std::ranges::lower_bound(ratio.bins.begin(), ratio.bins.end() - 1, time, {}, &Bin::time);
  Image error = frameOf(ratio, static_cast<int>(bin - ratio.bins.begin()));
  arrayOf(error) = static_cast<float>(zoneReferenceError) * arrayOf(error).log();
  const double spread =
      shot.part.response && shot.pixelSize
          ? std::sqrt(greatestLateralDiffusivity(shot.sound.medium) * time) / *shot.pixelSize
          : 0;
  const int side = 2 * static_cast<int>(std::clamp<double>(spread, 2, error.width)) + 1;
  cv::morphologyEx(viewOf(error), viewOf(error), cv::MORPH_GRADIENT, cv::Mat::ones(side, side, CV_8U));
  return error;
}

/// Raises the deviations, so that nothing is called that coarse levels or a zone's border can make, or that
/// is too faint.
void allowForLimits(View& view, const Shot& shot, double leastContrast) {
  const auto rounding =
      static_cast<float>(roundingReach * shot.rounding / std::abs(view.rise) / view.threshold);
  const auto least = static_cast<float>(leastContrast / view.threshold);
  const Image border = borderErrorOf(shot, view.time);
  for (int y = 0; y < view.deviation.height; ++y) {
    for (int x = 0; x < view.deviation.width; ++x) {
      const float gain =
          shot.heating.size() == 0 || rounding == 0 ? 1 : shot.heating(x * view.pitch, y * view.pitch);
      float& deviation = view.deviation(x, y);
      deviation = std::max(deviation + rounding / (gain > 0 ? gain : 1), least);
      if (border.size() > 0) {
        deviation = std::max<float>(deviation, border(x * view.pitch, y * view.pitch) / view.threshold);
      }
    }
  }
}

Indication indicationOf(const Detection& found, Dimension clock) {
  const bool isHot = found.isMark() ? found.mark.contrast > 0 : found.sign > 0;
  Indication indication{.polarity = isHot ? Polarity::hot : Polarity::cold, .outline = found.outline};
  indication.estimates["detection"]
      .set("significance", found.score)
      .set("first_seen", found.firstSeen, clock)
      .set("relative_contrast", std::expm1(found.sign * found.strongest));
  if (found.isMark()) {
    addFlag(indication, "surface-mark");
  }
  return indication;
}

/// Row by row, where a row is as tall as the topmost indication that is not numbered yet.
void numberInReadingOrder(Indications& indications) {
  std::ranges::stable_sort(indications, {},
                           [](const Indication& indication) { return indication.centre().y; });
  for (auto row = indications.begin(); row != indications.end();) {
    const double bottom = row->centre().y + std::max(row->diameter(), 8.0);
    const auto end = std::find_if(row + 1, indications.end(),
                                  [=](const Indication& other) { return other.centre().y > bottom; });
    std::ranges::stable_sort(row, end, {},
                             [](const Indication& indication) { return indication.centre().x; });
    row = end;
  }
  for (std::size_t index = 0; index < indications.size(); ++index) {
    indications[index].id = static_cast<int>(index) + 1;
  }
}

template <class Views>
Segmentation segmentBy(const Views& views, const Shot& shot, const MatchedFilter* marks,
                       Sensitivity sensitivity, const Progress& progress) {
  Segmentation result{.significance = frameOf(shot.contrast, 0),
                      .threshold = views.thresholdFor(sensitivity.falseCalls, 1)};
  std::ranges::for_each(result.significance.pixels, [](float& value) { value *= 0; });
  result.limitedByRounding =
      roundingReach * shot.rounding >
      std::max(sensitivity.leastContrast, 1e-3) * median({shot.part.curve.begin(), shot.part.curve.end()});
  Tracker tracker(shot.contrast.width, shot.contrast.height, [&](Point place, const View& view) {
    return marks == nullptr ? MarkVerdict() : marks->markAt(place, view);
  });
  View latest;  // the finest of those for the deepest flaws
  for (int index = 0; index < views.viewCount(); ++index) {
    progress(static_cast<double>(index) / views.viewCount());
    View view = views.view(index);
    view.threshold = views.thresholdFor(sensitivity.falseCalls, view.pitch);
    const Image deviation = view.deviation;
    allowForLimits(view, shot, sensitivity.leastContrast);
    Image scores = tracker.add(view);
    std::ranges::transform(scores.pixels, deviation.pixels, scores.pixels.begin(), std::divides());
    keepExtremes(result.significance, onPixels(scores, view.pitch, result.significance));
    if (view.time > latest.time && view.localScatter.size() > 0) {
      latest = std::move(view);
    }
  }
  if (latest.localScatter.size() > 0) {
    result.scatter = {onPixels(latest.localScatter, latest.pitch, result.significance)};
  }
  for (const Detection& found : tracker.candidates()) {
    result.indications.push_back(indicationOf(found, shot.contrast.clock));
  }
  numberInReadingOrder(result.indications);
  return result;
}

/// The sound area without the flaws that were called in it, and their skirts.
Mask withoutCalledFlaws(const Mask& sound, const Indications& indications) {
  Mask left = sound;
  for (const Indication& indication : indications) {
    if (!isFlagged(indication, "surface-mark")) {
      const Window window = windowRound(indication.outline, 2 * calledSkirt, sound.width, sound.height);
      const Mask flaw =
          dilated(rasterise({shifted(indication.outline, -window.x, -window.y)}, window.width, window.height),
                  calledSkirt);
      viewOf(left)(cv::Rect(window.x, window.y, window.width, window.height)).setTo(0, viewOf(flaw));
    }
  }
  return left;
}

}  // namespace

Segmentation segmentByCourse(const Shot& shot, Sensitivity sensitivity, const Progress& progress) {
  const auto searchAgainst = [&](const Mask& sound, const Progress& share) {
    const MatchedFilter filter(shot, sound, sensitivity);
    return segmentBy(filter, shot, &filter, sensitivity, share);
  };
  const Mask& sound = shot.part.area.mask;
  Segmentation found = searchAgainst(sound, progress.part(0, 0.7));
  // A faint flaw in the sound area teaches the filter to ignore its like, so it is left out once it is
  // called.
  const Mask cleaner = withoutCalledFlaws(sound, found.indications);
  const double lost = 1 - static_cast<double>(countOf(cleaner)) / static_cast<double>(countOf(sound));
  return lost > harmlessFlawShare && lost < 0.5 ? searchAgainst(cleaner, progress.part(0.7, 1)) : found;
}

Segmentation segmentByHistogram(const Shot& shot, Sensitivity sensitivity, const Progress& progress) {
  const MatchedFilter marks(shot, shot.part.area.mask, sensitivity);
  return segmentBy(HistogramViews(shot), shot, &marks, sensitivity, progress);
}

Segmentation segmentWithoutMarks(const Shot& shot, Sensitivity sensitivity, const Progress& progress) {
  return segmentBy(HistogramViews(shot), shot, nullptr, sensitivity, progress);
}

}  // namespace heatwake
