#include "heatwake/core/heat/solver/sheet_modes.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <Eigen/Eigenvalues>

namespace heatwake {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Together these hold the reduction's error near 1e-7 of the rise.
constexpr double shiftRatio = 30;
constexpr int vectorsPerShift = 11;

/// Conductance + shift * capacity, as the band of L D L'.
class ShiftedBand {
 public:
  ShiftedBand(const SheetNetwork& network, double shift)
      : width_(network.layers),
        cells_(std::ssize(network.capacity)),
        band_(MatrixXd::Zero(width_ + 1, cells_ + width_)) {
    for (Index cell = 0; cell < cells_; ++cell) {
      band_(0, cell) +=
          shift * network.capacity[cell] + network.loss[cell] + network.down[cell] + network.across[cell];
      band_(0, cell + 1) += network.down[cell];
      band_(0, cell + width_) += network.across[cell];
      band_(1, cell) -= network.down[cell];
      band_(width_, cell) -= network.across[cell];
    }
    for (Index cell = 0; cell < cells_; ++cell) {
      const double inverse = 1 / band_(0, cell);
      for (Index next = 1; next <= width_; ++next) {
        const Index length = width_ + 1 - next;
        band_.col(cell + next).head(length) -= band_(next, cell) * inverse * band_.col(cell).tail(length);
      }
      band_.col(cell) *= inverse;
      band_(0, cell) = inverse;
    }
  }

  VectorXd solve(const VectorXd& heat) const {
    VectorXd rise = VectorXd::Zero(cells_ + width_);
    rise.head(cells_) = heat;
    for (Index cell = 0; cell < cells_; ++cell) {
      rise.segment(cell + 1, width_) -= rise[cell] * band_.col(cell).tail(width_);
    }
    for (Index cell = cells_; cell-- > 0;) {
      rise[cell] =
          rise[cell] * band_(0, cell) - band_.col(cell).tail(width_).dot(rise.segment(cell + 1, width_));
    }
    return rise.head(cells_);
  }

 private:
  Index width_;
  Index cells_;
  MatrixXd band_;
};

/// Temperature fields that span the response, orthonormal under the capacities.
MatrixXd responseBasis(const SheetNetwork& network, double quickest, double slowest) {
  const Eigen::Map<const VectorXd> capacity(network.capacity.data(), std::ssize(network.capacity));
  const double span = std::max(slowest / quickest, shiftRatio);
  const int shifts = static_cast<int>(std::ceil(std::log(span) / std::log(shiftRatio)));
  MatrixXd basis(capacity.size(), 1 + shifts * vectorsPerShift);
  Index count = 0;
  const auto add = [&](VectorXd field) {
    const double before = field.dot(capacity.cwiseProduct(field));
    for (int pass = 0; pass < 2; ++pass) {
      const VectorXd heat = capacity.cwiseProduct(field);
      const VectorXd shares = basis.leftCols(count).transpose() * heat;
      field.noalias() -= basis.leftCols(count) * shares;
    }
    if (const double left = field.dot(capacity.cwiseProduct(field)); left > 1e-20 * before) {
      basis.col(count++) = field / std::sqrt(left);
    }
  };

  VectorXd flashed = VectorXd::Zero(capacity.size());
  for (Index column = 0; column < std::ssize(network.heated); ++column) {
    flashed[column * network.layers] = network.heated[column] / capacity[column * network.layers];
  }
  add(flashed);
  for (int shift = 0; shift < shifts; ++shift) {
    const ShiftedBand band(network, std::pow(span, -(shift + 0.5) / shifts) / quickest);
    for (int vector = 0; vector < vectorsPerShift; ++vector) {
      add(band.solve(capacity.cwiseProduct(basis.col(count - 1))));
    }
  }
  return basis.leftCols(count);
}

VectorXd outflowOf(const SheetNetwork& network, const VectorXd& field) {
  VectorXd outflow = VectorXd::Zero(field.size());
  const auto link = [&](Index from, Index to, double conductance) {
    if (conductance > 0) {
      const double flow = conductance * (field[from] - field[to]);
      outflow[from] += flow;
      outflow[to] -= flow;
    }
  };
  for (Index cell = 0; cell < field.size(); ++cell) {
    outflow[cell] += network.loss[cell] * field[cell];
    link(cell, cell + 1, network.down[cell]);
    link(cell, cell + network.layers, network.across[cell]);
  }
  return outflow;
}

/// The excitation convolved with exp(-rate * time).
double modeRise(double rate, const Excitation& excitation, double time) {
  const auto stepped = [rate](double span) { return rate > 0 ? -std::expm1(-rate * span) / rate : span; };
  const double duration = excitation.duration.value_or(0);
  const auto pulsed = [&] {
    return stepped(std::min(time, duration)) * std::exp(-rate * std::max(time - duration, 0.0));
  };
  switch (excitation.kind) {
    case ExcitationKind::flash:
      return duration > 0 ? pulsed() / duration : std::exp(-rate * time);
    case ExcitationKind::longPulse:
      return pulsed();
    case ExcitationKind::step:
      return stepped(time);
    case ExcitationKind::periodic:
      break;
  }
  const double omega = 2 * std::numbers::pi * excitation.frequency.value();
  const double wave =
      rate * (std::cos(omega * time) - std::exp(-rate * time)) + omega * std::sin(omega * time);
  return stepped(time) - wave / (rate * rate + omega * omega);
}

}  // namespace

std::vector<std::vector<double>> topRise(const SheetNetwork& network, const Excitation& excitation,
                                         std::span<const double> times, double quickest) {
  const Index columns = std::ssize(network.heated);
  const MatrixXd basis = responseBasis(network, quickest, times.back());
  MatrixXd conductance(basis.cols(), basis.cols());
  for (Index field = 0; field < basis.cols(); ++field) {
    conductance.col(field).noalias() = basis.transpose() * outflowOf(network, basis.col(field));
  }
  const Eigen::SelfAdjointEigenSolver<MatrixXd> modes(conductance);
  MatrixXd top(columns, basis.cols());
  for (Index column = 0; column < columns; ++column) {
    top.row(column) = basis.row(column * network.layers).lazyProduct(modes.eigenvectors());
  }
  const VectorXd heated = Eigen::Map<const VectorXd>(network.heated.data(), columns);
  const VectorXd driven = top.transpose() * heated;

  std::vector<std::vector<double>> rise;
  for (const double time : times) {
    VectorXd sum = VectorXd::Zero(columns);
    for (Index mode = 0; mode < driven.size() && time > 0; ++mode) {
      sum +=
          driven[mode] * modeRise(std::max(modes.eigenvalues()[mode], 0.0), excitation, time) * top.col(mode);
    }
    rise.emplace_back(sum.begin(), sum.end());
  }
  return rise;
}

}  // namespace heatwake
