#include "heatwake/io/merge/whole_flaws.h"

#include <numbers>
#include <numeric>

#include <opencv2/imgproc.hpp>

#include "heatwake/core/data/extent.h"
#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/levels.h"
#include "heatwake/core/geometry/on_part.h"
#include "heatwake/io/result/decisions.h"

namespace heatwake {
namespace {

/// Of the smaller outline. Neighbours that merely touch share less.
constexpr double leastSharedArea = 0.25;
/// A sighting that holds this share of each other one is of the whole flaw.
constexpr double wholeShare = 0.7;
/// In sigmas. Sightings that differ by more disagree.
constexpr double disagreement = 3;

struct Sighting {
  const PartView* view = nullptr;
  Indication flaw;
  Polygon frame;

  bool isCut() const { return isFlagged(flaw, "cut-by-edge"); }
  double pixelSize() const { return *view->result.pixelSize(); }
};

using Sightings = std::vector<Sighting>;

/// The share of the first outline that lies in the second.
double shareWithin(const Polygon& one, const Polygon& other) {
  constexpr int samples = 96;
  const OutlineBounds box = boundsOf(one);
  const OutlineBounds otherBox = boundsOf(other);
  if (box.right < otherBox.left || otherBox.right < box.left || box.bottom < otherBox.top ||
      otherBox.bottom < box.top) {
    return 0;
  }
  const auto filled = [&](const Polygon& outline) {
    return rasterise({stretched(shifted(outline, -box.left, -box.top), (samples - 1) / (box.right - box.left),
                                (samples - 1) / (box.bottom - box.top))},
                     samples, samples)
        .pixels;
  };
  const auto first = filled(one);
  return std::inner_product(first.begin(), first.end(), filled(other).begin(), 0.0) /
         std::accumulate(first.begin(), first.end(), 1e-9);
}

bool areOneFlaw(const Sighting& one, const Sighting& other) {
  const auto apart = std::hypot(one.flaw.outline[0].x - other.flaw.outline[0].x,
                                one.flaw.outline[0].y - other.flaw.outline[0].y);
  if (apart > 2 * (one.flaw.length + other.flaw.length) + 4 * one.pixelSize()) {
    return false;
  }
  // Where views only abut, two pieces meet at the seam without sharing any area.
  const auto isNear = [&](Point vertex) {
    return signedDistance(other.flaw.outline, vertex) < 2 * one.pixelSize();
  };
  return std::max(shareWithin(one.flaw.outline, other.flaw.outline),
                  shareWithin(other.flaw.outline, one.flaw.outline)) > leastSharedArea ||
         (one.isCut() && other.isCut() && std::ranges::any_of(one.flaw.outline, isNear));
}

Sighting turned(Sighting sighting, double arc) {
  sighting.flaw =
      rescaled(sighting.flaw, 1, [=](const Polygon& outline) { return shifted(outline, 0, arc); });
  sighting.frame = shifted(sighting.frame, 0, arc);
  return sighting;
}

/// Takes out of `left` all that belongs with its first.
Sightings nextGroup(Sightings& left, double circumference) {
  Sightings group = {left.front()};
  left.erase(left.begin());
  for (std::size_t known = 0; known < group.size(); ++known) {
    std::erase_if(left, [&](const Sighting& other) {
      const double turns =
          circumference > 0
              ? std::round((group[known].flaw.outline[0].y - other.flaw.outline[0].y) / circumference)
              : 0;
      const bool belongs = other.view != group[known].view &&
                           (turns == 0 ? areOneFlaw(group[known], other)
                                       : areOneFlaw(group[known], turned(other, turns * circumference)));
      if (belongs) {
        group.push_back(turned(other, turns * circumference));
      }
      return belongs;
    });
  }
  return group;
}

/// How far outside the flaw a place lies, by all views that show it. A view counts less towards its edge,
/// where its piece is cut off.
double blendedDistance(const Sightings& pieces, Point place) {
  std::map<const PartView*, std::pair<double, double>> byView;
  double nearest = INFINITY;
  for (const Sighting& piece : pieces) {
    const double distance = signedDistance(piece.flaw.outline, place);
    const auto own = byView
                         .try_emplace(piece.view, distance,
                                      std::max(-signedDistance(piece.frame, place) / piece.pixelSize(), 0.0))
                         .first;
    own->second.first = std::min(own->second.first, distance);
    nearest = std::min(nearest, distance);
  }
  double sum = 0;
  double weights = 0;
  for (const auto& [view, own] : byView) {
    const double weight = std::pow(own.second, 4);
    sum += weight * own.first;
    weights += weight;
  }
  const double pixel = pieces.front().pixelSize();
  // Near a cut, only the edge of the picture is known, so a gap between abutting views is closed.
  return weights > 16 ? sum / weights : nearest - pixel;
}

Polygon stitchedOutline(const Sightings& pieces) {
  constexpr double samples = 200;
  Polygon all;
  for (const Sighting& piece : pieces) {
    all.insert(all.end(), piece.flaw.outline.begin(), piece.flaw.outline.end());
  }
  const OutlineBounds box = boundsOf(all);
  const PartGrid grid =
      PartGrid::round(box, std::max(box.right - box.left, box.bottom - box.top) / samples, false);
  cv::Mat_<std::uint8_t> inside(grid.height, grid.width);
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; ++x) {
      inside(y, x) = blendedDistance(pieces, grid.placeOf({1.0 * x, 1.0 * y})) < 0 ? 1 : 0;
    }
  }
  std::vector<std::vector<cv::Point>> contours;
  cv::findContours(inside, contours, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_NONE);
  std::vector<Polygon> outlines;
  for (const auto& contour : contours) {
    std::ranges::transform(contour, std::back_inserter(outlines.emplace_back()), [&](cv::Point cell) {
      return grid.placeOf({1.0 * cell.x, 1.0 * cell.y});
    });
  }
  std::ranges::sort(outlines, std::greater(), areaOf);
  // If the blend falls apart, no piece may be lost.
  if (outlines.empty() || outlines.front().size() < 12 ||
      (outlines.size() > 1 && areaOf(outlines[1]) > 0.02 * areaOf(outlines[0]))) {
    return convexHullOf(all);
  }
  // The contour runs through the last cells inside, half a cell short of the edge.
  Polygon outline = evenlySpaced(outlines.front(), std::min(128, static_cast<int>(outlines.front().size())));
  const Polygon normals = outwardNormals(outline);
  for (std::size_t index = 0; index < outline.size(); ++index) {
    outline[index] = {outline[index].x + grid.step / 2 * normals[index].x,
                      outline[index].y + grid.step / 2 * normals[index].y};
  }
  return outline;
}

/// A person's word comes first, then what is a flaw, and then the surer size.
auto rankOf(const Sighting& own) {
  return std::tuple(!hasFlagWith(own.flaw, keepsOutline), !isDecided(own.flaw),
                    isFlagged(own.flaw, "surface-mark"), std::isnan(own.flaw.depth),
                    std::fmin(own.flaw.diameterSigma, 1e9));
}

const Sighting* wholeSighting(const Sightings& group) {
  const Sighting* best = nullptr;
  for (const Sighting& own : group) {
    const auto holds = [&](const Sighting& other) {
      return shareWithin(other.flaw.outline, own.flaw.outline) > wholeShare;
    };
    const bool isWhole =
        group.size() == 1 ||
        (!own.isCut() && (hasFlagWith(own.flaw, keepsOutline) || std::ranges::all_of(group, holds)));
    best = isWhole && (best == nullptr || rankOf(own) < rankOf(*best)) ? &own : best;
  }
  return best;
}

/// The surest piece gives the kind and the depth, unless another is clearly shallower.
Indication stitched(const Sightings& pieces) {
  const Sighting* lead = &*std::ranges::min_element(pieces, {}, [](const Sighting& own) {
    return std::pair(isFlagged(own.flaw, "surface-mark"), std::fmin(own.flaw.depthSigma, 1e9));
  });
  std::vector<Level> levels;
  double areas = 0;
  double relativeSigma = 0;
  double seam = 0;
  for (const Sighting& piece : pieces) {
    const bool isShallower = lead->flaw.depth - piece.flaw.depth >
                             disagreement * std::hypot(lead->flaw.depthSigma, piece.flaw.depthSigma);
    lead = isShallower ? &piece : lead;
    std::ranges::copy(levelsOf(piece.flaw), std::back_inserter(levels));
    areas += piece.flaw.area();
    relativeSigma += piece.flaw.area() * piece.flaw.diameterSigma / piece.flaw.diameter();
    seam = std::max(seam, piece.view->placeSigma);
  }
  Indication whole{.polarity = lead->flaw.polarity,
                   .kind = lead->flaw.kind,
                   .outline = stitchedOutline(pieces),
                   .depth = lead->flaw.depth,
                   .depthSigma = lead->flaw.depthSigma,
                   .resistance = lead->flaw.resistance,
                   .flags = lead->flaw.flags,
                   .reasons = lead->flaw.reasons};
  // Two views that are misplaced by d add or take a strip as long as the flaw, which moves its diameter by 2
  // d / pi.
  whole.diameterSigma =
      std::hypot(whole.diameter() * relativeSigma / areas, std::numbers::sqrt2 * seam * 2 / std::numbers::pi);
  setExtent(whole);
  std::ranges::stable_sort(levels, {}, &Level::depth);
  setLevels(whole, levels);
  removeFlag(whole, "accepted-by-person");
  removeFlag(whole, "cut-by-edge");
  addFlag(whole, "stitched");
  return whole;
}

/// Where two views that hold it whole disagree, the sigma must reach the other.
void allowForOthers(Indication& flaw, const Sightings& group) {
  for (const Sighting& other : group) {
    const auto widen = [&](double& sigma, double difference, double otherSigma) {
      if (!other.isCut() && std::abs(difference) > disagreement * std::hypot(sigma, otherSigma)) {
        sigma = std::abs(difference) / 2;
        flaw.estimates.erase("uncertainty");
        addFlag(flaw, "views-disagree");
      }
    };
    widen(flaw.depthSigma, flaw.depth - other.flaw.depth, other.flaw.depthSigma);
    if (!hasFlagWith(flaw, keepsOutline)) {
      widen(flaw.diameterSigma, flaw.diameter() - other.flaw.diameter(), other.flaw.diameterSigma);
    }
  }
}

/// A rejection and a note from any view hold for the whole flaw.
void inheritDecisions(Indication& flaw, const Sightings& group) {
  for (const Sighting& other : group) {
    const bool isRejected = isFlagged(other.flaw, "rejected-by-person");
    for (const Flag& flag : other.flaw.flags) {
      if (flag.name.starts_with("note-") ||
          (isRejected && isFlagged({.flags = {flag}}, "rejected-by-person"))) {
        flaw.flag(flag.name, flag.meaning);
      }
    }
    if (isRejected) {
      removeFlag(flaw, "accepted-by-person");
    }
  }
}

/// The view in which a person dismissed the same call; null if there is none.
const PartView* dismisserOf(const Indication& flaw, const std::vector<PartView>& views) {
  const auto found = std::ranges::find_if(views, [&](const PartView& view) {
    return std::ranges::any_of(view.dismissed, [&](const Polygon& outline) {
      return shareWithin(flaw.outline, outline) > wholeShare;
    });
  });
  return found == views.end() || isDecided(flaw) || hasFlagWith(flaw, keepsOutline) ? nullptr : &*found;
}

}  // namespace

std::vector<WholeFlaw> wholeFlawsOf(const std::vector<PartView>& views, double radius,
                                    std::vector<std::string>& warnings) {
  Sightings left;
  for (const PartView& view : views) {
    std::ranges::transform(view.flaws, std::back_inserter(left), [&](const Indication& flaw) {
      return Sighting{&view, flaw, view.frame};
    });
  }
  std::vector<WholeFlaw> flaws;
  while (!left.empty()) {
    const Sightings group = nextGroup(left, 2 * std::numbers::pi * std::abs(radius));
    const Sighting* seenWhole = wholeSighting(group);
    WholeFlaw whole{seenWhole == nullptr ? stitched(group) : seenWhole->flaw, {}, seenWhole == nullptr};
    if (seenWhole != nullptr) {
      allowForOthers(whole.flaw, group);
    }
    inheritDecisions(whole.flaw, group);
    for (const Sighting& own : group) {
      whole.sightings.emplace_back(own.view->number, own.flaw.id);
      if (whole.isStitched && isFlagged(own.flaw, "accepted-by-person")) {
        warnings.push_back(fmt::format(
            "A person accepted indication {} of {}, which is only a piece of a flaw; decide on the whole.",
            own.flaw.id, own.view->name()));
      }
    }
    std::ranges::sort(whole.sightings);
    if (const PartView* dismisser = dismisserOf(whole.flaw, views)) {
      warnings.push_back(
          fmt::format("Indication {} of {} is left out, since a person dismissed the same call in {}.",
                      group.front().flaw.id, group.front().view->name(), dismisser->name()));
    } else {
      flaws.push_back(std::move(whole));
    }
  }
  return flaws;
}

}  // namespace heatwake
