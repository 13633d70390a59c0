#include "heatwake/filters/calibrate/structure/layout.h"

#include <algorithm>
#include <cmath>

#include <opencv2/imgproc.hpp>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/heat/plane_contrast.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/calibrate/clutter.h"
#include "heatwake/filters/calibrate/structure/bands.h"
#include "heatwake/filters/calibrate/structure/profiles.h"
#include "heatwake/filters/calibrate/structure/sandwich.h"
#include "heatwake/filters/calibrate/thresholds.h"
#include "heatwake/filters/support/image_array.h"
#include "heatwake/filters/support/matrix_view.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

int binsBefore(const Stack& rise, double time) {
  return static_cast<int>(std::ranges::lower_bound(rise.bins, time, {}, &Bin::time) - rise.bins.begin());
}

Image pictureBetween(const Stack& rise, double from, double until) {
  const int end = std::max(binsBefore(rise, until), 1);
  const double last = rise.bins[end - 1].time;
  return mergedFrame(rise, std::min(binsBefore(rise, std::min(from, last * from / until)), end - 1), end);
}

/// The last of the time in which the wall hides what is behind it. Paint and the glow have faded most by
/// then.
Image earlyPictureOf(const Stack& rise, double crossing) {
  return pictureBetween(rise, crossing * backWallShows / 3, crossing * backWallShows);
}

Image logOver(Image picture, const Image& early) {
  arrayOf(picture) /= arrayOf(early);
  arrayOf(picture) = logRatio(arrayOf(picture) / static_cast<float>(median(sampleOf(picture.pixels, 4000))));
  return picture;
}

double crossingOf(const PartPrior& prior) {
  const LayeredMedium wall = withoutCore(prior.medium);
  return diffusionTime(wall, wall.thickness());
}

/// In pixels. Without a scale, a tenth of the picture.
float reachOf(const PartPrior& prior, const Stack& rise) {
  const double spread = std::sqrt(greatestLateralDiffusivity(withoutCore(prior.medium)) * crossingOf(prior));
  return static_cast<float>(prior.pixelSize ? 3 + borderReach * spread / *prior.pixelSize
                                            : 3 + 0.1 * rise.width);
}

/// From `reach` outside the zone's border to as far inside. Corners are rounded by a share of the heat's
/// spread.
Image distancesInto(const Mask& zone, float reach, double rounding) {
  Image distances = distanceInside(zone);
  arrayOf(distances) =
      (arrayOf(distances) - arrayOf(distanceInside(inverted(zone)))).max(-reach).min(reach) + reach;
  distances = smoothed(distances, rounding * reach / borderReach);
  arrayOf(distances) = arrayOf(distances).max(0);
  return distances;
}

/// A flaw shows at some time as a departure from its line.
Image weightsWithoutFlaws(const Stack& rise, const Layout& layout, double crossing) {
  const ProfileFitter fitter(layout.distances);
  constexpr std::array times = {0.25, 0.5, 1.0, 2.0};
  std::vector<Image> departures(times.size(), layout.weights);
  parallelFor(times.size(), [&](int index) {
    Image& own = departures[index];
    const Image picture = lateContrastOf(rise, crossing, times.at(index) / 1.5, times.at(index));
    arrayOf(own) = fitter.robustFit(picture, layout.weights).residuals;
    own = smoothed(own, 1);
    arrayOf(own) /=
        std::max<float>(offBandSigmas * scatterOf(arrayOf(own), arrayOf(layout.weights)), offBandContrast);
  });
  Image greatest(rise.width, rise.height);
  for (const Image& own : departures) {
    arrayOf(greatest) = arrayOf(greatest).max(arrayOf(own).abs());
  }
  constexpr int skirt = 3;
  cv::dilate(viewOf(greatest), viewOf(greatest),
             cv::getStructuringElement(cv::MORPH_ELLIPSE, {2 * skirt + 1, 2 * skirt + 1}));
  // On a line that is flawed all along, the least flawed pixels have the say.
  Image weights = layout.weights;
  arrayOf(weights) *=
      (arrayOf(greatest) > 1).select(1e-2F * arrayOf(greatest).square().square().inverse(), 1);
  return weights;
}

/// For each stated zone with layers: where it is felt, and the most log contrast that it may have in each
/// bin.
std::vector<std::pair<Mask, Eigen::ArrayXd>> statedLimitsOf(const Stack& rise, const PartPrior& prior,
                                                            const LayeredMedium& wall) {
  std::vector<double> times(rise.bins.size());
  std::ranges::transform(rise.bins, times.begin(), &Bin::time);
  const auto riseOf = [&](const LayeredMedium& medium) {
    return Eigen::ArrayXd(Eigen::ArrayXd::Map(
        PlaneContrast(medium, prior.excitation, {}, times).soundRise().data(), rise.count()));
  };
  const int early = std::max(binsBefore(rise, crossingOf(prior) * backWallShows / 2), 1) - 1;
  std::vector<std::pair<Mask, Eigen::ArrayXd>> limits;
  for (const StatedZone& zone : prior.zones) {
    if (!zone.excluded && !zone.layers.empty()) {
      const Eigen::ArrayXd course = (riseOf(mediumOfZone(zone, prior, wall)) / riseOf(wall)).log();
      limits.emplace_back(dilated(rasterise(zone.regions, rise.width, rise.height), reachOf(prior, rise)),
                          course - course[early]);
    }
  }
  return limits;
}

}  // namespace

Image lateContrastOf(const Stack& rise, double crossing, double from, double until) {
  return logOver(pictureBetween(rise, from * crossing, until * crossing), earlyPictureOf(rise, crossing));
}

Layout findLayout(const Stack& rise, const PartPrior& prior, Bands bands) {
  const double crossing = crossingOf(prior);
  const float reach = reachOf(prior, rise);
  Layout layout{.fasteners = findFasteners(frameOf(rise, 0)), .stated = Mask(rise.width, rise.height)};
  Image picture = lateContrastOf(rise, crossing, structureFrom, structureUntil);
  for (const StatedZone& zone : prior.zones) {
    if (const Mask inside = rasterise(zone.regions, rise.width, rise.height); !zone.excluded) {
      // Heat rounds a corner more as time goes on, so how sharp a corner is has a profile too.
      const Image sharp = layout.distances.emplace_back(distancesInto(inside, reach, 0.4));
      Image& corners = layout.distances.emplace_back(distancesInto(inside, reach, 1));
      arrayOf(corners) = 3 * (arrayOf(corners) - arrayOf(sharp));
      arrayOf(corners) -= arrayOf(corners).minCoeff();
      for (std::size_t i = 0; i < inside.size() && !zone.layers.empty(); ++i) {
        layout.stated[i] |= inside[i];
      }
    }
  }
  if (const auto& [heads, distances, rim] = layout.fasteners; !heads.empty()) {
    arrayOf(picture) = (arrayOf(distances) < static_cast<float>(rim)).select(noPixel, arrayOf(picture));
    Image& near = layout.distances.emplace_back(distances);
    arrayOf(near) = arrayOf(near).min(static_cast<float>(rim) + 2 * reach);
  }
  if (rise.bins.back().time > leastRecordedTime * crossing &&
      rise.bins.front().time < structureFrom * crossing) {
    const Image even(rise.width, rise.height, 1);
    layout.cellSize = findCells(
        logOver(earlyPictureOf(rise, crossing), even),
        logOver(pictureBetween(rise, structureFrom * crossing, 2 * structureUntil * crossing), even));
    picture = std::isnan(layout.cellSize) ? picture : smoothed(picture, layout.cellSize / 2);
    const auto across = bands == Bands::sought ? findBands(picture, layout.distances) : std::vector<Image>();
    layout.distances.insert(layout.distances.begin(), across.begin(), across.end());
    layout.bands = across.size();
  }
  if (layout.distances.empty()) {
    return layout;
  }
  layout.weights = layout.contrast = picture;
  arrayOf(layout.weights) = arrayOf(picture).isFinite().cast<float>();
  layout.weights = weightsWithoutFlaws(rise, layout, crossing);
  const ProfileFit fit = ProfileFitter(layout.distances).fit(picture, layout.weights);
  arrayOf(layout.contrast) = fit.structure + 0 * arrayOf(picture);
  for (std::size_t band = 0; band < layout.bands; ++band) {
    arrayOf(layout.bandContrasts.emplace_back(picture)) = fit.terms[band] + 0 * arrayOf(picture);
  }
  return layout;
}

Stack structureRatioOf(const Stack& rise, const Layout& layout, const SoundPart& plain) {
  const PartPrior& prior = *plain.prior;
  const LayeredMedium& wall = plain.response ? plain.response->medium : prior.medium;
  const double crossing = diffusionTime(wall, withoutCore(wall).thickness());
  const Image early = earlyPictureOf(rise, crossing);
  const auto limits = statedLimitsOf(rise, prior, wall);
  // Fasteners and a stated zone's layers show at once.
  const std::vector<Image> atOnce(layout.distances.begin() + layout.bands, layout.distances.end());
  const ProfileFitter ofAll(layout.distances);
  Stack ratio(rise.width, rise.height, rise.bins, Dimension::none, rise.clock);
  const auto isEarly = [&](int bin) { return rise.bins[bin].time < backWallShows * crossing; };
  const auto contrastIn = [&](int bin) {
    Image contrast(rise.width, rise.height);
    if (!isEarly(bin) || !atOnce.empty()) {
      const Image picture = logOver(frameOf(rise, bin), early);
      arrayOf(contrast) = (isEarly(bin) ? ProfileFitter(atOnce).fit(picture, layout.weights)
                                        : ofAll.fit(picture, layout.weights))
                              .structure;
    }
    arrayOf(contrast) -= static_cast<float>(mean(valuesIn(contrast, plain.area.mask)));
    return contrast;
  };
  // The early picture has already lost heat to a fastener. That makes the bins before it look warm, and later
  // ones too, once the fastener has filled.
  Image lostEarly = contrastIn(plain.firstClearBin);
  arrayOf(lostEarly) = arrayOf(lostEarly).max(0).min(leastFastenerContrast);
  parallelFor(rise.count(), [&](int bin) {
    const Image contrast = contrastIn(bin);
    Image warmest(rise.width, rise.height, leastFastenerContrast);
    if (!isEarly(bin)) {
      arrayOf(warmest) = arrayOf(lostEarly) + static_cast<float>(warmestZone);
    }
    for (const auto& [felt, course] : limits) {
      for (std::size_t i = 0; i < felt.size(); ++i) {
        warmest[i] =
            std::max<float>(warmest[i], felt[i] * (course[bin] + 0.2 * std::abs(course[bin]) + warmestZone));
      }
    }
    Eigen::ArrayXf::Map(ratio.frame(bin).data(), contrast.size()) =
        arrayOf(contrast).min(arrayOf(warmest)).exp();
  });
  // Later steps divide each pixel by its first response.
  const Image first = frameOf(ratio, plain.firstClearBin);
  for (int bin = 0; bin < ratio.count(); ++bin) {
    Eigen::ArrayXf::Map(ratio.frame(bin).data(), first.size()) /= arrayOf(first);
  }
  return ratio;
}

}  // namespace heatwake
