#include "heatwake/io/merge/overlap_match.h"

#include <array>

#include <opencv2/imgproc.hpp>

#include "heatwake/core/data/statistics.h"

namespace heatwake {
namespace {

/// Of a picture. A smaller overlap matches by chance, and a larger one by the camera's own fixed pattern.
constexpr double leastOverlap = 0.08;
constexpr double mostOverlap = 0.85;
constexpr double leastCorrelation = 0.35;
/// The best shift must score this many times as high as any that lies apart from it.
constexpr double leastLead = 1.3;
/// In pixels: what is wider belongs to the lamps.
constexpr double lampScale = 6;

using Plane = cv::Mat_<float>;

/// The fine pattern of a map, in its own sigmas and with the strongest spots tamed.
Plane patternOf(Image map) {
  const auto level = static_cast<float>(std::fmax(median(sampleOf(map.pixels)), -1e30));
  std::ranges::replace_if(
      map.pixels, [](float value) { return !std::isfinite(value); }, level);
  const Plane values = Plane(map.height, map.width, map.pixels.data()) - level;
  Plane fine;
  Plane wide;
  cv::GaussianBlur(values, fine, {}, 1);
  cv::GaussianBlur(values, wide, {}, lampScale);
  fine -= wide;
  const double sigma = robustSigma({fine.begin(), fine.end()});
  std::for_each(fine.begin(), fine.end(),
                [=](float& value) { value = sigma > 0 ? static_cast<float>(std::asinh(value / sigma)) : 0; });
  return fine;
}

/// The sum of the products for every shift of the second against the first.
Plane slidingSums(const Plane& first, const Plane& second) {
  Plane padded;
  Plane sums;
  cv::copyMakeBorder(first, padded, second.rows - 1, second.rows - 1, second.cols - 1, second.cols - 1,
                     cv::BORDER_CONSTANT);
  cv::matchTemplate(padded, second, sums, cv::TM_CCORR);
  return sums;
}

using Patterns = std::vector<Plane>;

/// Of the second's first pixel in the first, if one shift stands out.
std::optional<Point> shiftBetween(const Patterns& first, const Patterns& second) {
  const Plane one(first.front().size(), 1);
  const Plane other(second.front().size(), 1);
  const Plane shared = slidingSums(one, other);
  Plane correlation(shared.size(), 0);
  for (std::size_t map = 0; map < first.size(); ++map) {
    Plane norm;
    cv::sqrt(cv::max(slidingSums(first[map].mul(first[map]), other)
                         .mul(slidingSums(one, second[map].mul(second[map]))),
                     1),
             norm);
    correlation += slidingSums(first[map], second[map]) / norm / static_cast<double>(first.size());
  }
  const auto area = static_cast<double>(std::min(one.total(), other.total()));
  Plane scores;
  cv::sqrt(cv::max(shared, 0), scores);
  scores = scores.mul(correlation);
  scores.setTo(0, (shared < leastOverlap * area) | (shared > mostOverlap * area));
  double best = 0;
  double next = 0;
  cv::Point peak;
  cv::minMaxLoc(scores, nullptr, &best, nullptr, &peak);
  cv::circle(scores, peak, static_cast<int>(2 * lampScale), 0, cv::FILLED);
  cv::minMaxLoc(scores, nullptr, &next);
  if (!(best > leastLead * next) || correlation(peak) < leastCorrelation) {
    return std::nullopt;
  }
  const auto between = [&](cv::Point step) {
    return vertexOf(
        std::array{-1.0, 0.0, 1.0},
        std::array<double, 3>{correlation(peak - step), correlation(peak), correlation(peak + step)});
  };
  return Point{peak.x + between({1, 0}) - (other.cols - 1), peak.y + between({0, 1}) - (other.rows - 1)};
}

}  // namespace

Polygon offsetsByOverlap(const std::vector<std::filesystem::path>& results, const Registry& registry) {
  std::vector<Patterns> patterns;
  double pixelSize = noValue;
  for (const auto& folder : results) {
    const StoredResult result = readResult(folder, registry);
    const Map* marks = result.workspace.find<Map>("heating");
    const Map* flaws = result.workspace.find<Map>("significance");
    pixelSize = patterns.empty() ? result.pixelSize().value_or(noValue) : pixelSize;
    if (marks == nullptr || flaws == nullptr || marks->image.size() != flaws->image.size() ||
        !(std::abs(result.pixelSize().value_or(noValue) / pixelSize - 1) < 0.002)) {
      throw InputError(
          "{} cannot be placed by its overlap, which needs results of inspect with one pixel size; give "
          "landmarks or --offsets.",
          folder.string());
    }
    patterns.push_back({patternOf(marks->image), patternOf(flaws->image)});
  }
  Polygon offsets(results.size());
  std::vector<std::size_t> placed = {0};
  for (std::size_t index = 1; index < results.size(); ++index) {
    // Views are mostly shot in order, so the last one is tried first.
    const auto neighbour = std::find_if(placed.rbegin(), placed.rend(), [&](std::size_t known) {
      const auto shift = shiftBetween(patterns[known], patterns[index]);
      offsets[index] =
          shift ? Point{offsets[known].x + pixelSize * shift->x, offsets[known].y + pixelSize * shift->y}
                : Point();
      return shift.has_value();
    });
    if (neighbour == placed.rend()) {
      throw InputError(
          "{} shares nothing distinct with the views before it; name the views so that each overlaps an "
          "earlier one, or give --offsets.",
          results[index].string());
    }
    placed.push_back(index);
  }
  return offsets;
}

}  // namespace heatwake
