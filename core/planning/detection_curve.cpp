#include "heatwake/core/planning/detection_curve.h"

#include <algorithm>
#include <numbers>

#include <Eigen/Dense>

#include "heatwake/core/support/bisection.h"

namespace heatwake {
namespace {

using Likelihood = std::function<double(const Eigen::VectorXd&)>;

constexpr double normal90 = 1.28155;
constexpr double normal95 = 1.64485;
constexpr double chiSquared95 = 3.841;

double normalShare(double score) { return std::erfc(-score / std::numbers::sqrt2) / 2; }

double shareUnder(Link link, double score) {
  switch (link) {
    case Link::logit:
      return 1 / (1 + std::exp(-score));
    case Link::probit:
      return normalShare(score);
    case Link::cloglog:
      return -std::expm1(-std::exp(score));
    case Link::loglog:
      break;
  }
  return std::exp(-std::exp(-score));
}

/// One less that, without losing its digits.
double shareOver(Link link, double score) {
  return shareUnder(link == Link::cloglog  ? Link::loglog
                    : link == Link::loglog ? Link::cloglog
                                           : link,
                    -score);
}

double scoreOfShare(Link link, double share) {
  return bracketEdge(-40, 40, 60, [&](double score) { return shareUnder(link, score) > share; }).first;
}

double logOfShare(double share) { return std::log(std::max(share, 1e-300)); }

struct Peak {
  Eigen::VectorXd place;
  double height = 0;
  Eigen::MatrixXd information;
};

/// Newton's method with finite differences. Every likelihood here is concave, in unknowns of order one.
Peak peakOf(const Likelihood& likelihood, const Eigen::VectorXd& start) {
  constexpr double delta = 1e-4;
  const Eigen::Index count = start.size();
  const Eigen::MatrixXd steps = delta * Eigen::MatrixXd::Identity(count, count);
  const auto slopeAt = [&](const Eigen::VectorXd& place) {
    Eigen::VectorXd slope(count);
    for (Eigen::Index axis = 0; axis < count; ++axis) {
      slope[axis] = (likelihood(place + steps.col(axis)) - likelihood(place - steps.col(axis))) / (2 * delta);
    }
    return slope;
  };
  Peak peak{start, likelihood(start), steps};
  for (int pass = 0; pass < 200; ++pass) {
    for (Eigen::Index axis = 0; axis < count; ++axis) {
      peak.information.col(axis) =
          (slopeAt(peak.place - steps.col(axis)) - slopeAt(peak.place + steps.col(axis))) / (2 * delta);
    }
    Eigen::VectorXd step = (peak.information + steps).ldlt().solve(slopeAt(peak.place));
    while (step.norm() > 1e-9 && !(likelihood(peak.place + step) > peak.height)) {
      step /= 2;
    }
    if (!(step.norm() > 1e-9)) {
      break;
    }
    peak.place += step;
    peak.height = likelihood(peak.place);
  }
  return peak;
}

/// Sizes or their logarithms, about their mean and in their standard deviations.
class SizeAxis {
 public:
  SizeAxis(const std::vector<double>& sizes, bool isLog)
      : values(Eigen::ArrayXd::Map(sizes.data(), std::ssize(sizes))), isLog_(isLog) {
    values = isLog ? values.log() : values;
    mean_ = values.mean();
    spread_ = std::sqrt((values - mean_).square().mean());
    values = (values - mean_) / spread_;
  }

  double of(double size) const { return ((isLog_ ? std::log(size) : size) - mean_) / spread_; }
  double sizeAt(double value) const {
    return isLog_ ? std::exp(mean_ + spread_ * value) : mean_ + spread_ * value;
  }

  Eigen::ArrayXd values;

 private:
  bool isLog_;
  double mean_ = 0;
  double spread_ = 0;
};

constexpr const char* noRiseReason =
    "Detection does not clearly rise with the size, so the data support no curve.";

/// Nothing is claimed for a size that is larger than any that was tried, or for none at all.
DetectionCurve withinData(DetectionCurve curve, const std::vector<double>& sizes) {
  for (double* size : {&curve.a50, &curve.a90, &curve.a9095}) {
    if (!(*size <= std::ranges::max(sizes))) {
      *size = noValue;
      curve.reason = "What is missing lies beyond the largest flaw; add larger flaws, or more of them.";
    } else if (*size <= 0) {
      *size = noValue;
      curve.reason =
          "What is missing would be no size at all; add smaller flaws, or take the logarithm of the size.";
    }
  }
  return curve;
}

bool hasSeveralSizes(const std::vector<double>& sizes) {
  return sizes.size() > 3 && std::ranges::min(sizes) < std::ranges::max(sizes);
}

}  // namespace

DetectionCurve curveOfHits(const std::vector<double>& sizes, const std::vector<double>& hits,
                           const CurveOptions& options) {
  double smallestHit = INFINITY;
  double largestMiss = -smallestHit;
  for (std::size_t index = 0; index < sizes.size(); ++index) {
    smallestHit = hits[index] > 0 ? std::min(smallestHit, sizes[index]) : smallestHit;
    largestMiss = hits[index] > 0 ? largestMiss : std::max(largestMiss, sizes[index]);
  }
  if (!hasSeveralSizes(sizes) || !(largestMiss > smallestHit)) {
    return {.reason = std::isinf(smallestHit) ? "No flaw was found; add larger ones."
                      : std::isinf(largestMiss)
                          ? "No flaw was missed; add smaller ones."
                          : "The sizes of the hits and the misses do not overlap, which leaves the curve's "
                            "slope open; add flaws where they meet."};
  }
  const SizeAxis axis(sizes, options.logSize);
  const Link link = options.link;
  const auto likelihoodOf = [&](double level, double slope) {
    double sum = 0;
    for (std::size_t index = 0; index < hits.size(); ++index) {
      const double score = level + slope * axis.values[static_cast<Eigen::Index>(index)];
      sum += logOfShare(hits[index] > 0 ? shareUnder(link, score) : shareOver(link, score));
    }
    return sum;
  };
  const Peak best =
      peakOf([&](const Eigen::VectorXd& own) { return likelihoodOf(own[0], own[1]); }, Eigen::Vector2d(0, 0));
  const auto isRuledOut = [&](const Peak& other) {
    return 2 * (best.height - other.height) > chiSquared95 * options.repeats;
  };
  const double level = best.place[0];
  const double slope = best.place[1];
  if (!(slope > 0) || !isRuledOut(peakOf([&](const Eigen::VectorXd& own) { return likelihoodOf(own[0], 0); },
                                         Eigen::VectorXd::Zero(1)))) {
    return {.reason = noRiseReason};
  }
  const double score90 = scoreOfShare(link, 0.9);
  const auto isBeyondBound = [&](double x90) {
    return isRuledOut(
        peakOf([&](const Eigen::VectorXd& own) { return likelihoodOf(score90 - own[0] * x90, own[0]); },
               Eigen::VectorXd::Zero(1)));
  };
  const double x90 = (score90 - level) / slope;
  const double largest = axis.values.maxCoeff();
  const double bound =
      x90 < largest && isBeyondBound(largest) ? bracketEdge(x90, largest, 30, isBeyondBound).second : noValue;
  return withinData(
      {axis.sizeAt((scoreOfShare(link, 0.5) - level) / slope), axis.sizeAt(x90), axis.sizeAt(bound), "",
       [=](double size) { return shareUnder(link, level + slope * axis.of(size)); }},
      sizes);
}

DetectionCurve curveOfSignals(const std::vector<double>& sizes, const std::vector<double>& signals,
                              const CurveOptions& options) {
  const auto isMeasured = [&](double signal) { return signal > options.floor && signal < options.ceiling; };
  const Eigen::ArrayXd clipped =
      Eigen::ArrayXd::Map(signals.data(), std::ssize(signals)).max(options.floor).min(options.ceiling);
  if (!hasSeveralSizes(sizes) || std::ranges::count_if(signals, isMeasured) < 4 ||
      clipped.minCoeff() == clipped.maxCoeff()) {
    return {.reason =
                "It takes at least four different signals between the floor and the ceiling, of flaws of "
                "several sizes."};
  }
  const SizeAxis axis(sizes, options.logSize);
  const double middle = clipped.mean();
  const double spread = std::sqrt((clipped - middle).square().mean());
  // In Olsen's unknowns: the line's two coefficients over the scatter, and one over the scatter.
  const Likelihood likelihood = [&](const Eigen::VectorXd& own) {
    double sum = 0;
    for (Eigen::Index index = 0; index < clipped.size(); ++index) {
      const double score = own[2] * (clipped[index] - middle) / spread - own[0] - own[1] * axis.values[index];
      sum += isMeasured(clipped[index])
                 ? std::log(own[2]) - score * score / 2
                 : logOfShare(normalShare(clipped[index] <= options.floor ? score : -score));
    }
    return sum;
  };
  const Peak best = peakOf(likelihood, Eigen::Vector3d(0, 0, 1));
  const Eigen::MatrixXd covariance = options.repeats * best.information.inverse();
  const double slope = best.place[1];
  if (!(slope > normal95 * std::sqrt(covariance(1, 1)))) {
    return {.reason = noRiseReason};
  }
  const double threshold = (options.threshold - middle) / spread;
  const double x50 = (best.place[2] * threshold - best.place[0]) / slope;
  const double x90 = x50 + normal90 / slope;
  const Eigen::Vector3d gradient = Eigen::Vector3d(-1, -x90, threshold) / slope;
  return withinData({axis.sizeAt(x50), axis.sizeAt(x90),
                     axis.sizeAt(x90 + normal95 * std::sqrt(gradient.dot(covariance * gradient))), "",
                     [=](double size) { return normalShare(slope * (axis.of(size) - x50)); }},
                    sizes);
}

}  // namespace heatwake
