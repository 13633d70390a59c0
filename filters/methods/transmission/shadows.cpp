#include "heatwake/filters/methods/transmission/shadows.h"

#include <opencv2/imgproc.hpp>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/outline.h"

namespace heatwake {
namespace {

constexpr double shadeSmoothing = 1;  ///< px
/// Noise reaches this many sigmas in about one of ten million pixels.
constexpr double shadeSigmas = 5.5;
/// A sound laminate's diffusivity varies enough to give a fainter one.
constexpr double leastShade = 0.04;
constexpr int leastShadowPixels = 6;
/// A place that gets less than this share of the typical heat is not heated, or lies in a full shadow.
constexpr float leastRearHeat = 0.15F;

/// The connected parts of a mask, each as the indices of its pixels.
std::vector<std::vector<int>> partsOfMask(Mask mask) {
  cv::Mat labels;
  std::vector<std::vector<int>> parts(
      cv::connectedComponents(cv::Mat(mask.height, mask.width, CV_8U, mask.pixels.data()), labels) - 1);
  for (int pixel = 0; pixel < static_cast<int>(mask.size()); ++pixel) {
    if (const int label = labels.at<int>(pixel); label > 0) {
      parts[label - 1].push_back(pixel);
    }
  }
  return parts;
}

bool isAtRim(int pixel, const Mask& inside) {
  const int x = pixel % inside.width;
  const int y = pixel / inside.width;
  return std::ranges::any_of(
      std::array{std::pair{x - 1, y}, std::pair{x + 1, y}, std::pair{x, y - 1}, std::pair{x, y + 1}},
      [&](auto at) { return !inside.contains(at.first, at.second) || inside(at.first, at.second) == 0; });
}

/// The early heat is a linear blur of the flaw, so its half-way line is the flaw's edge. The shade is not.
Polygon edgeOfShadow(const Image& early, const std::vector<int>& pixels, bool isLate) {
  Mask inside(early.width, early.height);
  std::ranges::for_each(pixels, [&](int pixel) { inside[pixel] = 1; });
  const Mask near = dilated(inside, 3);
  std::vector<float> within;
  std::vector<float> around;
  for (std::size_t i = 0; i < near.size(); ++i) {
    if (near[i] != 0) {
      (inside[i] != 0 ? within : around).push_back(early[i]);
    }
  }
  const double outside = median(around);
  const double middle = quantile(within, isLate ? 0.03 : 0.97);
  Image depth = early;
  for (std::size_t i = 0; i < near.size(); ++i) {
    depth[i] = near[i] != 0 ? static_cast<float>((early[i] - outside) / (middle - outside)) : 0;
  }
  const Polygon edge = (middle < outside) == isLate ? contourAt(depth, 0.5, inside) : Polygon();
  return edge.size() < 3 ? outlineOfPixels(pixels, early.width) : edge;
}

Indication shadowAt(const std::vector<int>& pixels, const Image& early, const Shadows& shadows, bool isLate,
                    double spread) {
  Indication flaw{.polarity = isLate ? Polarity::cold : Polarity::hot,
                  .outline = edgeOfShadow(early, pixels, isLate)};
  setExtent(flaw);
  // Heat flows round a flaw's edge, by an amount that depends on its unknown depth.
  flaw.diameterSigma = std::hypot(spread, 0.5, spread * spread * 4 / flaw.diameter());
  flaw.reasons["diameter_sigma"] = "That needs the thickness and the pixel size.";
  flaw.reasons["depth"] =
      "Heat that has crossed the whole wall does not tell at which depth it was held up; shoot from the "
      "lamp's side.";
  flaw.reasons["kind"] = "A shadow does not tell what casts it.";
  std::vector<float> shades(pixels.size());
  std::ranges::transform(pixels, shades.begin(), [&](int pixel) { return shadows.shade[pixel]; });
  flaw.estimates["shadow"].set("shade", quantile(shades, isLate ? 0.97 : 0.03));
  if (std::ranges::any_of(pixels, [&](int pixel) { return isAtRim(pixel, shadows.inspected); })) {
    addFlag(flaw, "cut-by-edge");
  }
  if (flaw.diameter() < 4 * spread) {
    addFlag(flaw, "unresolved");
  }
  return flaw;
}

}  // namespace

Shadows findShadows(const RearMaps& maps, double spread) {
  const Image early = smoothed(maps.early, shadeSmoothing);
  const Image late = smoothed(maps.late, shadeSmoothing);
  Shadows shadows{.shade = early, .inspected = finitePixels(late)};
  Mask dark(late.width, late.height);
  for (std::size_t i = 0; i < late.size(); ++i) {
    dark[i] = static_cast<int>(late[i] < leastRearHeat);
    shadows.shade[i] = dark[i] != 0 ? 1 : 1 - early[i] / late[i];
  }
  // What is dark up to the rim may be the background as well as a flaw.
  const Mask seen = shadows.inspected;
  for (const std::vector<int>& part : partsOfMask(dark)) {
    if (std::ranges::any_of(part, [&](int pixel) { return isAtRim(pixel, seen); })) {
      for (const int pixel : part) {
        shadows.inspected[pixel] = 0;
        shadows.shade[pixel] = NAN;
      }
    }
  }
  const Gaussian sound = fitMainPeak(sampleOf(shadows.shade.pixels));
  for (const bool isLate : {true, false}) {
    Mask marked(late.width, late.height);
    for (std::size_t i = 0; i < late.size(); ++i) {
      // The shade is a ratio, and so is noisier where less heat arrives.
      const double least =
          std::max(shadeSigmas * sound.sigma / std::clamp(late[i], leastRearHeat, 1.0F), leastShade);
      marked[i] = static_cast<int>((isLate ? 1 : -1) * (shadows.shade[i] - sound.mean) >
                                   (dark[i] != 0 ? 0.5 : least));
    }
    for (const std::vector<int>& part : partsOfMask(marked)) {
      if (std::ssize(part) >= leastShadowPixels) {
        shadows.indications.push_back(shadowAt(part, early, shadows, isLate, spread));
        shadows.indications.back().id = static_cast<int>(shadows.indications.size());
      }
    }
  }
  return shadows;
}

}  // namespace heatwake
