#include "heatwake/io/result/limit_reach.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "heatwake/io/result/length_unit.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

/// A flaw of the limit's size must show down to this share of the covered depth. Nearer to the back, only a
/// wide one has any contrast.
constexpr double leastLimitShare = 0.75;

/// Flaws from this size on, and above this depth, can fail a part.
struct FailingFlaw {
  double diameter = INFINITY;
  double depth = INFINITY;
  LengthUnit unit = millimetres;
};

std::vector<FailingFlaw> failingFlawsOf(const Acceptance& limits) {
  const double counted = limits.ignoreBelow ? limits.ignoreBelow->value : 0;
  std::vector<FailingFlaw> flaws;
  const auto add = [&](const AcceptanceLimit& limit, double diameter, double depth = INFINITY) {
    flaws.push_back(
        {std::max(diameter, counted), depth, unitOfLimit(diameter < counted ? *limits.ignoreBelow : limit)});
  };
  for (const auto& limit : {limits.maxDiameter, limits.maxLength}) {
    if (limit) {
      add(*limit, limit->value);
    }
  }
  for (const auto& limit : {limits.maxArea, limits.maxTotalArea}) {
    if (limit) {
      add(*limit, 2 * std::sqrt(limit->value / std::numbers::pi));
    }
  }
  if (limits.window) {
    add(*limits.window,
        2 * limits.window->value * std::sqrt(limits.maxWindowShare->value / std::numbers::pi));
  }
  for (LimitRule rule : limits.rules) {
    rule.limits.ignoreBelow = limits.ignoreBelow;
    std::ranges::copy(failingFlawsOf(rule.limits), std::back_inserter(flaws));
  }
  if (limits.maxCount || limits.minEdgeDistance || limits.minFastenerDistance ||
      (limits.maxTotalArea && limits.ignoreBelow)) {
    add({}, 0);
  }
  if (limits.minDepth) {
    add(*limits.minDepth, 0, limits.minDepth->value);
  }
  return flaws;
}

std::string lengthIn(LengthUnit unit, double length, int digits = 2) {
  return fmt::format("{:g} {}", withDigits(unit.perMetre * length, digits), unit.symbol);
}

/// Zero if it is too small at any depth, and the deepest that was tried if it is large enough at all.
double depthReachedBy(double diameter, const Graph::Curve& smallest, double covered) {
  const auto missed = static_cast<std::size_t>(
      std::ranges::find_if(smallest.y, [=](double own) { return !(own <= diameter); }) - smallest.y.begin());
  if (missed == 0 || missed == smallest.y.size()) {
    return missed == 0 ? 0 : std::min(smallest.x.back(), covered);
  }
  const double share =
      std::log(diameter / smallest.y[missed - 1]) / std::log(smallest.y[missed] / smallest.y[missed - 1]);
  return std::min(std::lerp(smallest.x[missed - 1], smallest.x[missed], std::isfinite(share) ? share : 0),
                  covered);
}

std::string sentenceOnAnySize(const Graph::Curve& smallest, const FailingFlaw& flaw) {
  std::size_t last = 0;
  while (last + 1 < smallest.x.size() && smallest.x[last] < flaw.depth &&
         std::isfinite(smallest.y[last + 1])) {
    ++last;
  }
  return fmt::format(
      "The limits count flaws of any size, and the smallest that would surely have shown is {} across at a "
      "depth "
      "of {}, and {} at {}.",
      lengthIn(flaw.unit, smallest.y.front()), lengthIn(flaw.unit, smallest.x.front()),
      lengthIn(flaw.unit, smallest.y[last]), lengthIn(flaw.unit, smallest.x[last]));
}

LimitReach reachOf(const FailingFlaw& flaw, const Graph::Curve& smallest, double covered) {
  if (flaw.diameter == 0) {
    const bool anyShows = std::isfinite(smallest.y.front());
    return {.isEnough = anyShows,
            .sentence = anyShows ? sentenceOnAnySize(smallest, flaw) : "No flaw would surely have shown."};
  }
  LimitReach reach{flaw.diameter, depthReachedBy(flaw.diameter, smallest, covered)};
  reach.isEnough = reach.depth >= std::min({flaw.depth, leastLimitShare * covered, smallest.x.back()});
  const std::string size = lengthIn(flaw.unit, flaw.diameter, 3);
  if (reach.depth == 0) {
    reach.sentence = fmt::format("A flaw of {} may have been too small to show at any depth.", size);
  } else if (reach.depth < std::min({flaw.depth, covered, smallest.x.back()})) {
    reach.sentence = fmt::format("A flaw of {} would have shown only down to about {}.", size,
                                 lengthIn(flaw.unit, reach.depth));
  }
  if (!reach.isEnough) {
    reach.sentence += " A finer scale, stronger heating or a shot of the other face would show more.";
  }
  return reach;
}

}  // namespace

std::optional<LimitReach> limitReachOf(const Workspace& workspace, const Acceptance& limits) {
  const auto* graph = workspace.find<Graph>("detectability");
  const auto* coverage = workspace.find<Coverage>("coverage");
  if (graph == nullptr || graph->curves.empty() || coverage == nullptr || !(coverage->deepest > 0)) {
    return std::nullopt;
  }
  const Graph::Curve& smallest = graph->curves.back();
  if (smallest.x.empty() || smallest.x.size() != smallest.y.size()) {
    return std::nullopt;
  }
  // What bars an accept comes first, then what must be said, and a stated size before any size.
  const auto rank = [](const LimitReach& own) {
    return std::tuple(own.isEnough, own.sentence.empty(), own.diameter == 0, own.diameter);
  };
  std::optional<LimitReach> worst;
  for (const FailingFlaw& flaw : failingFlawsOf(limits)) {
    if (LimitReach own = reachOf(flaw, smallest, coverage->deepest); !worst || rank(own) < rank(*worst)) {
      worst = std::move(own);
    }
  }
  return worst;
}

const WallEvidence* wallEvidenceOf(const Workspace& workspace) {
  return std::any_cast<WallEvidence>(workspace.find<std::any>("wall"));
}

LengthUnit unitOfLimit(const AcceptanceLimit& limit) {
  const bool imperial = limit.spelling.find("in") != std::string::npos || limit.spelling.ends_with("mil");
  return imperial ? inches : millimetres;
}

}  // namespace heatwake
