#include "heatwake/io/result/flaw_spacing.h"

#include <numeric>

#include <opencv2/imgproc.hpp>

#include "heatwake/core/data/extent.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"

namespace heatwake {

double distanceToNearest(const Polygon& outline, const Polygon& places) {
  const OutlineBounds box = boundsOf(outline);
  double nearest = INFINITY;
  for (const Point place : places) {
    if (std::max({box.left - place.x, place.x - box.right, box.top - place.y, place.y - box.bottom}) <
        nearest) {
      nearest = std::min(nearest, std::max(signedDistance(outline, place), 0.0));
    }
  }
  return nearest;
}

double gapBetween(const Polygon& one, const Polygon& other) {
  return std::min(distanceToNearest(one, other), distanceToNearest(other, one));
}

std::vector<std::vector<std::size_t>> groupsWithin(const Indications& flaws, double separation,
                                                   double sigmas) {
  const auto areClose = [&](const Indication& one, const Indication& other) {
    // Each edge is half as uncertain as its flaw's diameter.
    const double reach =
        separation + sigmas * std::fmax(std::hypot(one.diameterSigma, other.diameterSigma) / 2, 0);
    const double apart =
        std::hypot(one.outline[0].x - other.outline[0].x, one.outline[0].y - other.outline[0].y);
    return !(apart > reach + 2 * (one.length + other.length)) &&
           gapBetween(one.outline, other.outline) < reach;
  };
  std::vector<std::size_t> left(flaws.size());
  std::iota(left.begin(), left.end(), 0);
  std::vector<std::vector<std::size_t>> groups;
  while (!left.empty()) {
    std::vector<std::size_t>& group = groups.emplace_back(1, left.front());
    left.erase(left.begin());
    for (std::size_t known = 0; known < group.size(); ++known) {
      const auto near = std::ranges::stable_partition(
          left, [&](std::size_t index) { return !areClose(flaws[group[known]], flaws[index]); });
      group.insert(group.end(), near.begin(), near.end());
      left.erase(near.begin(), near.end());
    }
    std::ranges::sort(group);
  }
  return groups;
}

Indication asOneFlaw(const Indications& members) {
  Indication whole =
      std::ranges::min(members, {}, [](const Indication& own) { return std::fmax(own.depth, -1); });
  for (const Indication& own : members) {
    whole.outline.insert(whole.outline.end(), own.outline.begin(), own.outline.end());
    whole.diameterSigma =
        std::isnan(own.diameterSigma) ? noValue : std::max(whole.diameterSigma, own.diameterSigma);
    whole.kind = own.kind == whole.kind ? own.kind : FlawKind::unknown;
    std::ranges::for_each(own.flags, [&](const Flag& flag) { whole.flag(flag.name, flag.meaning); });
  }
  whole.outline = convexHullOf(whole.outline);
  setExtent(whole);
  return whole;
}

Borders bordersOf(const Workspace& workspace, const Job& job) {
  const Map* frame = workspace.find<Map>("depth");
  if (frame == nullptr) {
    return {};
  }
  const Placement* placement = placementOf(workspace);
  const Mask* bench = workspace.find<Mask>("background");
  const Mask* mosaic = isMerged(workspace) ? workspace.find<Mask>("inspected") : nullptr;
  const auto isIn = [](const Mask* mask, int x, int y) {
    return mask != nullptr && mask->contains(x, y) && (*mask)(x, y) != 0;
  };
  const auto isSeen = [&](int x, int y) {
    return frame->image.contains(x, y) && (placement == nullptr || placement->isPlaced(x, y)) &&
           (mosaic == nullptr || isIn(mosaic, x, y));
  };
  const double perMetre = 1 / pixelSizeOf(workspace, job).value_or(noValue);
  Borders borders;
  const auto lookAcross = [&](int x, int y, int dx, int dy) {
    if (const bool isEdge = isIn(bench, x + dx, y + dy); isEdge || !isSeen(x + dx, y + dy)) {
      const Point pixel{x + dx / 2.0, y + dy / 2.0};
      const Point place = placement == nullptr ? pixel : placement->onPart(pixel);
      (isEdge ? borders.partEdge : borders.viewEdge)
          .push_back(placement == nullptr ? place : Point{perMetre * place.x, perMetre * place.y});
    }
  };
  for (int y = 0; y < frame->image.height; ++y) {
    for (int x = 0; x < frame->image.width; ++x) {
      if (isSeen(x, y) && !isIn(bench, x, y)) {
        lookAcross(x, y, 1, 0);
        lookAcross(x, y, -1, 0);
        lookAcross(x, y, 0, 1);
        lookAcross(x, y, 0, -1);
      }
    }
  }
  return borders;
}

double greatestShareInWindow(const std::vector<Polygon>& outlines, double side) {
  constexpr int cellsPerSide = 101;
  double greatest = 0;
  // The best window holds part of some flaw, so only the neighbourhood of each is searched.
  for (const Polygon& centre : outlines) {
    const OutlineBounds box = boundsOf(centre);
    const double cell =
        std::max(side / cellsPerSide, std::max(box.right - box.left, box.bottom - box.top) / 1000);
    std::vector<Polygon> near;
    for (const Polygon& outline : outlines) {
      const OutlineBounds own = boundsOf(outline);
      if (std::max({box.left - own.right, own.left - box.right, box.top - own.bottom, own.top - box.bottom}) <
          side) {
        near.push_back(stretched(shifted(outline, side - box.left, side - box.top), 1 / cell, 1 / cell));
      }
    }
    const Mask filled = rasterise(near, static_cast<int>((box.right - box.left + 2 * side) / cell) + 1,
                                  static_cast<int>((box.bottom - box.top + 2 * side) / cell) + 1);
    const int cells = std::max(1, static_cast<int>(std::lround(side / cell)));
    cv::Mat shares;
    cv::boxFilter(cv::Mat(filled.pixels).reshape(1, filled.height), shares, CV_32F, {cells, cells}, {-1, -1},
                  true, cv::BORDER_CONSTANT);
    double share = 0;
    cv::minMaxLoc(shares, nullptr, &share);
    greatest = std::max(greatest, share);
  }
  return greatest;
}

}  // namespace heatwake
