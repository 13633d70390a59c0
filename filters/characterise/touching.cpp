#include "heatwake/filters/characterise/touching.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/filters/characterise/thresholds.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/outline.h"

namespace heatwake {
namespace {

bool reaches(const Polygon& from, const Polygon& to) {
  const OutlineBounds bounds = boundsOf(to);
  return std::ranges::any_of(from, [&](Point vertex) {
    const double outside = std::max(
        {bounds.left - vertex.x, vertex.x - bounds.right, bounds.top - vertex.y, vertex.y - bounds.bottom});
    return outside < widestGap && signedDistance(to, vertex) < widestGap;
  });
}

}  // namespace

std::vector<std::vector<std::size_t>> touchingGroups(const Indications& indications) {
  std::vector<std::size_t> left;
  for (std::size_t index = indications.size(); index-- > 0;) {
    if (mayJoin(indications[index])) {
      left.push_back(index);
    }
  }
  std::vector<std::vector<std::size_t>> groups;
  while (!left.empty()) {
    std::vector<std::size_t> group = {left.back()};
    left.pop_back();
    for (std::size_t member = 0; member < group.size(); ++member) {
      const Polygon& own = indications[group[member]].outline;
      const auto near = std::ranges::stable_partition(left, [&](std::size_t other) {
        return !reaches(own, indications[other].outline) && !reaches(indications[other].outline, own);
      });
      group.insert(group.end(), near.begin(), near.end());
      left.erase(near.begin(), near.end());
    }
    if (group.size() > 1) {
      groups.push_back(std::move(group));
    }
  }
  return groups;
}

Indication joined(const Indications& indications, const std::vector<std::size_t>& group) {
  Indication whole = indications[std::ranges::min(group, {}, [&](std::size_t index) {
    return std::fmin(indications[index].depth, std::numeric_limits<double>::infinity());
  })];
  std::vector<Polygon> outlines;
  std::vector<int> ids;
  for (const std::size_t index : group) {
    outlines.push_back(indications[index].outline);
    ids.push_back(indications[index].id);
    for (const Flag& flag : indications[index].flags) {
      whole.flag(flag.name, flag.meaning);
    }
  }
  std::ranges::sort(ids);
  whole.id = ids.front();
  whole.outline = outlineRound(std::move(outlines), 2 * widestGap);
  removeFlag(whole, "touches-neighbour");
  addFlag(whole, "joined", fmt::format("They were #{}.", fmt::join(ids, " and #")));
  return whole;
}

Polygon outlineRound(std::vector<Polygon> outlines, double gap) {
  Polygon vertices;
  for (const Polygon& outline : outlines) {
    vertices.insert(vertices.end(), outline.begin(), outline.end());
  }
  const auto [left, right, top, bottom] = boundsOf(vertices);
  constexpr int rim = 8;
  for (Polygon& outline : outlines) {
    outline = shifted(outline, rim - left, rim - top);
  }
  const Mask covered =
      rasterise(outlines, static_cast<int>(right - left) + 2 * rim, static_cast<int>(bottom - top) + 2 * rim);
  const Mask closed = inverted(dilated(inverted(dilated(covered, gap)), gap));
  Image image(closed.width, closed.height);
  std::ranges::copy(closed.pixels, image.pixels.begin());
  return shifted(contourAt(smoothed(image, 1), 0.5, closed), left - rim, top - rim);
}

bool mayJoin(const Indication& indication) {
  return indication.polarity == Polarity::hot && !isFlagged(indication, "surface-mark") &&
         !hasFlagWith(indication, keepsOutline);
}

}  // namespace heatwake
