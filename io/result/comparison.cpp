#include "heatwake/io/result/comparison.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/io/result/dates.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/view_change.h"

namespace heatwake {
namespace {

/// By the share of the smaller one's outline that lies in or beside the other.
bool overlap(const Polygon& one, const Polygon& other) {
  const bool oneIsSmaller = areaOf(one) < areaOf(other);
  const Polygon& small = oneIsSmaller ? one : other;
  const Polygon& large = oneIsSmaller ? other : one;
  const auto near =
      std::ranges::count_if(small, [&](Point vertex) { return signedDistance(large, vertex) < 1.5; });
  return 3 * near > std::ssize(small);
}

bool wasJudged(const StoredResult& result, Point place) {
  if (const Placement* placement = placementOf(result.workspace)) {
    place = placement->pixelOf({place.x * *result.pixelSize(), place.y * *result.pixelSize()})
                .value_or(Point{-1, -1});
  }
  const auto x = static_cast<int>(std::lround(place.x));
  const auto y = static_cast<int>(std::lround(place.y));
  if (const auto* inspected = result.workspace.find<Mask>("inspected")) {
    return inspected->contains(x, y) && (*inspected)(x, y) != 0;
  }
  return x >= 0 && y >= 0 && x < result.input.number("width") && y < result.input.number("height");
}

FlawChange changeOf(const Indication& now, const std::vector<const Indication*>& before, double scale) {
  FlawChange change{
      .fate = FlawFate::appeared, .later = now.id, .place = now.centre(), .diameterNow = now.diameter()};
  if (before.empty()) {
    return change;
  }
  double area = 0;
  double areaSigma = 0;
  for (const Indication* flaw : before) {
    change.earlier.push_back(flaw->id);
    area += flaw->area();
    areaSigma += flaw->area() * flaw->diameterSigma / flaw->diameter();
  }
  change.diameterBefore = 2 * scale * std::sqrt(area / std::numbers::pi);
  change.growthSigma = std::hypot(change.diameterBefore * areaSigma / area, now.diameterSigma);
  const Indication& shallowest =
      *std::ranges::min(before, {}, [](const Indication* flaw) { return std::fmin(flaw->depth, 1e9); });
  change.depthChange = now.depth - shallowest.depth;
  change.depthChangeSigma = std::hypot(now.depthSigma, shallowest.depthSigma);
  change.shallower = -change.depthChange > guardBand * change.depthChangeSigma;
  const double growth = (change.diameterNow - change.diameterBefore) / change.growthSigma;
  change.fate = growth > guardBand || change.shallower ? FlawFate::grew
                : before.size() > 1                    ? FlawFate::merged
                : std::isnan(growth)                   ? FlawFate::undetermined
                : growth < -guardBand                  ? FlawFate::shrank
                                                       : FlawFate::unchanged;
  return change;
}

/// How much farther apart the flaws in common lie now, and how much their growth might feign of that.
std::pair<double, double> spreadOfFlaws(const Indications& before, const Comparison& comparison) {
  Polygon then;
  Polygon now;
  double shift = 0.5;
  for (const FlawChange& change : comparison.changes) {
    if (change.later && change.earlier.size() == 1) {
      then.push_back(
          comparison.view(std::ranges::find(before, change.earlier.front(), &Indication::id)->centre()));
      now.push_back(change.place);
      shift = std::max(shift, std::abs(change.diameterNow - change.diameterBefore) / 2);
    }
  }
  const auto meanDistance = [](const Polygon& places) {
    double sum = 0;
    for (const Point& one : places) {
      for (const Point& other : places) {
        sum += std::hypot(one.x - other.x, one.y - other.y);
      }
    }
    return sum / static_cast<double>(places.size() * (places.size() - 1));
  };
  return {meanDistance(now) / meanDistance(then) - 1, 2 * shift / meanDistance(then)};
}

ViewChange viewChangeOf(const StoredResult& earlier, const StoredResult& later, Polygon landmarks,
                        double scale) {
  for (std::size_t index = 0; index < landmarks.size(); ++index) {
    const StoredResult& owner = index % 2 == 0 ? earlier : later;
    if (const Placement* placement = placementOf(owner.workspace)) {
      const Point place = placement->onPart(landmarks[index]);
      landmarks[index] = {place.x / *owner.pixelSize(), place.y / *owner.pixelSize()};
    }
  }
  if (!landmarks.empty()) {
    return viewChangeThrough(landmarks, scale);
  }
  if (placementOf(earlier.workspace) != nullptr && placementOf(later.workspace) != nullptr) {
    return {scale, 0, ViewChange::Basis::partCoordinates};
  }
  return viewChangeOfFlaws(indicationsOnPart(earlier.workspace, earlier.job),
                           indicationsOnPart(later.workspace, later.job), scale);
}

std::vector<std::string> doubtsOf(const StoredResult& earlier, const StoredResult& later,
                                  const Comparison& comparison) {
  std::vector<std::string> warnings;
  const ReportHeading& before = earlier.job.setup.report;
  const ReportHeading& now = later.job.setup.report;
  if (before.serial != now.serial || before.part != now.part) {
    warnings.emplace_back("The two results name different parts or serial numbers.");
  }
  if (comparison.view.basis == ViewChange::Basis::sameView) {
    warnings.emplace_back(
        "Fewer than two flaws coincide under any turn and shift, so both shots are taken to have the same "
        "view; "
        "if the part or the camera was moved, give landmarks.");
  }
  if (const auto [spread, feigned] =
          spreadOfFlaws(indicationsOnPart(earlier.workspace, earlier.job), comparison);
      std::abs(spread) > feigned) {
    warnings.push_back(
        fmt::format("The distances between the flaws differ by {:+.1f} %, so a pixel size may be wrong, and "
                    "every size with it.",
                    100 * spread));
  }
  if (!later.pixelSize()) {
    warnings.emplace_back("Neither result has a scale, so both shots are taken to have the same.");
  }
  const auto has = [&](FlawFate fate) {
    return std::ranges::count(comparison.changes, fate, &FlawChange::fate) > 0;
  };
  const auto hadGaps = [](const StoredResult& result) {
    const auto* coverage = result.workspace.find<Coverage>("coverage");
    return coverage == nullptr || !coverage->gaps.empty();
  };
  if (has(FlawFate::appeared) && hadGaps(earlier)) {
    warnings.emplace_back(
        "The earlier shot had gaps in its coverage, so a new flaw may have been there unseen.");
  }
  if (has(FlawFate::undetermined)) {
    warnings.emplace_back(
        "A size without an uncertainty, as of a drawn outline, cannot show whether its flaw has grown.");
  }
  if (hadGaps(later)) {
    warnings.emplace_back("The later shot has gaps in its coverage, so it may have missed a flaw.");
  }
  const auto isCut = [](const Indication& flaw) { return isFlagged(flaw, "cut-by-edge"); };
  if (std::ranges::any_of(indicationsOf(earlier.workspace), isCut) ||
      std::ranges::any_of(indicationsOf(later.workspace), isCut)) {
    warnings.emplace_back("A flaw that the edge of a view cuts may seem to change when only the view has.");
  }
  return warnings;
}

}  // namespace

Point ViewChange::operator()(Point earlier) const {
  const std::complex<double> later = factor * std::complex(earlier.x, earlier.y) + offset;
  return {later.real(), later.imag()};
}

Polygon ViewChange::operator()(Polygon earlier) const {
  std::ranges::for_each(earlier, [&](Point& vertex) { vertex = (*this)(vertex); });
  return earlier;
}

std::string_view nameOf(FlawFate fate) {
  constexpr std::array names = {"new",       "grown",   "merged",          "undetermined",
                                "unchanged", "smaller", "not found again", "seen only once"};
  return names.at(static_cast<std::size_t>(fate));
}

std::string_view nameOf(ViewChange::Basis basis) {
  constexpr std::array names = {"landmarks", "flaws", "same view", "part coordinates"};
  return names.at(static_cast<std::size_t>(basis));
}

std::string Comparison::headline() const {
  std::vector<std::string> parts;
  for (const FlawFate fate : {FlawFate::appeared, FlawFate::grew, FlawFate::merged, FlawFate::undetermined,
                              FlawFate::shrank, FlawFate::missing, FlawFate::outOfView}) {
    if (const auto count = std::ranges::count(changes, fate, &FlawChange::fate); count > 0) {
      parts.push_back(fmt::format("{} {}", count, nameOf(fate)));
    }
  }
  return parts.empty() ? "No change beyond the uncertainty" : fmt::to_string(fmt::join(parts, ", "));
}

Comparison compareResults(const StoredResult& earlier, const StoredResult& later, const Polygon& landmarks) {
  for (const StoredResult* result : {&earlier, &later}) {
    if (outcomeOf(result->workspace) == Outcome::notInspected) {
      throw InputError("The result of {} did not look for flaws; compare two results of inspect.",
                       result->job.input.string());
    }
  }
  if (earlier.pixelSize().has_value() != later.pixelSize().has_value()) {
    throw InputError("Only one of the results has a scale; inspect the other again with --pixel-size.");
  }
  if (landmarks.size() % 2 != 0) {
    throw InputError(
        "The landmarks must come in pairs: each in the earlier result, and then in the later one.");
  }
  const double scale = earlier.pixelSize().value_or(1) / later.pixelSize().value_or(1);
  const Indications before = indicationsOnPart(earlier.workspace, earlier.job);
  const Indications now = indicationsOnPart(later.workspace, later.job);
  Comparison comparison{viewChangeOf(earlier, later, landmarks, scale)};
  const ViewChange& view = comparison.view;
  if (const auto first = dayOf(dateOfInspection(earlier)), last = dayOf(dateOfInspection(later));
      first && last && *first < *last) {
    comparison.years = static_cast<double>((*last - *first).count()) / daysInYear;
  }

  // Each earlier flaw belongs to the later one that it overlaps and is most like in size.
  std::vector<std::vector<const Indication*>> covered(now.size());
  for (const Indication& flaw : before) {
    const Polygon outline = view(flaw.outline);
    const auto unlikeness = [&](const Indication& other) {
      const bool near =
          std::hypot(other.centre().x - view(flaw.centre()).x, other.centre().y - view(flaw.centre()).y) <
          perimeterOf(other.outline) + perimeterOf(outline);
      return near && overlap(outline, other.outline) ? std::abs(std::log(other.area() / areaOf(outline)))
                                                     : 1e9;
    };
    if (const auto match = std::ranges::min_element(now, {}, unlikeness);
        match != now.end() && unlikeness(*match) < 1e9) {
      covered[match - now.begin()].push_back(&flaw);
    } else {
      comparison.changes.push_back(
          {.fate = wasJudged(later, view(flaw.centre())) ? FlawFate::missing : FlawFate::outOfView,
           .earlier = {flaw.id},
           .place = view(flaw.centre()),
           .diameterBefore = scale * flaw.diameter()});
    }
  }
  const ViewChange back{1.0 / view.factor, -view.offset / view.factor};
  for (std::size_t index = 0; index < now.size(); ++index) {
    FlawChange& change = comparison.changes.emplace_back(changeOf(now[index], covered[index], scale));
    if (change.fate == FlawFate::appeared && !wasJudged(earlier, back(change.place))) {
      change.fate = FlawFate::outOfView;
    }
  }
  std::ranges::stable_sort(comparison.changes, {}, &FlawChange::fate);
  comparison.warnings = doubtsOf(earlier, later, comparison);
  return comparison;
}

}  // namespace heatwake
