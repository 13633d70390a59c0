#include "heatwake/core/heat/prism/prism.h"

#include <algorithm>
#include <memory>

#include "heatwake/core/support/products.h"

namespace heatwake {
namespace {

using Complex = std::complex<double>;
using Eigen::MatrixXcd;
using Eigen::MatrixXd;
using Eigen::VectorXcd;
using Eigen::VectorXd;

/// From the bottom of these slabs to the surface.
Passage upwards(const LayeredMedium& above, Complex p, double square) {
  Passage whole{above.frontLoss, 1};
  for (const Slab& slab : above.slabs) {
    const Passage through = passageThrough(slab, whole.admittance, p, square);
    const Passage across = passageThrough(slab.resistanceBelow, through.admittance);
    whole = {across.admittance, whole.transfer * through.transfer * across.transfer};
  }
  return whole;
}

LayeredMedium beneath(const LayeredMedium& medium, double depth) {
  LayeredMedium part = partBetween(medium, depth, medium.thickness());
  part.frontLoss = 0;
  return part;
}

VectorXcd admittancesOf(const LayeredMedium& medium, Complex p, const VectorXd& squares) {
  return squares.unaryExpr([&](double square) { return surfaceAdmittance(medium, p, square); });
}

/// A complex symmetric matrix, of which the lower triangle counts. Its parts lie apart, so that loops
/// vectorise.
struct Symmetric {
  MatrixXd real;
  MatrixXd imaginary;

  explicit Symmetric(Eigen::Index size) : real(MatrixXd::Zero(size, size)), imaginary(real) {}

  /// A' diag(d) A. The caller keeps A', which serves every p.
  Symmetric(const MatrixXd& transposed, const MatrixXd& a, const VectorXcd& d) : Symmetric(a.cols()) {
    const auto fill = [&](MatrixXd& part, const MatrixXd& scaled) {
      constexpr Eigen::Index strip = 8;
      for (Eigen::Index first = 0; first < a.cols(); first += strip) {
        const Eigen::Index rows = a.cols() - first;
        const Eigen::Index columns = std::min(strip, rows);
        multiplyColumns(columnsOf(scaled.bottomRows(rows)), columnsOf(a.middleCols(first, columns)),
                        columnsOf(part.block(first, first, rows, columns)));
      }
    };
    fill(real, transposed * d.real().asDiagonal());
    fill(imaginary, transposed * d.imag().asDiagonal());
  }

  Complex operator()(Eigen::Index row, Eigen::Index column) const {
    return {real(row, column), imaginary(row, column)};
  }

  void addToDiagonal(const VectorXcd& values) {
    real.diagonal() += values.real();
    imaginary.diagonal() += values.imag();
  }

  /// Its real or its imaginary part is definite, as heat conduction makes it, so L D L' needs no pivots.
  VectorXcd solve(const VectorXcd& side) && {
    const Eigen::Index size = side.size();
    eliminateSymmetric(columnsOf(real), columnsOf(imaginary), size);
    VectorXd x = side.real();
    VectorXd y = side.imag();
    VectorXcd inverses(size);
    for (Eigen::Index column = 0; column < size; ++column) {
      inverses[column] = std::conj((*this)(column, column)) / std::norm((*this)(column, column));
      const Complex own = Complex(x[column], y[column]) * inverses[column];
#pragma omp simd
      for (Eigen::Index row = column + 1; row < size; ++row) {
        x[row] -= real(row, column) * own.real() - imaginary(row, column) * own.imag();
        y[row] -= real(row, column) * own.imag() + imaginary(row, column) * own.real();
      }
    }
    VectorXcd solution(size);
    for (Eigen::Index column = size; column-- > 0;) {
      double sumX = 0;
      double sumY = 0;
#pragma omp simd reduction(+ : sumX, sumY)
      for (Eigen::Index row = column + 1; row < size; ++row) {
        sumX += real(row, column) * x[row] - imaginary(row, column) * y[row];
        sumY += real(row, column) * y[row] + imaginary(row, column) * x[row];
      }
      solution[column] = Complex(x[column] - sumX, y[column] - sumY) * inverses[column];
      x[column] = solution[column].real();
      y[column] = solution[column].imag();
    }
    return solution;
  }
};

/// The mass and stiffness of the modes, inside and outside an insert.
struct InsertMatrices {
  MatrixXd outerMass;
  MatrixXd innerMass;
  MatrixXd outerStiffness;
  MatrixXd innerStiffness;

  InsertMatrices(const PlaneModes& modes, double perSquareUnit)
      : outerMass(innerProductsOf(modes.toOutside, modes.toOutside)),
        innerMass(MatrixXd::Identity(outerMass.rows(), outerMass.rows()) - outerMass),
        outerStiffness(perSquareUnit * innerProductsOf(modes.toOutside,
                                                       modes.outsideSpectrum.asDiagonal() * modes.toOutside)),
        innerStiffness(MatrixXd((perSquareUnit * modes.spectrum).asDiagonal()) - outerStiffness) {}
};

/// The plane of the flaw's top, at one p. Each function gives the temperature that the flaw adds there, if
/// the heating drives a unit flux into the first mode.
struct FlawPlane {
  const PlaneModes& modes;
  const MatrixXd& transposed;  // of the modes' `enclosed` for a crack, and else of their `toOutside`
  double perSquareUnit;
  const LayeredMedium& below;
  Complex p;
  VectorXcd up;

  VectorXcd overCrack(double resistance) const {
    const VectorXcd down = admittancesOf(below, p, perSquareUnit * modes.spectrum);
    const VectorXcd share = down.cwiseQuotient(up + down);
    // The jump in temperature that stops the sound flux, but for what the resistance lets through.
    Symmetric system(transposed, modes.enclosed, up.cwiseProduct(share));
    system.real.diagonal().array() += 1 / resistance;
    const VectorXcd jump = std::move(system).solve(share[0] * modes.enclosed.row(0).transpose());
    return share.cwiseProduct(modes.enclosed.lazyProduct(jump));
  }

  VectorXcd overCavity() const {
    const VectorXcd down = admittancesOf(below, p, perSquareUnit * modes.outsideSpectrum);
    Symmetric lower(transposed, modes.toOutside, down.array() - below.backLoss);
    lower.real.diagonal().array() += below.backLoss;
    return over(std::move(lower), down[0]);
  }

  /// The insert's own layer is crossed in linear finite elements, of which the top one is this thick.
  VectorXcd overInsert(const InsertMatrices& matrices, const Slab& filling, double firstElement) const {
    const auto& [outerMass, innerMass, outerStiffness, innerStiffness] = matrices;
    const Eigen::Index size = up.size();
    double bottom = std::min(filling.thickness, below.thickness());
    Symmetric lower(size);
    lower.addToDiagonal(admittancesOf(beneath(below, bottom), p, perSquareUnit * modes.spectrum));
    // The sound part goes through the same elements, so that their error cancels far from the flaw.
    Complex sound = lower(0, 0);
    while (bottom > 0) {
      const double top = bottom > firstElement ? bottom / 2 : 0;
      auto hosts = partBetween(below, top, bottom).slabs;
      std::ranges::reverse(hosts);
      for (const Slab& host : hosts) {
        const double height = host.thickness;
        const MatrixXd across = (host.conductivity * outerMass + filling.conductivity * innerMass) / height;
        const MatrixXd capacity =
            height / 6 * (host.heatCapacity * outerMass + filling.heatCapacity * innerMass);
        const MatrixXd stored = p.real() * capacity + height / 6 *
                                                          (host.lateralConductivity() * outerStiffness +
                                                           filling.lateralConductivity() * innerStiffness);
        // The element's bottom and top; the bottom is eliminated.
        Symmetric element(2 * size);
        element.real.topLeftCorner(size, size) = across + 2 * stored + lower.real;
        element.real.bottomRows(size) << stored - across, across + 2 * stored;
        element.imaginary.topLeftCorner(size, size) = 2 * p.imag() * capacity + lower.imaginary;
        element.imaginary.bottomRows(size) << p.imag() * capacity, 2 * p.imag() * capacity;
        eliminateSymmetric(columnsOf(element.real), columnsOf(element.imaginary), size);
        lower.real.triangularView<Eigen::Lower>() = element.real.bottomRightCorner(size, size);
        lower.imaginary.triangularView<Eigen::Lower>() = element.imaginary.bottomRightCorner(size, size);

        const double soundAcross = host.conductivity / height;
        const Complex soundStored = height / 6 * p * host.heatCapacity;
        const Complex own = soundAcross + 2.0 * soundStored;
        sound = own - (soundStored - soundAcross) * (soundStored - soundAcross) / (own + sound);
      }
      bottom = top;
    }
    return over(std::move(lower), sound);
  }

  VectorXcd over(Symmetric lower, Complex sound) const {
    lower.addToDiagonal(up);
    VectorXcd temperature = std::move(lower).solve(VectorXcd::Unit(up.size(), 0));
    temperature[0] -= 1.0 / (up[0] + sound);
    return temperature;
  }
};

}  // namespace

MatrixXcd prismContrast(const PlaneModes& modes, double unit, const LayeredMedium& medium,
                        const BuriedFlaw& flaw, std::span<const Complex> nodes) {
  const LayeredMedium above = partBetween(medium, 0, flaw.depth);
  const LayeredMedium below = beneath(medium, flaw.depth);
  const Eigen::Index count = modes.spectrum.size();
  const auto ofInsert =
      flaw.form == FlawForm::insert ? std::make_unique<InsertMatrices>(modes, 1 / (unit * unit)) : nullptr;
  const MatrixXd transposed = (flaw.form == FlawForm::crack ? modes.enclosed : modes.toOutside).transpose();
  MatrixXcd contrast(count, std::ssize(nodes));
  for (Eigen::Index node = 0; node < contrast.cols(); ++node) {
    FlawPlane plane{modes, transposed, 1 / (unit * unit), below, nodes[node], VectorXcd(count)};
    VectorXcd toSurface(count);
    for (Eigen::Index mode = 0; mode < count; ++mode) {
      const Passage passage = upwards(above, plane.p, plane.perSquareUnit * modes.spectrum[mode]);
      plane.up[mode] = passage.admittance;
      toSurface[mode] = passage.transfer;
    }
    const VectorXcd added = flaw.form == FlawForm::crack ? plane.overCrack(flaw.resistance)
                            : flaw.form == FlawForm::cavity
                                ? plane.overCavity()
                                : plane.overInsert(*ofInsert, flaw.filling, flaw.depth / 3);
    // By reciprocity, the flux that the heating drives down is what the temperature passes up.
    contrast.col(node) = modes.uniform * toSurface[0] * toSurface.cwiseProduct(added);
  }
  return contrast;
}

}  // namespace heatwake
