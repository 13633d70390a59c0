#include "heatwake/filters/methods/enhancement/log_polynomial.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include <Eigen/QR>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/support/transforms/projection.h"

namespace heatwake {
namespace {

/// Each polynomial's derivative by ln(t), from Bonnet's recursion.
std::vector<double> legendreTerms(const LogPolynomials& fit, int order, double time) {
  const double perLog = 2 / std::log(fit.lastTime / fit.firstTime);
  const double u = perLog * std::log(time / fit.firstTime) - 1;
  std::array<double, 3> before{};
  std::array<double, 3> now{1, 0, 0};
  std::vector<double> terms(fit.coefficients.size());
  for (int n = 0; n < std::ssize(terms); ++n) {
    terms[n] = now.at(order) * std::pow(perLog, order);
    const std::array next{((2 * n + 1) * u * now[0] - n * before[0]) / (n + 1),
                          before[1] + (2 * n + 1) * now[0], before[2] + (2 * n + 1) * now[1]};
    before = std::exchange(now, next);
  }
  return terms;
}

void evaluateRow(const LogPolynomials& fit, const std::vector<double>& terms, int y, std::span<float> row) {
  std::ranges::fill(row, 0);
  for (std::size_t n = 0; n < terms.size(); ++n) {
    const float* coefficient = &fit.coefficients[n](0, y);
    const auto term = static_cast<float>(terms[n]);
    for (std::size_t x = 0; x < row.size(); ++x) {
      row[x] += term * coefficient[x];
    }
  }
}

/// For each coefficient, the weight of each time in its least-squares value.
std::vector<std::vector<double>> weightsOf(const LogPolynomials& fit, const std::vector<double>& times) {
  const auto count = std::ssize(times);
  const auto terms = std::ssize(fit.coefficients);
  Eigen::MatrixXd design(count, terms);
  for (int k = 0; k < count; ++k) {
    design.row(k) = Eigen::RowVectorXd::Map(legendreTerms(fit, 0, times[k]).data(), terms);
  }
  // With design = Q R, the least-squares weights are inverse(R'R) design'.
  const Eigen::HouseholderQR<Eigen::MatrixXd> factors(design);
  const Eigen::MatrixXd upper = factors.matrixQR().topRows(terms);
  std::vector all(terms, std::vector<double>(count));
  for (int k = 0; k < count; ++k) {
    Eigen::VectorXd weights = design.row(k);
    upper.triangularView<Eigen::Upper>().transpose().solveInPlace(weights);
    upper.triangularView<Eigen::Upper>().solveInPlace(weights);
    for (int n = 0; n < terms; ++n) {
      all[n][k] = weights[n];
    }
  }
  return all;
}

}  // namespace

double LogPolynomials::timeAt(double share) const {
  return firstTime * std::pow(lastTime / firstTime, share);
}

Image LogPolynomials::derivativeAt(int order, double time) const {
  Image image(coefficients.front().width, coefficients.front().height);
  const std::vector<double> terms = legendreTerms(*this, order, time);
  parallelFor(image.height,
              [&](int y) { evaluateRow(*this, terms, y, std::span(&image(0, y), image.width)); });
  return image;
}

double LogPolynomials::derivativeAt(int order, double time, int x, int y) const {
  const std::vector<double> terms = legendreTerms(*this, order, time);
  return std::inner_product(terms.begin(), terms.end(), coefficients.begin(), 0.0, std::plus(),
                            [=](double term, const Image& coefficient) { return term * coefficient(x, y); });
}

Image LogPolynomials::peakTimes(int order, const Progress& progress) const {
  constexpr int steps = 96;
  std::vector<std::vector<double>> terms;
  for (int step = 0; step <= steps; ++step) {
    terms.push_back(legendreTerms(*this, order, timeAt(static_cast<double>(step) / steps)));
  }
  Image times(coefficients.front().width, coefficients.front().height, noPixel);
  const auto searchRow = [&](int y) {
    Image values(times.width, steps + 1);
    std::vector<float> highest(times.width, -std::numeric_limits<float>::infinity());
    for (int step = 0; step <= steps; ++step) {
      evaluateRow(*this, terms[step], y, std::span(&values(0, step), times.width));
    }
    for (int step = 1; step < steps; ++step) {
      for (int x = 0; x < times.width; ++x) {
        const std::array<double, 3> near{values(x, step - 1), values(x, step), values(x, step + 1)};
        if (near[1] > near[0] && near[1] >= near[2] && near[1] > highest[x]) {
          highest[x] = values(x, step);
          times(x, y) = timeAt((step + vertexOf(std::array{-1.0, 0.0, 1.0}, near)) / steps);
        }
      }
    }
  };
  parallelFor(times.height, searchRow, progress);
  return times;
}

LogPolynomials fitLogPolynomials(const PixelCurves& curves, const Image& cold, int degree, double leastRise,
                                 const Progress& progress) {
  const int count = curves.count();
  if (count <= degree) {
    throw InputError("{} usable frames do not determine a polynomial of degree {}; lower the degree.", count,
                     degree);
  }
  LogPolynomials fit{curves.times.front(), curves.times.back(), std::vector<Image>(degree + 1)};
  FrameSums sums{curves.frames, weightsOf(fit, curves.times), curves.clipLevel};
  sums.weights.emplace_back(count, 1.0 / count);
  fit.coefficients = projectRise(curves.sequence, sums, cold, leastRise, progress);
  const Image meanLog = std::move(fit.coefficients.back());
  fit.coefficients.pop_back();
  const auto unheated = static_cast<float>(std::log(2 * leastRise));
  parallelFor(degree + 1, [&](int n) {
    std::vector<float>& coefficient = fit.coefficients[n].pixels;
    std::ranges::transform(coefficient, meanLog.pixels, coefficient.begin(),
                           [=](float value, float level) { return level > unheated ? value : noPixel; });
  });
  return fit;
}

LogPolynomials fitLogPolynomials(const Stack& rise, int degree) {
  std::vector<double> times(rise.bins.size());
  std::ranges::transform(rise.bins, times.begin(), &Bin::time);
  LogPolynomials fit{times.front(), times.back(), std::vector(degree + 1, Image(rise.width, rise.height))};
  const auto weights = weightsOf(fit, times);
  parallelFor(rise.height, [&](int y) {
    for (int bin = 0; bin < rise.count(); ++bin) {
      for (int x = 0; x < rise.width; ++x) {
        const float level = rise(x, y, bin) > 0 ? std::log(rise(x, y, bin)) : noPixel;
        for (int n = 0; n <= degree; ++n) {
          fit.coefficients[n](x, y) += static_cast<float>(weights[n][bin]) * level;
        }
      }
    }
  });
  return fit;
}

}  // namespace heatwake
