#include "heatwake/filters/characterise/unknowns.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/setup/setup.h"
#include "heatwake/filters/characterise/thresholds.h"

namespace heatwake {
namespace {

void setFillingPriors(Hypothesis& hypothesis, double depth, const LayeredMedium& medium) {
  const double host = depth / resistanceAbove(medium, depth);
  hypothesis.priors[Unknown::logFillingThickness] = {std::log(depth / 2), 1.5, std::log(depth / 200),
                                                     std::log(8 * depth)};
  hypothesis.priors[Unknown::logFillingConductivity] = {std::log(10 * host), 2, std::log(host / 2),
                                                        std::log(1e3 * host)};
  // Solids and liquids all hold between 1 and 4 MJ/(m3 K).
  hypothesis.priors[Unknown::logFillingCapacity] = {
      .mean = std::log(2.8e6), .sigma = 0.3, .largestStep = 0.3};
}

}  // namespace

BuriedFlaw Hypothesis::flaw() const {
  return {form,
          std::exp(values[Unknown::logDepth]),
          resistanceAt(values[Unknown::contact]),
          {std::exp(values[Unknown::logFillingThickness]), std::exp(values[Unknown::logFillingConductivity]),
           std::exp(values[Unknown::logFillingCapacity])}};
}

LayeredMedium Hypothesis::mediumFrom(const LayeredMedium& stated) const {
  LayeredMedium medium = stated;
  for (Slab& slab : medium.slabs) {
    slab.thickness *= std::exp(values[Unknown::logThickness]);
  }
  medium.backLoss *= std::exp(values[Unknown::logRoofLoss]);
  return medium;
}

double Hypothesis::pixelSize() const {
  return nominalPixelSize * std::exp(-values[Unknown::logLateralDiffusivity] / 2);
}

double Hypothesis::resistanceAt(double contact) const {
  return contact > 0 ? resistanceScale * (1 - contact) / contact : std::numeric_limits<double>::infinity();
}

std::vector<Unknown> Hypothesis::freeUnknowns() const {
  std::vector<Unknown> free;
  for (int index = 0; index < unknownCount; ++index) {
    if (priors.at(index).sigma > 0) {
      free.push_back(static_cast<Unknown>(index));
    }
  }
  return free;
}

double Hypothesis::penalty() const {
  double sum = 0;
  for (const Unknown unknown : freeUnknowns()) {
    sum += std::pow((values[unknown] - priors[unknown].mean) / priors[unknown].sigma, 2);
  }
  return sum;
}

Hypothesis hypothesisOf(FlawForm form, double depth, double radius, const Shot& shot) {
  using enum Unknown;
  const LayeredMedium& medium = shot.sound.medium;
  const double thicknessSigma =
      shot.sound.unevenness / 2 > leastThicknessSigma ? std::min(shot.sound.unevenness / 2, 0.05) : 0;
  const double deepest = 0.98 * medium.thickness() * (1 - 3 * thicknessSigma);
  depth = std::min(depth, deepest);
  Hypothesis hypothesis{.form = form,
                        .resistanceScale = resistanceAbove(medium, depth),
                        .nominalPixelSize = shot.pixelSize.value_or(4 * depth / radius)};
  auto& priors = hypothesis.priors;
  priors[logDepth] = {std::log(depth), openSigma, std::log(depth / 10), std::log(deepest), 0.25};
  if (form == FlawForm::crack) {
    priors[contact] = {0.05, openSigma, 0, 0.99, 0.2};
  } else if (form == FlawForm::cavity) {
    const bool matters = medium.backLoss * resistanceAbove(medium, depth) > leastBiot &&
                         !shot.sound.layers.front().measured.reason.empty();
    priors[logRoofLoss] = {.sigma = matters ? 0.7 : 0, .largestStep = 0.7};
  } else {
    setFillingPriors(hypothesis, depth, medium);
  }
  // The lateral conductivity of a laminate depends on its lay-up, and the back wall says nothing of it.
  const bool isotropic = isIsotropic(medium.slabs.front());
  const double spreadingSigma =
      std::hypot(shot.conductivityKnown ? lateralSigma : unknownLateralSigma,
                 isotropic ? shot.sound.layers.front().sigma : 2 * shot.sound.layers.front().priorSigma,
                 2 * shot.pixelSizeSigma);
  priors[logLateralDiffusivity] = {0, shot.pixelSize ? spreadingSigma : 3, -7, 7, shot.pixelSize ? 0.5 : 1};

  priors[logThickness] = {0, thicknessSigma, -3 * thicknessSigma, 3 * thicknessSigma, thicknessSigma};
  priors[delay] = {0, shot.sound.startSigma, -3 * shot.sound.startSigma, shot.sound.startSigma,
                   shot.sound.startSigma};
  priors[logEnlargement] = {0, openSigma, -1, 1, 0.15};
  const double blur = std::max(shot.blur.value_or(usualBlur), 0.2);
  priors[logBlur] = {std::log(blur), shot.blur ? statedBlurSigma : unstatedBlurSigma, std::log(0.15),
                     std::log(10 * blur), 0.4};
  priors[shiftX] = priors[shiftY] = {.sigma = openSigma * radius, .largestStep = 0.3 * radius};
  std::ranges::transform(priors, hypothesis.values.begin(), &Prior::mean);
  return hypothesis;
}

}  // namespace heatwake
