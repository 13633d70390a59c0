#include "heatwake/core/learning/crack_estimator.h"

#include <algorithm>

#include "heatwake/core/heat/contrast_course.h"
#include "heatwake/core/setup/entry.h"

namespace heatwake {
namespace {

/// The answers keep to where tanh is nearly straight.
constexpr double answerSpan = 0.6;

bool areAlike(double first, double second) {
  return first == second || std::abs(std::log(first / second)) < 0.02;
}

bool areAlikeSlabs(const Slab& first, const Slab& second) {
  return areAlike(first.thickness, second.thickness) && areAlike(first.conductivity, second.conductivity) &&
         areAlike(first.heatCapacity, second.heatCapacity) &&
         areAlike(first.lateralConductivity(), second.lateralConductivity());
}

/// A network answers anything, even with a size in its range. So the crack that it names is simulated, and
/// must show what was measured, with some gap that was trained on.
bool isLikeItsCrack(const CrackDomain& domain, CrackSize size, const CrackFeatures& features) {
  constexpr double slack = 1.15;
  const CrackFeatures tight = simulatedFeatures(domain, size, domain.gap.least);
  const CrackFeatures open = simulatedFeatures(domain, size, domain.gap.most);
  for (std::size_t i = 0; i < features.size(); ++i) {
    const auto [least, most] = std::minmax(tight[i], open[i]);
    if (!ValueRange{least, most}.widened(slack).holds(features[i])) {
      return false;
    }
  }
  return true;
}

}  // namespace

CrackSize CrackEstimator::sizeOf(const CrackFeatures& features) const {
  const std::vector<double> answers = network(networkInputs(features));
  return {domain.diameter.at(0.5 + answers[0] / answerSpan), domain.depth.at(0.5 + answers[1] / answerSpan)};
}

std::vector<double> networkInputs(const CrackFeatures& features) {
  std::vector<double> inputs(features.size());
  std::ranges::transform(features, inputs.begin(), [](double value) { return std::log(value); });
  return inputs;
}

std::vector<double> networkAnswers(const CrackDomain& domain, CrackSize size) {
  return {answerSpan * (domain.diameter.positionOf(size.diameter) - 0.5),
          answerSpan * (domain.depth.positionOf(size.depth) - 0.5)};
}

CrackFeatures simulatedFeatures(const CrackDomain& domain, CrackSize size, double gap) {
  const RoundFlaw crack{{.depth = size.depth, .resistance = resistanceOfAirGap(gap)}, size.diameter / 2};
  return crackFeaturesOf(solveAxisymmetric(domain.medium, {}, crack, timesCovering(domain.medium, {}, crack)),
                         domain.blur);
}

std::string whyNotForPart(const CrackDomain& domain, const LayeredMedium& medium) {
  if (std::ranges::equal(domain.medium.slabs, medium.slabs, areAlikeSlabs) &&
      areAlike(domain.medium.frontLoss, medium.frontLoss)) {
    return "";
  }
  return fmt::format("The estimator was trained for another part ({}); train one with this shot's setup.",
                     domain.material);
}

std::string whyExtrapolated(const CrackEstimator& estimator, const CrackFeatures& features) {
  // A crack at the end of a range is not turned away for the estimator's own error.
  constexpr double slack = 1.04;
  const CrackDomain& domain = estimator.domain;
  const CrackSize size = estimator.sizeOf(features);
  if (!domain.diameter.widened(slack).holds(size.diameter) ||
      !domain.depth.widened(slack).holds(size.depth) || slack * size.diameter < size.depth ||
      size.depth >= domain.medium.thickness()) {
    return fmt::format(
        "It lies outside what the estimator knows: diameters {}, and no less than the depth, and depths {}.",
        describeRange(domain.diameter.least, domain.diameter.most, Dimension::length),
        describeRange(domain.depth.least, domain.depth.most, Dimension::length));
  }
  return isLikeItsCrack(domain, size, features)
             ? ""
             : "Its contrast is unlike that of any round crack that the estimator was trained on.";
}

}  // namespace heatwake
