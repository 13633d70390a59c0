#include "heatwake/filters/judge/coverage.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/core/input/cut_short.h"
#include "heatwake/filters/calibrate/contrast/contrast_noise.h"
#include "heatwake/filters/calibrate/structure/sandwich.h"
#include "heatwake/filters/judge/thresholds.h"
#include "heatwake/filters/judge/wall_check.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/smooth_frames.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

/// A fastener's head and its rim need not be judged.
Mask withoutFasteners(Mask region, const SoundPart& part) {
  std::vector<Polygon> heads;
  for (const Zone& zone : part.structure) {
    if (zone.kind == ZoneKind::fastener) {
      heads.push_back(zone.outline);
    }
  }
  if (!heads.empty()) {
    const Mask covered =
        dilated(rasterise(heads, region.width, region.height), radiusOf(heads.front()) / 2 + 2);
    std::ranges::transform(region.pixels, covered.pixels, region.pixels.begin(), std::greater());
  }
  return region;
}

/// With values at the pixels that were both wanted and judged, and nowhere else.
Image judgedScatterOf(const Search& search, const Image& contrast, const Mask& wanted) {
  Image scatter =
      search.scatter.size() == contrast.size() ? search.scatter : Image(contrast.width, contrast.height, 1);
  for (std::size_t pixel = 0; pixel < scatter.size(); ++pixel) {
    scatter[pixel] = wanted[pixel] != 0 && std::isfinite(contrast[pixel]) ? scatter[pixel] : noPixel;
  }
  return scatter;
}

/// Where the pixels are larger than the typical one, a flaw fills fewer of them, and their noise counts for
/// more.
Image withLargerPixels(Image scatter, const Shot& shot) {
  for (int y = 0; shot.scale.placement != nullptr && y < scatter.height; ++y) {
    for (int x = 0; x < scatter.width; ++x) {
      if (std::isfinite(scatter(x, y))) {
        const double size = shot.scale.placement->footprintAt({1.0 * x, 1.0 * y}).size();
        scatter(x, y) *= static_cast<float>(std::fmax(size / *shot.pixelSize, 1));
      }
    }
  }
  return scatter;
}

Map depthReachedOf(const DepthReach& reach, Sensitivity sensitivity, const Image& scatter) {
  Map map{scatter, Dimension::length, "Depth to which a wide flaw would show"};
  // Neighbours scatter alike, so one value serves for each step of a few per cent.
  constexpr double stepsPerE = 32;
  std::map<long, float> depths;
  for (float& pixel : map.image.pixels) {
    if (std::isfinite(pixel)) {
      const auto step = std::lround(stepsPerE * std::log(std::max(pixel, 0.1F)));
      const auto [found, isNew] = depths.try_emplace(step);
      if (isNew) {
        found->second =
            static_cast<float>(reach.deepest(sensitivity, std::exp(static_cast<double>(step) / stepsPerE)));
      }
      pixel = found->second;
    }
  }
  return map;
}

/// Why a wide flaw near the back would not have shown at a typical place.
std::string gapOfDepth(const DepthReach& reach, Sensitivity sensitivity, double enough, double stated) {
  const double deepest = reach.deepest(sensitivity);
  const bool muted = reach.deepest({}) > deepest;
  const bool faded = reach.deepest({}, 0) > std::min(enough, clutterLimitedGain * deepest);
  const auto [cause, remedy] =
      muted   ? std::pair("least contrast that is called is high", "lower segment.least_contrast")
      : faded ? std::pair("heating is too weak, or the surface too uneven",
                          "heat more strongly, or coat the part matt black")
              : std::pair("recording is too short", "record for longer");
  return fmt::format("The {}: flaws deeper than {:.2g} mm of the {:.3g} mm would not have shown; {}.", cause,
                     1e3 * deepest, 1e3 * stated, remedy);
}

/// Of the pixels that have a value, rounded up.
template <class Condition>
double percentOf(const Image& image, Condition condition) {
  return std::ceil(100 * static_cast<double>(std::ranges::count_if(image.pixels, condition)) /
                   static_cast<double>(countOf(finitePixels(image))));
}

std::string gapOfNoise(const Image& scatter, double mostScatter) {
  return fmt::format(
      "In {:.0f} % of the area the heating is so weak that a tight delamination would be lost in the noise, "
      "and "
      "only an open one would show; check the lamps, heat more strongly, or coat the part matt black.",
      percentOf(scatter, [=](float own) { return own > mostScatter; }));
}

std::string gapOfPlace(const Image& reached, double deepest, double enough, double stated) {
  return fmt::format(
      "In {:.0f} % of the area the heating is too weak, or the surface too uneven: there, flaws deeper than "
      "{:.2g} mm of the {:.3g} mm might not have shown; check the lamps, or coat the part matt black.",
      percentOf(reached, [=](float own) { return own < enough; }), 1e3 * deepest, 1e3 * stated);
}

/// Keeps the greater of the ranges above and below what is hidden.
void removeDepths(Coverage& coverage, DepthRange hidden) {
  if (hidden.top - coverage.shallowest > coverage.deepest - hidden.bottom) {
    coverage.deepest = hidden.top;
  } else {
    coverage.shallowest = std::max(coverage.shallowest, std::min(hidden.bottom, coverage.deepest));
  }
  coverage.gaps.push_back(
      fmt::format("Frames were frozen, dropped, saturated or hidden just when a tight flaw between {:.2g} "
                  "and {:.2g} mm deep "
                  "would have shown; repeat the shot.",
                  1e3 * hidden.top, 1e3 * hidden.bottom));
}

double frameRateOf(const Timing& timing) {
  std::vector<float> intervals;
  for (std::size_t frame = 1; frame < timing.times.size(); ++frame) {
    intervals.push_back(static_cast<float>(timing.times[frame] - timing.times[frame - 1]));
  }
  return 1 / median(intervals);
}

}  // namespace

ShotCoverage coverageOf(const Shot& shot, const Search& search, const Progress& progress) {
  const Image contrast = frameOf(shot.contrast, shot.contrast.count() - 1);
  const Mask wanted = withoutFasteners(search.wanted, shot.part);
  ShotCoverage found;
  Coverage& coverage = found.coverage;
  if (!shot.part.response) {
    coverage.gaps = {unknownDepthGap};
    addAreaCovered(coverage, contrast, wanted);
    return found;
  }
  const SoundResponse& sound = shot.sound;
  const double stated = withoutCore(shot.part.prior ? shot.part.prior->medium : sound.medium).thickness();
  const double enough = leastCoveredShare * std::min(withoutCore(sound.medium).thickness(), stated);
  const Image scatter = judgedScatterOf(search, contrast, wanted);
  const DepthReach reach(shot);
  const DepthRange typical{diffusionDepth(sound.medium, shot.contrast.bins.front().time),
                           reach.deepest(search.sensitivity)};
  coverage.shallowest = typical.top;
  coverage.deepest = reach.deepest(search.sensitivity, worstOf(scatter));
  found.depthReached = depthReachedOf(reach, search.sensitivity, scatter);
  if (shot.pixelSize && typical.bottom > typical.top) {
    found.smallestFlaw =
        smallestFlawOf(shot, search.sensitivity, typical, withLargerPixels(scatter, shot), progress);
  }

  if (typical.bottom < enough && typical.bottom == search.sensitivity.deepest) {
    coverage.gaps.push_back(
        fmt::format("The search was limited to a depth of {:.3g} mm, so deeper flaws cannot be ruled out.",
                    1e3 * typical.bottom));
  } else if (std::isinf(stated)) {
    coverage.gaps.push_back(
        fmt::format("Flaws deeper than {:.2g} mm would not have shown; give --thickness to learn whether "
                    "that covers the part.",
                    1e3 * coverage.deepest));
  } else if (typical.bottom < enough) {
    coverage.gaps.push_back(gapOfDepth(reach, search.sensitivity, enough, stated));
  } else if (coverage.deepest < enough) {
    coverage.gaps.push_back(gapOfPlace(found.depthReached->image, coverage.deepest, enough, stated));
  } else if (const double score = scoreOfTightFlaw(shot, tightDepthShare * enough);
             score < leastTightScore * worstOf(scatter)) {
    coverage.gaps.push_back(gapOfNoise(scatter, score / leastTightScore));
  }
  if (coverage.shallowest > mostBlindShare * stated) {
    coverage.gaps.push_back(fmt::format(
        "The camera is too slow for this part: by the first usable frame the heat had gone "
        "{:.2g} mm of the {:.3g} mm deep, so flaws above that depth may be hidden; use a higher frame rate.",
        1e3 * coverage.shallowest, 1e3 * stated));
  }
  if (const auto hidden = depthsHiddenByLostFrames(shot, search.timing, typical.bottom)) {
    removeDepths(coverage, *hidden);
  }
  WallCheck check = checkWall(shot, search.indications, frameRateOf(search.timing));
  found.wall = check.wall;
  std::ranges::move(check.gaps, std::back_inserter(coverage.gaps));
  addAreaCovered(coverage, contrast, wanted);
  return found;
}

void addLostEnd(Coverage& coverage, const SequenceInfo& recording) {
  if (isCutShort(recording)) {
    coverage.gaps.emplace_back(cutShortGap);
  }
}

void addAreaCovered(Coverage& coverage, const Image& contrast, const Mask& region) {
  const auto judged = static_cast<double>(countOf(finitePixels(contrast)));

  coverage.judgedFraction = judged / static_cast<double>(contrast.size());
  const double missed = 1 - judged / static_cast<double>(countOf(region));
  if (missed > mostUnjudgedShare) {
    coverage.gaps.push_back(
        fmt::format("{:.2g} % of the area was not judged, since it was not heated, was clipped or has no "
                    "values; if that is "
                    "background, leave it out with area.region or area.exclude.",
                    100 * std::min(missed, 0.99)));
  }
}

Coverage coverageOfPhase(double frequency, const Image& contrast, const LayeredMedium& medium,
                         Sensitivity sensitivity) {
  const double noise =
      ContrastNoise(stackOf(contrast), finitePixels(contrast)).ofBins(pixelsAveragedBy(2)).front();
  const double needed = contrastNeeded(noise, sensitivity);
  const std::complex<double> p(0, 2 * std::numbers::pi * frequency);
  const double reach = diffusionDepth(medium, 4 / frequency);
  constexpr int steps = 400;
  Coverage coverage;
  std::optional<double> blindFrom;
  for (int step = 1; step < steps; ++step) {
    const double depth = reach * step / steps;
    const LayeredMedium flawed = withResistance(medium, depth, std::numeric_limits<double>::infinity());
    if (std::abs(std::arg(surfaceAdmittance(medium, p) / surfaceAdmittance(flawed, p))) < needed) {
      blindFrom = blindFrom.value_or(depth);
      continue;
    }
    if (blindFrom && std::isfinite(coverage.shallowest)) {
      coverage.gaps.push_back(fmt::format(
          "At this frequency a flaw between {:.2g} and {:.2g} mm deep has the sound part's phase, and "
          "may not show; repeat the shot at a third of it.",
          1e3 * *blindFrom, 1e3 * depth));
    }
    blindFrom.reset();
    coverage.shallowest = std::fmin(coverage.shallowest, depth);
    coverage.deepest = depth;
  }
  if (std::isnan(coverage.deepest)) {
    coverage.gaps.emplace_back(
        "No flaw would have changed the phase enough to show; heat more strongly or for longer, or change "
        "the frequency.");
  } else if (coverage.deepest < leastCoveredShare * medium.thickness() || coverage.shallowest > 0.1 * reach) {
    coverage.gaps.push_back(
        fmt::format("Flaws above {:.2g} mm or below {:.2g} mm would not have shown at this frequency.",
                    1e3 * coverage.shallowest, 1e3 * coverage.deepest));
  }
  return coverage;
}

}  // namespace heatwake
