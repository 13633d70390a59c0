#include "heatwake/io/qualify/standard_check.h"

#include <numbers>

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/io/result/defect_fields.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/view_change.h"

namespace heatwake {
namespace {

Indication discOf(const Standard::Flaw& flaw, double pixelSize) {
  constexpr int vertices = 32;
  Indication disc{.depth = flaw.depth};
  for (int vertex = 0; vertex < vertices; ++vertex) {
    const auto offset = std::polar(flaw.diameter / 2, 2 * std::numbers::pi * vertex / vertices);
    disc.outline.push_back(
        {(flaw.at.x + offset.real()) / pixelSize, (flaw.at.y + offset.imag()) / pixelSize});
  }
  return disc;
}

/// How far the place of a flaw that was not called stands out all the same.
double significanceAt(const StoredResult& result, Point place) {
  const Map* scores = result.workspace.find<Map>("significance");
  const Placement* placement = placementOf(result.workspace);
  const auto pixel = placement == nullptr
                         ? place
                         : placement->pixelOf({place.x * *result.pixelSize(), place.y * *result.pixelSize()});
  const bool isInView =
      scores != nullptr && pixel &&
      scores->image.contains(static_cast<int>(std::floor(pixel->x)), static_cast<int>(std::floor(pixel->y)));
  return isInView ? std::fmax(valueNear(scores->image, *pixel), 0) : 0;
}

void judgeKnownFlaw(const Standard& standard, const Standard::Flaw& known, const Indication* call,
                    CheckOutcome& outcome) {
  const StandardCheck& check = outcome.check;
  const auto failIf = [&](bool fails, const std::string& words) {
    if (fails && known.required) {
      outcome.failures.push_back(fmt::format("Flaw {} {}.", known.name, words));
    }
  };
  failIf(call == nullptr, "was not found");
  if (call == nullptr) {
    return;
  }
  const auto offBy = [](const char* what, double error, double tolerance) {
    return fmt::format("reads {:+.0f} % in {}, and {:g} % is allowed", 100 * error, what, 100 * tolerance);
  };
  failIf(
      check.snr.back() < standard.leastSnr,
      fmt::format("has a signal-to-noise ratio of {:.1f}, below {:g}", check.snr.back(), standard.leastSnr));
  failIf(std::abs(check.diameterErrors.back()) > standard.diameterTolerance,
         offBy("diameter", check.diameterErrors.back(), standard.diameterTolerance));
  failIf(std::abs(check.depthErrors.back()) > standard.depthTolerance,
         offBy("depth", check.depthErrors.back(), standard.depthTolerance));
  failIf(std::isfinite(known.depth) && std::isnan(call->depth), "has no depth");
}

double finiteOrZero(double value) { return std::isfinite(value) ? value : 0; }

}  // namespace

CheckOutcome checkAgainst(const Standard& standard, const StoredResult& result) {
  if (outcomeOf(result.workspace) == Outcome::notInspected || !result.pixelSize()) {
    throw InputError(
        "A check needs an inspection with a scale; give the pixel size or landmarks, and inspect the shot.");
  }
  const double pixelSize = *result.pixelSize();
  Indications calls = indicationsOnPart(result.workspace, result.job);
  // It is the system that is checked, so what a person drew does not count.
  std::erase_if(calls, [](const Indication& call) {
    return isFlagged(call, "surface-mark") || hasFlagWith(call, keepsOutline);
  });
  Indications discs(standard.flaws.size());
  std::ranges::transform(standard.flaws, discs.begin(),
                         [&](const Standard::Flaw& flaw) { return discOf(flaw, pixelSize); });
  const ViewChange view = viewChangeOfFlaws(discs, calls, 1);
  const Record& measured = findingsOf(result.workspace, "diffusivity");
  CheckOutcome outcome{{.time = timeNow(),
                        .recording = inputNameOf(result.job),
                        .sha256 = textIn(result.input, "sha256"),
                        .diffusivity = finiteOrZero(measured.number("diffusivity")),
                        .diffusivitySigma = finiteOrZero(measured.number("diffusivity_sigma"))}};
  StandardCheck& check = outcome.check;
  for (std::size_t index = 0; index < discs.size(); ++index) {
    const Standard::Flaw& known = standard.flaws[index];
    const Point place = view(discs[index].centre());
    const auto distanceOf = [&](const Indication& call) {
      return std::hypot(call.centre().x - place.x, call.centre().y - place.y);
    };
    const auto nearest = std::ranges::min_element(calls, {}, distanceOf);
    const bool isFound = view.basis == ViewChange::Basis::flaws && nearest != calls.end() &&
                         distanceOf(*nearest) < discs[index].diameter() / 2 + 2;
    check.diameters.push_back(known.diameter);
    check.found.push_back(isFound ? 1 : 0);
    check.snr.push_back(isFound
                            ? finiteOrZero(std::abs(estimateOf(*nearest, "detection").number("significance")))
                        : view.basis == ViewChange::Basis::flaws ? significanceAt(result, place)
                                                                 : 0);
    check.diameterErrors.push_back(isFound ? nearest->diameter() * pixelSize / known.diameter - 1 : 0);
    check.depthErrors.push_back(isFound ? finiteOrZero(nearest->depth / known.depth - 1) : 0);
    judgeKnownFlaw(standard, known, isFound ? &*nearest : nullptr, outcome);
    if (isFound) {
      calls.erase(nearest);
    }
  }
  outcome.falseCalls = static_cast<int>(calls.size());
  if (view.basis != ViewChange::Basis::flaws) {
    outcome.failures = {"No turn or shift makes two of the standard's flaws fall on those of the shot."};
  } else if (outcome.falseCalls > standard.mostFalseCalls) {
    outcome.failures.push_back(fmt::format("The count of false calls is {}, and the limit {}.",
                                           outcome.falseCalls, standard.mostFalseCalls));
  }
  check.passed = outcome.failures.empty();
  return outcome;
}

std::vector<StandardCheck> recordCheck(const Standard& standard, StandardCheck& check) {
  std::vector<StandardCheck> history = readChecks(standard.file);
  const auto earlier = std::ranges::find(history, check.sha256, &StandardCheck::sha256);
  if (earlier == history.end() || check.sha256.empty()) {
    history.push_back(check);
  } else {
    check.time = earlier->time;
    *earlier = check;
  }
  saveChecks(standard.file, history);
  return history;
}

}  // namespace heatwake
