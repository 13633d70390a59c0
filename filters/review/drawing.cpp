#include "heatwake/filters/review/drawing.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include <opencv2/imgproc.hpp>

#include "heatwake/core/data/extent.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/review/thresholds.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/outline.h"

namespace heatwake {
namespace {

template <class Test>
std::vector<float> valuesWhere(const Image& image, Test holds) {
  std::vector<float> values;
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      if (holds(x, y)) {
        values.push_back(image(x, y));
      }
    }
  }
  return values;
}

/// A picture turned so that the spot is bright, and the pixels above half of its contrast.
struct BrightSpot {
  Image image;
  Mask region;
};

/// The smallest ring round the place that lies well clear of the spot gives a first background.
std::optional<BrightSpot> spotAt(const Image& image, int column, int row) {
  Mask seed(image.width, image.height);
  seed(column, row) = 1;
  for (int radius = 4; radius < std::max(image.width, image.height); radius += radius / 2) {
    const auto distance = [=](int x, int y) { return std::hypot(x - column, y - row) / radius; };
    const auto ring =
        valuesWhere(image, [&](int x, int y) { return std::abs(distance(x, y) - 1.25) < 0.25; });
    const double background = median(ring);
    const double contrast = image(column, row) - background;
    if (!(std::abs(contrast) > leastSpotContrast * robustSigma(ring))) {
      continue;
    }
    BrightSpot spot{image, {}};
    const float sign = contrast < 0 ? -1 : 1;
    std::ranges::for_each(spot.image.pixels, [=](float& value) { value *= sign; });
    spot.region = regionAbove(spot.image, sign * (background + contrast / 2), seed);
    if (valuesWhere(image, [&](int x, int y) {
          return spot.region(x, y) != 0 && distance(x, y) > 0.7;
        }).empty()) {
      return spot;
    }
  }
  return std::nullopt;
}

/// Sutherland and Hodgman (1974), for one edge.
Polygon leftOf(const Polygon& outline, Point from, Point to) {
  const auto side = [=](Point point) {
    return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
  };
  Polygon part;
  Point last = outline.back();
  for (const Point next : outline) {
    if ((side(last) > 0) != (side(next) > 0)) {
      part.push_back(between(last, next, side(last) / (side(last) - side(next))));
    }
    if (side(next) > 0) {
      part.push_back(next);
    }
    last = next;
  }
  return part;
}

}  // namespace

Polygon grownOutline(const Image& picture, Point place, double share) {
  const auto column = static_cast<int>(std::lround(place.x));
  const auto row = static_cast<int>(std::lround(place.y));
  auto spot = picture.contains(column, row) ? spotAt(smoothed(picture, 1), column, row) : std::nullopt;
  if (!spot) {
    return {};
  }
  // The click may have missed the peak, so peak and background are taken anew from the region.
  const Image& image = spot->image;
  Mask& region = spot->region;
  double peak = 0;
  double background = 0;
  for (int round = 0; round < 3; ++round) {
    const double radius = std::max(std::sqrt(static_cast<double>(countOf(region))) / 2, 3.0);
    const Image away = distanceInside(inverted(region));
    peak = quantile(valuesWhere(image, [&](int x, int y) { return region(x, y) != 0; }), 0.95);
    background = median(
        valuesWhere(image, [&](int x, int y) { return away(x, y) > radius && away(x, y) < 2 * radius; }));
    if (!(peak > background)) {
      return {};
    }
    region = regionAbove(image, (peak + background) / 2, region);
  }
  return withinFrame(contourAt(image, std::lerp(background, peak, share), region), image.width, image.height);
}

std::vector<Polygon> cutAlong(const Polygon& outline, Point from, Point to) {
  std::vector<Polygon> parts = {leftOf(outline, from, to), leftOf(outline, to, from)};
  const bool cuts =
      std::ranges::all_of(parts, [](const Polygon& part) { return part.size() > 2 && areaOf(part) >= 2; });
  return cuts ? parts : std::vector<Polygon>();
}

Polygon envelopeOf(const std::vector<Polygon>& outlines) {
  Polygon points;
  for (const Polygon& outline : outlines) {
    points.insert(points.end(), outline.begin(), outline.end());
  }
  return convexHullOf(points);
}

}  // namespace heatwake
