#include "heatwake/filters/characterise/flaw_search.h"

#include <cmath>

#include "heatwake/filters/characterise/thresholds.h"

namespace heatwake {
namespace {

/// Where a flaw meets the edge of the frame, it is taken to go on beyond it.
Polygon continuedBeyondFrame(Polygon outline, const Observation& seen) {
  const double onward = 3 + 0.3 * std::sqrt(areaOf(outline));
  const auto moved = [&](double place, int size) {
    return place < 0.5 ? place - onward : place > size - 1.5 ? place + onward : place;
  };
  for (Point& vertex : outline) {
    vertex = {moved(vertex.x, seen.frameWidth), moved(vertex.y, seen.frameHeight)};
  }
  return outline;
}

/// The best of these values for one unknown.
ModelFit scanned(const ModelFitter& fitter, ModelFit fit, Unknown unknown, double from, double to) {
  Hypothesis trial = fit.hypothesis;
  const double step = trial.priors[unknown].largestStep;
  for (int index = 0; from + index * step <= to; ++index) {
    trial.values[unknown] = from + index * step;
    if (ModelFit other = fitter.evaluate(trial, fit.model); other.cost < fit.cost) {
      fit = std::move(other);
    }
  }
  return fit;
}

/// The same outline and conditions, as another form of flaw.
ModelFit asOtherForm(const ModelFit& fit, const ModelFitter& fitter, const Shot& shot,
                     double costToBeat = INFINITY) {
  const Hypothesis& from = fit.hypothesis;
  Hypothesis other = from;
  other.form = from.form == FlawForm::crack ? FlawForm::cavity : FlawForm::crack;
  const Hypothesis fresh = hypothesisOf(other.form, from.flaw().depth, 1, shot);
  for (const Unknown unknown : {Unknown::contact, Unknown::logRoofLoss}) {
    other.priors[unknown] = fresh.priors[unknown];
    other.values[unknown] = 0;
  }
  const ModelFit start = fitter.evaluate(other, fit.model);
  return fitter.fitRigid(
      other.form == FlawForm::crack ? scanned(fitter, start, Unknown::contact, 0.1, 0.95) : start, 4,
      costToBeat);
}

/// Fits the rival's own outline if it might then win, and makes the better of the two `best`.
Explanation ranked(Explanation found, const ModelFitter& fitter, const Observation& seen) {
  if (!found.rival) {
    return found;
  }
  const double inflation =
      misfitOf(seen, seen.weights, found.best.contrast, found.best.outline()).inflation();
  if (found.rival->cost - found.best.cost < closeRivalCost * inflation * inflation) {
    found.rival = fitter.fitShape(*found.rival, 6);
  }
  if (found.rival->cost < found.best.cost) {
    std::swap(found.best, *found.rival);
    found.best = fitter.fitShape(found.best, 8);
  }
  return found;
}

}  // namespace

std::optional<Explanation> searchFlaw(const Indication& indication, Observation& seen, const Shot& shot,
                                      const Progress& progress) {
  const ModelFitter fitter(seen, shot);
  const bool hot = indication.polarity == Polarity::hot;
  const double shallowest = 0.7 * diffusionDepth(shot.sound.medium, seen.bins.front().time);
  const double deepest = diffusionDepth(shot.sound.medium, 2 * seen.bins.back().time);
  const bool hasDepth = std::isfinite(indication.depth);
  // A flaw is first seen at about half of its diffusion time.
  const double firstSeen = indication.estimates.contains("detection")
                               ? indication.estimates.at("detection").number("first_seen")
                               : noValue;
  const double guess = hasDepth                ? indication.depth
                       : std::isnan(firstSeen) ? std::sqrt(shallowest * deepest)
                                               : diffusionDepth(shot.sound.medium, 2 * firstSeen);
  auto fit = fitter.start(
      continuedBeyondFrame(indication.outline, seen),
      hypothesisOf(hot ? FlawForm::crack : FlawForm::insert, guess, indication.diameter() / 2, shot));
  if (!fit) {
    return std::nullopt;
  }
  if (!shot.pixelSize) {
    fit = scanned(fitter, *fit, Unknown::logLateralDiffusivity, -5, 4);
  }
  if (hot) {
    fit = scanned(fitter, *fit, Unknown::contact, 0.25, 0.95);
  }
  // The one-dimensional depth may have been misled by clutter, which this fit sees through.
  const Prior range = fit->hypothesis.priors[Unknown::logDepth];
  const double reach = (hasDepth ? 2 : 5) * range.largestStep;
  fit = scanned(fitter, *fit, Unknown::logDepth, std::max({range.mean - reach, std::log(shallowest)}),
                std::min({range.mean + reach, range.most, std::log(deepest)}));
  Explanation found{fitter.fitRigid(*fit, 8)};
  if (hot) {
    if (ModelFit cavity = asOtherForm(found.best, fitter, shot, found.best.cost);
        cavity.cost < found.best.cost) {
      found.best = std::move(cavity);
    }
  }
  progress(0.3);
  for (const int mostSteps : {6, 8}) {
    found.best = fitter.fitShape(found.best, mostSteps);
    seen.weights = seen.ofClutter.adaptedTo(
        seen.pyramid, seen.detailsOf(seen.logRatios - seen.logRatiosOf(found.best.contrast)));
    found.best = fitter.evaluate(found.best.hypothesis, found.best.model);
  }
  found.best = fitter.fitRigid(found.best, 4);

  Hypothesis hypothesis = found.best.hypothesis;
  if (Prior& prior = hypothesis.priors[Unknown::logLateralDiffusivity];
      std::abs(hypothesis.values[Unknown::logLateralDiffusivity]) > contradictedSigmas * prior.sigma) {
    prior.sigma = std::max(prior.sigma, 1.0);
    found.best = fitter.fitShape(fitter.evaluate(hypothesis, found.best.model), 8);
  }
  progress(0.8);
  if (hot) {
    found.rival = asOtherForm(found.best, fitter, shot);
  }
  return ranked(std::move(found), fitter, seen);
}

Explanation searchAgain(const ModelFit& earlier, const Observation& seen, const Shot& shot) {
  const ModelFitter fitter(seen, shot);
  Explanation found{fitter.fitShape(earlier, 4)};
  if (earlier.hypothesis.form != FlawForm::insert) {
    found.rival = asOtherForm(found.best, fitter, shot);
  }
  return ranked(std::move(found), fitter, seen);
}

}  // namespace heatwake
