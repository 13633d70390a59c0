#include "heatwake/filters/support/outline.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <itkContourExtractor2DImageFilter.h>
#include <opencv2/imgproc.hpp>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/filters/itk/images.h"
#include "heatwake/filters/support/matrix_view.h"

namespace heatwake {
namespace {

/// The image less the level, framed by one pixel, and positive only in the region. Where the region meets a
/// pixel without a value of its own, that mirrors its neighbour, so the contour passes half-way between.
Image fieldOf(const Image& image, double level, const Mask& region) {
  Image field(image.width + 2, image.height + 2);
  const auto excess = [&](int x, int y) {
    return region.contains(x, y) && region(x, y) != 0 ? image(x, y) - level : 0;
  };
  for (int y = -1; y <= image.height; ++y) {
    for (int x = -1; x <= image.width; ++x) {
      double value = excess(x, y);
      if (value == 0) {
        const bool below = image.contains(x, y) && image(x, y) < level;
        value =
            below
                ? image(x, y) - level
                : -std::max({excess(x - 1, y), excess(x + 1, y), excess(x, y - 1), excess(x, y + 1), 1e-20});
      }
      field(x + 1, y + 1) = value;
    }
  }
  return field;
}

Polygon largestZeroContour(const Image& field) {
  const auto extractor = itk::ContourExtractor2DImageFilter<PlaneImage>::New();
  extractor->SetInput(asItk(field));
  extractor->SetContourValue(0);
  extractor->Update();
  Polygon largest;
  for (unsigned index = 0; index < extractor->GetNumberOfIndexedOutputs(); ++index) {
    Polygon contour;
    for (const auto& vertex : extractor->GetOutput(index)->GetVertexList()->CastToSTLConstContainer()) {
      contour.push_back({vertex[0], vertex[1]});
    }
    if (contour.size() > 3 && areaOf(contour) > areaOf(largest)) {
      contour.pop_back();  // a closed path repeats its first vertex
      largest = std::move(contour);
    }
  }
  return largest;
}

}  // namespace

Mask regionAbove(const Image& image, double level, const Mask& seeds) {
  Raster<int> labels(image.width, image.height);
  std::vector<int> votes(cv::connectedComponents(viewOf(image) > level, viewOf(labels), 4));
  for (std::size_t i = 0; i < labels.size(); ++i) {
    votes[labels[i]] += labels[i] > 0 && seeds[i] != 0 ? 1 : 0;
  }
  const auto chosen = std::ranges::max_element(votes) - votes.begin();
  Mask region(image.width, image.height);
  std::ranges::transform(labels.pixels, region.pixels.begin(),
                         [=](int label) { return label > 0 && label == chosen; });
  return region;
}

Polygon contourAt(const Image& image, double level, const Mask& seeds) {
  return shifted(largestZeroContour(fieldOf(image, level, regionAbove(image, level, seeds))), -1, -1);
}

Polygon outlineOfPixels(std::span<const int> pixels, int width) {
  std::vector<cv::Point> points(pixels.size());
  std::ranges::transform(pixels, points.begin(),
                         [=](int pixel) { return cv::Point(pixel % width, pixel / width); });
  const cv::Rect box = cv::boundingRect(points);
  Image field(box.width + 2, box.height + 2, -1);
  for (const cv::Point point : points) {
    field(point.x - box.x + 1, point.y - box.y + 1) = 1;
  }
  return shifted(largestZeroContour(field), box.x - 1, box.y - 1);
}

Polygon offsetToArea(const Polygon& outline, double area, int width, int height) {
  // Across a few vertices, so that they turn smoothly.
  const Polygon normals = outwardNormals(outline, outline.size() < 12 ? 1 : 2);
  const auto offsetBy = [&](double distance) {
    Polygon moved = outline;
    for (std::size_t i = 0; i < moved.size(); ++i) {
      moved[i] = {outline[i].x + distance * normals[i].x, outline[i].y + distance * normals[i].y};
    }
    return withinFrame(moved, width, height);
  };
  const double perimeter = perimeterOf(outline);
  double distance = 0;
  for (int pass = 0; pass < 12; ++pass) {
    distance += (area - areaOf(offsetBy(distance))) / perimeter;
  }
  return offsetBy(distance);
}

double overlapOf(const Polygon& one, const Polygon& other) {
  if (one.empty() || other.empty()) {
    return 0;
  }
  const OutlineBounds box = boundsOf(one);
  const OutlineBounds otherBox = boundsOf(other);
  const double left = std::floor(std::max(box.left, otherBox.left));
  const double top = std::floor(std::max(box.top, otherBox.top));
  const double width = std::min(box.right, otherBox.right) - left;
  const double height = std::min(box.bottom, otherBox.bottom) - top;
  if (width <= 0 || height <= 0) {
    return 0;
  }
  // The samples are finer than pixels for a small outline.
  constexpr int samples = 128;
  const auto filled = [&](const Polygon& outline) {
    return rasterise(
        {shifted(stretched(shifted(outline, -left, -top), samples / width, samples / height), -0.5, -0.5)},
        samples, samples);
  };
  const Mask first = filled(one);
  const double shared =
      std::inner_product(first.pixels.begin(), first.pixels.end(), filled(other).pixels.begin(), 0.0) *
      width * height / (samples * samples);
  return shared / (areaOf(one) + areaOf(other) - shared);
}

}  // namespace heatwake
