#include "heatwake/filters/inversion/coverage.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/contrast/smooth_frames.h"
#include "heatwake/filters/inversion/depth_table.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

/// Heat losses and the scatter of a material's properties stay within this.
constexpr double grossDeparture = 0.25;

/// The greatest depth at which an endless, open flaw would exceed this relative contrast in some bin.
double depthReached(const DepthTable& table, std::span<const double> needed) {
  for (int row = table.count() - 1; row >= 0; --row) {
    const float* contrast = &table.contrasts[row * table.bins];
    for (int bin = 1; bin < table.bins; ++bin) {
      // Normalisation takes away what shows in the first bin.
      if ((1 + contrast[bin]) / (1 + contrast[0]) - 1 > needed[bin]) {
        return table.depths[row];
      }
    }
  }
  return 0;
}

std::vector<double> neededContrast(const ContrastShot& shot, const ContrastNoise& scatter,
                                   Sensitivity sensitivity) {
  std::vector<double> needed = scatter.ofBins(pixelsAveragedBy(2));
  std::ranges::transform(
      needed, medianCurve(shot.reference), needed.begin(),
      [=](double noise, double sound) { return contrastNeeded(noise / std::abs(sound), sensitivity); });
  return needed;
}

/// The greatest ratio between the sound area's rise and the stated part's, less 1, once matched at the start.
/// What coarse levels explain is passed over.
double departureFromModel(const ContrastShot& shot, const LayeredMedium& medium, const Excitation& excitation,
                          double until) {
  const std::vector<Bin>& bins = shot.reference.bins;
  const std::vector<double> sound = medianCurve(shot.reference);
  const auto model = [&](int bin) { return surfaceRise(medium, excitation, bins[bin].time); };
  double departure = 0;
  for (int bin = 2; bin < std::ssize(bins) && bins[bin].time <= until; ++bin) {
    const double expected = model(bin) * sound[1] / model(1);
    if (std::abs(sound[bin] - expected) > roundingReach * shot.rounding) {
      departure = std::fmax(departure, std::expm1(std::abs(std::log(sound[bin] / expected))));
    }
  }
  return departure;
}

}  // namespace

Coverage coverageOf(const ContrastShot& shot, const ContrastNoise& noise, const LayeredMedium& medium,
                    const Excitation& excitation, Sensitivity sensitivity) {
  const Stack& contrast = shot.contrast;
  const double first = contrast.bins.front().time;
  const DepthTable table = tabulateContrast(medium, excitation, contrast.bins, {});
  Coverage coverage{.shallowest = diffusionDepth(medium, first),
                    .deepest = depthReached(table, neededContrast(shot, noise, sensitivity))};
  const double enough = 0.9 * medium.thickness();
  const std::vector<double> neededWithoutNoise(contrast.count(), contrastNeeded(0, {}));
  const bool faded = depthReached(table, neededWithoutNoise) > std::min(enough, 1.3 * coverage.deepest);
  if (std::isinf(medium.thickness())) {
    coverage.gaps.push_back(
        fmt::format("Flaws deeper than {:.2g} mm would not have shown; give --thickness to learn whether "
                    "that covers the part.",
                    1e3 * coverage.deepest));
  } else if (coverage.deepest < enough) {
    const bool muted = depthReached(table, neededContrast(shot, noise, {})) > coverage.deepest;
    const auto [cause, remedy] =
        muted   ? std::pair("least contrast that is called is high", "lower segment.least_contrast")
        : faded ? std::pair("heating is too weak", "heat more strongly")
                : std::pair("recording is too short", "record for longer");
    coverage.gaps.push_back(
        fmt::format("The {}: flaws deeper than {:.2g} mm of the {:.3g} mm would not have shown; {}.", cause,
                    1e3 * coverage.deepest, 1e3 * medium.thickness(), remedy));
  }
  if (coverage.shallowest > 0.5 * medium.thickness()) {
    coverage.gaps.push_back(
        fmt::format("The camera is too slow for this part: by the first usable frame the heat had gone "
                    "{:.2g} mm of the {:.3g} mm "
                    "deep, so flaws above that depth may be hidden; use a higher frame rate.",
                    1e3 * coverage.shallowest, 1e3 * medium.thickness()));
  }
  if (const double departure = departureFromModel(shot, medium, excitation, contrast.bins.back().time);
      departure > grossDeparture && std::isfinite(medium.thickness())) {
    coverage.gaps.push_back(
        fmt::format("The area taken as sound departs by {:.0f} % from the response of the stated part: the "
                    "material, thickness or "
                    "frame rate may be wrong, and the depths with them, the camera's automatic gain may be "
                    "on, or a flaw may fill most of the view.",
                    100 * departure));
  }
  return coverage;
}

Graph detectabilityOf(const ContrastShot& shot, const ContrastNoise& noise, ShotConditions conditions,
                      const Coverage& coverage, const Progress& progress) {
  constexpr int depths = 6;
  const Stack& contrast = shot.contrast;
  const int middle = contrast.count() / 2;
  const Bin& bin = contrast.bins[middle];
  conditions.dose =
      medianCurve(shot.reference)[middle] / surfaceRise(conditions.medium, conditions.excitation, bin.time);
  conditions.width = contrast.width;
  conditions.height = contrast.height;
  // White noise that would be as strong as the texture is, at the size at which flaws are sought.
  const double pixels = pixelsAveragedBy(2);
  conditions.noise =
      std::max(conditions.noise, noise.texture(pixels, middle) * std::sqrt(pixels * bin.weight));
  const double deepest = std::min(coverage.deepest, 0.9 * conditions.medium.thickness());
  const double shallowest = std::min(1.5 * coverage.shallowest, deepest / 2);
  Graph::Curve curve{"An open disbond", Graph::Style::line, std::vector<double>(depths),
                     std::vector<double>(depths)};
  parallelFor(
      depths,
      [&](int index) {
        curve.x[index] = std::lerp(shallowest, deepest, std::pow(index / (depths - 1.0), 1.5));
        curve.y[index] = smallestDetectableDiameter({.depth = curve.x[index]}, conditions, contrast.bins);
      },
      progress);
  return {"Smallest detectable flaw",
          {"Depth", Dimension::length},
          {"Diameter", Dimension::length},
          {std::move(curve)}};
}

void flagDepthsIfUnlikePart(Indications& indications, const ContrastShot& shot, const LayeredMedium& medium,
                            const Excitation& excitation) {
  const std::vector<Bin>& bins = shot.reference.bins;
  for (Indication& indication : indications) {
    if (std::isnan(indication.depth)) {
      continue;
    }
    // A back wall that was not stated is a departure too, but harmless until the heat has passed the flaw.
    const auto last = std::ranges::find_if(bins.begin(), bins.end() - 1, [&](const Bin& bin) {
      return std::isinf(medium.thickness()) && diffusionDepth(medium, bin.time) > indication.depth;
    });
    if (const double departure = departureFromModel(shot, medium, excitation, last->time);
        departure > grossDeparture) {
      indication.flag("unlike-stated-part",
                      fmt::format("The sound area departs by {:.0f} % from the response of the stated part, "
                                  "so this depth may be far off: the camera's automatic gain may be on, or "
                                  "the material, thickness or frame rate may be wrong.",
                                  100 * departure));
    }
  }
}

void addAreaCovered(Coverage& coverage, const Stack& contrast, const Mask* region) {
  const auto judged = static_cast<double>(countOf(finitePixels(frameOf(contrast, contrast.count() - 1))));
  const auto all = static_cast<double>(contrast.pixelsPerFrame());
  coverage.judgedFraction = judged / all;
  const double missed = 1 - judged / (region == nullptr ? all : static_cast<double>(countOf(*region)));
  if (missed > 0.002) {
    coverage.gaps.push_back(
        fmt::format("{:.2g} % of the area was not judged, since it was not heated, was clipped or has no "
                    "values; if that is "
                    "background, leave it out with area.region or area.exclude.",
                    100 * std::min(missed, 0.99)));
  }
}

}  // namespace heatwake
