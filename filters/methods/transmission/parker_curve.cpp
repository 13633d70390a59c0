#include "heatwake/filters/methods/transmission/parker_curve.h"

#include <algorithm>
#include <numeric>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/filters/support/least_squares.h"

namespace heatwake {
namespace {

constexpr std::size_t fewestRearReadings = 12;
constexpr double leastRiseInSigmas = 8;
/// A relative sigma beyond which the fit's own linearisation fails.
constexpr double mostRearSigma = 0.2;
/// As a share of the rise. No slab is a fair account of a curve that it misses by more.
constexpr double mostRearMisfit = 0.05;
/// The relative error that a slab's simplicity costs at the least: the pulse's shape, and uneven heating.
constexpr double rearModelError = 0.005;

/// From second differences, which a smooth curve hardly has.
double jitterOf(const std::vector<double>& values) {
  std::vector<float> bends;
  for (std::size_t i = 2; i < values.size(); ++i) {
    bends.push_back(static_cast<float>(values[i] - 2 * values[i - 1] + values[i - 2]));
  }
  return robustSigma(std::move(bends)) / std::sqrt(6.0);
}

/// Means of consecutive readings: x is the time, and y the value.
struct ThinnedCurve {
  std::vector<Point> points;
  std::vector<double> counts;
};

/// A mean ends where the curve has moved on by a small share of its swing, so that a quick rise stays sharp.
ThinnedCurve thinned(const std::vector<Point>& readings, double least) {
  constexpr std::size_t slowMeans = 100;
  ThinnedCurve curve;
  for (std::size_t first = 0, last = 1; first < readings.size(); first = last++) {
    Point sum = readings[first];
    for (; last < readings.size() && last - first < readings.size() / slowMeans &&
           std::abs(readings[last].y - readings[first].y) < least;
         ++last) {
      sum = {sum.x + readings[last].x, sum.y + readings[last].y};
    }
    const auto count = static_cast<double>(last - first);
    curve.points.push_back({sum.x / count, sum.y / count});
    curve.counts.push_back(count);
  }
  return curve;
}

/// When the curve last lies below the level before its peak.
double timeOfReaching(const std::vector<Point>& points, double level) {
  auto above = std::ranges::max_element(points, {}, &Point::y);
  while (above != points.begin() && (above - 1)->y >= level) {
    --above;
  }
  if (above == points.begin() || above->y < level) {
    return above->x;
  }
  const Point below = *(above - 1);
  return std::lerp(below.x, above->x, (level - below.y) / (above->y - below.y));
}

RearFit refusedCurve(std::string reason) { return {.reason = std::move(reason)}; }

}  // namespace

void dropSpikes(std::vector<double>& values) {
  constexpr std::ptrdiff_t reach = 3;
  const std::vector<float> all(values.begin(), values.end());
  const double least = std::max(8 * jitterOf(values), 0.05 * (quantile(all, 0.95) - quantile(all, 0.02)));
  for (std::ptrdiff_t i = 0; i < std::ssize(all); ++i) {
    const auto first = all.begin() + std::max<std::ptrdiff_t>(i - reach, 0);
    if (std::abs(all[i] - median({first, all.begin() + std::min(i + reach + 1, std::ssize(all))})) > least) {
      values[i] = noValue;
    }
  }
}

RearFit fitRearCurve(const std::vector<double>& times, const std::vector<double>& values,
                     const Excitation& excitation) {
  std::vector<Point> readings;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isfinite(values[i])) {
      readings.push_back({times[i], values[i]});
    }
  }
  if (readings.size() < fewestRearReadings) {
    return refusedCurve("It has too few readings.");
  }
  const auto [lowest, highest] = std::ranges::minmax(readings, {}, &Point::y);
  const double noise = std::max(jitterOf(values), 1e-5 * (highest.y - lowest.y));
  const ThinnedCurve curve = thinned(readings, std::max(0.02 * (highest.y - lowest.y), 5 * noise));
  const std::vector<Point>& points = curve.points;
  const double cold = points.front().y;
  const double swing = std::ranges::max(points, {}, &Point::y).y - cold;
  if (!(swing > leastRiseInSigmas * noise / std::sqrt(curve.counts.front()))) {
    return refusedCurve("It does not rise clearly above its noise.");
  }

  // Parker's curve passes a quarter and three quarters of its rise this share of the diffusion time apart.
  constexpr double quartileSpan = 0.1178;
  const double half = timeOfReaching(points, cold + swing / 2);
  const double pulse = excitation.kind == ExcitationKind::step ? 0 : excitation.duration.value_or(0);
  const double guess =
      (timeOfReaching(points, cold + 0.75 * swing) - timeOfReaching(points, cold + 0.25 * swing)) /
      quartileSpan;
  const auto rising =
      std::ranges::count_if(readings, [&](Point at) { return std::abs(at.x - half) < quartileSpan * guess; });
  if (rising < 4) {
    return refusedCurve(
        "It rises within a few readings, as a heated face does; check excitation.side, or record faster.");
  }

  // The unknowns: the log of the diffusion time, the root of the Biot number, the cold level, the rise, the
  // start.
  const auto fitOf = [&](const Eigen::VectorXd& x) {
    return RearFit{.slab = {guess * std::exp(x[0]), x[1] * x[1]},
                   .start = excitation.start ? *excitation.start
                                             : half - pulse / 2 + parkerHalfRise * guess * (x[4] - 1),
                   .cold = cold + swing * x[2],
                   .rise = swing * std::exp(x[3])};
  };
  const auto residuals = [&](const Eigen::VectorXd& x) {
    const RearFit fit = fitOf(x);
    Eigen::VectorXd own(points.size() + 1);
    for (std::size_t i = 0; i < points.size(); ++i) {
      own[static_cast<Eigen::Index>(i)] =
          (fit.valueAt(excitation, points[i].x) - points[i].y) * std::sqrt(curve.counts[i]) / noise;
    }
    own[own.size() - 1] = x[1];  // losses are modest; this also keeps a fit without any well posed
    return own;
  };
  Eigen::VectorXd first = Eigen::VectorXd::Zero(excitation.start ? 4 : 5);
  first[1] = 0.2;
  const SquaresSolution solution = minimiseSquares(
      {residuals}, first, {.mostSteps = 200, .leastGainShare = 1e-6, .dampByCurvature = true});

  RearFit fit = fitOf(solution.values);
  const double scatter = solution.residuals.norm() / std::sqrt(static_cast<double>(points.size()) - 5);
  const double perMean = static_cast<double>(readings.size()) / static_cast<double>(points.size());
  fit.misfit = std::sqrt(std::max(scatter * scatter - 1, 0.0) / perMean) * noise / swing;
  // What the slab cannot explain is no noise, and so does not average out.
  fit.sigma = std::hypot(solution.sigmaOf(0) * std::max(scatter, 1.0), 3 * fit.misfit, rearModelError);
  fit.startSigma =
      excitation.start ? 0 : parkerHalfRise * guess * solution.sigmaOf(4) * std::max(scatter, 1.0);
  if (!(fit.misfit < mostRearMisfit)) {
    return refusedCurve(
        "It does not warm as the rear face of a slab does; check excitation.side and excitation.kind.");
  }
  if (!(fit.sigma < mostRearSigma)) {
    return refusedCurve(
        "It does not fix the diffusion time; record for longer, heat more strongly, or give "
        "excitation.start.");
  }
  double peak = 0;
  for (const Point point : points) {
    peak = std::max(peak, fit.valueAt(excitation, point.x) - fit.cold);
  }
  const bool hasLevelled =
      excitation.kind != ExcitationKind::step &&
      peak < 1.02 * (fit.valueAt(excitation, std::lerp(fit.start, points.back().x, 0.8)) - fit.cold);
  if (hasLevelled || peak > 1.02 * (fit.valueAt(excitation, points.back().x) - fit.cold)) {
    fit.halfRise = timeOfReaching(points, fit.cold + peak / 2) - fit.start - pulse / 2;
  }
  return fit;
}

}  // namespace heatwake
