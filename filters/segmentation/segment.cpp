#include "heatwake/filters/segmentation/segment.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/segmentation/gaussian_histogram.h"
#include "heatwake/filters/segmentation/surface_marks.h"
#include "heatwake/filters/segmentation/tracks.h"
#include "heatwake/filters/sizing/outline.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

Stack viewsOf(const Stack& stack) {
  const std::vector<int> starts = viewStartsOf(stack.bins);
  Stack views(stack.width, stack.height, std::vector<Bin>(starts.size() - 1), stack.dimension, stack.clock);
  parallelFor(views.count(), [&](int view) {
    views.bins[view] = mergedBin(stack, starts[view], starts[view + 1]);
    std::ranges::copy(mergedFrame(stack, starts[view], starts[view + 1]).pixels, views.frame(view).begin());
  });
  return views;
}

/// Dividing by the heating has raised the noise where the heating was weak.
Image weightsFor(const Stack& contrast, const Image& heating) {
  Image weights = frameOf(contrast, 0);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const float gain = heating.size() == 0 ? 1 : heating[i];
    weights[i] = std::isfinite(weights[i] * gain) ? gain * gain : noPixel;
  }
  return weights;
}

/// The most contrast that coarse levels can make in each pixel.
Image roundingBound(double rounding, Image weights) {
  std::ranges::for_each(weights.pixels, [=](float& value) {
    value = value > 0 ? roundingReach * rounding / std::sqrt(value) : 0;
  });
  return weights;
}

/// Heat takes time to come and go, so a flaw also shows in a neighbouring view; a glitch does not.
bool lasts(const Stack& scores, int view, const Blob& blob, int sign) {
  const auto showsIn = [&](int other) {
    return other >= 0 &&
           sign * scores.frame(other)[blob.summit] > 0.25 * sign * scores.frame(view)[blob.summit];
  };
  return view + 1 == scores.count() || showsIn(view - 1) || showsIn(view + 1);
}

/// What a blob must exceed: this many deviations, this relative contrast, and what uneven heating and
/// coarse levels may do.
struct Thresholds {
  double score = 0;
  double contrast = 0;
  Image spread;
  Image rounding;
};

std::vector<Sighting> sightingsIn(const Significance& significance, int view, double soundLevel,
                                  const Thresholds& thresholds) {
  const auto scores = significance.scores.frame(view);
  const Image& noise = significance.deviations[view];
  Image heights = noise;
  Image deviation = noise;
  std::vector<Sighting> sightings;
  const auto perScore = static_cast<float>(1 / thresholds.score);
  const auto level = static_cast<float>(soundLevel);
  const auto least = static_cast<float>(thresholds.contrast * soundLevel / thresholds.score);
  for (const int sign : {1, -1}) {
    std::ranges::transform(scores, noise.pixels, heights.pixels.begin(),
                           [=](float score, float own) { return sign * score * own; });
    for (std::size_t i = 0; i < heights.size(); ++i) {
      const float spread = std::max(0.0F, sign * thresholds.spread[i]);
      deviation[i] = std::max(noise[i] + (spread * level + thresholds.rounding[i]) * perScore, least);
    }
    for (Blob& blob : findBlobs(heights, deviation, thresholds.score)) {
      if (lasts(significance.scores, view, blob, sign)) {
        const double relative = blob.height / std::abs(soundLevel);
        sightings.push_back({std::move(blob), sign, significance.scores.bins[view].time, relative});
      }
    }
  }
  std::ranges::stable_sort(sightings, std::greater(), &Sighting::relativeContrast);
  return sightings;
}

void keepExtremes(Image& extremes, const Stack& scores) {
  parallelFor(extremes.height, [&](int y) {
    const std::span row(&extremes(0, y), extremes.width);
    for (int view = 0; view < scores.count(); ++view) {
      std::ranges::transform(
          row, scores.frame(view).subspan(y * row.size()), row.begin(),
          [](float kept, float score) { return std::abs(kept) >= std::abs(score) ? kept : score; });
    }
  });
}

Indication indicationOf(const Track& track, const Stack& contrast) {
  const Sighting& seen = track.clearest;
  const bool isHot = seen.isMark ? !seen.beganDark : seen.sign > 0;
  Indication indication{.polarity = isHot ? Polarity::hot : Polarity::cold};
  indication.outline = outlineOfPixels(seen.blob.footprint, contrast.width);
  indication.estimates["detection"]
      .set("significance", track.bestScore)
      .set("first_seen", track.firstSeen, contrast.clock)
      .set("relative_contrast", seen.sign * track.strongest);
  if (seen.isMark) {
    indication.flag("surface-mark",
                    "It shows from the first frame and only fades: a mark on the surface, or a flaw too "
                    "shallow for this frame rate. Look at the part there.");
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

}  // namespace

Segmentation segment(const ContrastShot& shot, Sensitivity sensitivity, const Progress& progress) {
  const Stack& contrast = shot.contrast;
  const Image& heating = shot.heating;
  const Stack views = viewsOf(contrast);
  const std::vector<double> soundLevels = medianCurve(viewsOf(shot.reference));
  const Image weights = weightsFor(contrast, heating);
  const std::vector<double> smoothings = smoothingsFor(contrast.width, contrast.height);
  const auto pixels = static_cast<double>(countOf(finitePixels(weights)));
  Segmentation result{.significance = Image(contrast.width, contrast.height),
                      .threshold = thresholdFor(sensitivity.falseCalls, smoothings, views.count(), pixels)};

  const Thresholds thresholds{
      result.threshold, sensitivity.leastContrast,
      heating.size() == 0 ? Image(contrast.width, contrast.height) : spreadOfHeating(heating),
      roundingBound(shot.rounding, weights)};
  result.limitedByRounding =
      median(sampleOf(thresholds.rounding.pixels)) >
      std::max(sensitivity.leastContrast, 1e-3) * median({soundLevels.begin(), soundLevels.end()});
  const double leastNoise = leastNoiseShare * std::ranges::max(soundLevels);
  std::vector<std::vector<Sighting>> sightings(views.count());
  for (std::size_t scale = 0; scale < smoothings.size(); ++scale) {
    const Significance significance = significanceOf(views, smoothings[scale], weights, leastNoise);
    keepExtremes(result.significance, significance.scores);
    const auto look = [&](int view) {
      std::ranges::move(sightingsIn(significance, view, soundLevels[view], thresholds),
                        std::back_inserter(sightings[view]));
    };
    const double share = 1.0 / static_cast<double>(smoothings.size());
    parallelFor(views.count(), look, progress.part(share * scale, share * (scale + 1)));
  }

  parallelFor(views.count(), [&](int view) {
    for (Sighting& sighting : sightings[view]) {
      const auto anomaly = rawAnomaly(sighting.blob, views,
                                      std::span(soundLevels).first(binsJudged(view, views.count())), heating);
      // What is cool only beside its own bright start is no cold flaw.
      const bool onlyDimmed =
          sighting.sign < 0 && anomaly.front() > 0 && anomaly[view] > -sighting.relativeContrast / 4;
      sighting.isMark = onlyDimmed || hasOnlyFaded(anomaly, view);
      sighting.beganDark = anomaly.front() < 0;
    }
  });
  Tracker tracker(contrast.width);
  for (std::vector<Sighting>& inView : sightings) {
    std::ranges::for_each(inView, [&](Sighting& sighting) { tracker.add(std::move(sighting)); });
  }
  for (const Track& track : tracker.tracks()) {
    // No flaw is cool from the first frame on and then fades.
    const Sighting& seen = track.clearest;
    const bool isDarkMark = seen.isMark && seen.beganDark && seen.sign < 0;
    if (!isDarkMark) {
      result.indications.push_back(indicationOf(track, contrast));
    }
  }
  numberInReadingOrder(result.indications);
  return result;
}

}  // namespace heatwake
