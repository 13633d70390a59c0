#include "heatwake/filters/characterise/flaw_model.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/heat/prism/prism.h"
#include "heatwake/core/support/products.h"

namespace heatwake {
namespace {

constexpr double contourTolerance = 1e-4;

/// The lattice must be finer than the blur.
int pointsPerSample(const SampleGrid& grid, double blur) { return blur < 0.5 * grid.block ? 3 : 2; }

/// The mean of a slab's property down to this depth.
template <class Property>
double meanAbove(const LayeredMedium& medium, double depth, Property property) {
  double sum = 0;
  for (const Slab& slab : partBetween(medium, 0, depth).slabs) {
    sum += slab.thickness * property(slab);
  }
  return sum / depth;
}

/// The first and the last of the steps from 0 to `most` at which none of a triangle's shares is negative.
std::pair<int, int> stepsInside(const Eigen::Array3d& shares, const Eigen::Array3d& slopes, int most) {
  constexpr double slack = 1e-5;  // so that no point falls between two triangles
  double first = 0;
  double last = most;
  for (int corner = 0; corner < 3; ++corner) {
    const double room = shares[corner] + slack;
    if (slopes[corner] > 0) {
      first = std::max(first, -room / slopes[corner]);
    } else if (slopes[corner] < 0) {
      last = std::min(last, -room / slopes[corner]);
    } else if (!(room > 0)) {
      return {1, 0};
    }
  }
  // Neither is negative here, so the casts round down.
  return first <= last ? std::pair(most - static_cast<int>(most - first), static_cast<int>(last))
                       : std::pair(1, 0);
}

}  // namespace

double isotropicStretch(const LayeredMedium& medium, double depth) {
  const auto along = [&](int axis) {
    return meanAbove(medium, depth,
                     [=](const Slab& slab) { return slab.conductivity * slab.anisotropy.at(axis); });
  };
  return std::pow(along(1) / along(0), 0.25);
}

double spreadOf(const Hypothesis& hypothesis, const Shot& shot, double time) {
  const double diffusivity = lateralDiffusivityAbove(shot.sound.medium, hypothesis.flaw().depth);
  return std::sqrt(diffusivity * time) / hypothesis.pixelSize();
}

std::shared_ptr<const FlawModel> FlawModel::of(const Polygon& outline, double stretch,
                                               const Hypothesis& hypothesis, const Observation& seen,
                                               const Shot& shot) {
  const double fastest = greatestLateralDiffusivity(shot.sound.medium);
  const double diffusion = std::sqrt(fastest * seen.bins.back().time) / hypothesis.pixelSize();
  const double size = std::sqrt(areaOf(outline));
  Polygon upright = stretched(outline, 1 / stretch, stretch);
  std::ranges::for_each(upright, [&](Point& vertex) { vertex = shot.warp.upright(vertex); });
  auto mesh = meshRound(stretched(upright, stretch, 1 / stretch),
                        std::clamp(4 * diffusion, size + 10, 100 * (size + 10)));
  if (!mesh) {
    return nullptr;
  }
  return std::make_shared<FlawModel>(
      std::make_shared<FlawPlane>(FlawPlane{outline, stretch, shot.warp, modesOf(*std::move(mesh))}),
      std::exp(hypothesis.values[Unknown::logBlur]), seen, shot);
}

FlawModel::FlawModel(std::shared_ptr<const FlawPlane> plane, double blur, const Observation& seen,
                     const Shot& shot)
    : seen_(seen),
      shot_(shot),
      plane_(std::move(plane)),
      contour_(shot.sound.excitation.kind == ExcitationKind::periodic
                   ? ResponseContour::steady(shot.sound.excitation)
                   : ResponseContour(shot.sound.excitation, seen.binTimes(), contourTolerance)),
      lattice_(latticeFor(seen.grid, pointsPerSample(seen.grid, blur), blur)) {
  const int points = lattice_.columns * lattice_.rows;
  blends_.inputs.resize(3 * static_cast<std::size_t>(points));
  blends_.shares.resize(blends_.inputs.size());
  for (int point = 1; point <= points; ++point) {
    blends_.ends.push_back(3 * point);
  }
  blendFrom(plane_->modes.mesh.inside, 0);
  blendFrom(plane_->modes.mesh.outside, static_cast<int>(plane_->modes.mesh.inside.nodes.size()));
}

void FlawModel::blendFrom(const SideMesh& mesh, int firstNode) {
  Eigen::Matrix2Xd places(2, mesh.nodes.size());  // in lattice steps
  for (Eigen::Index index = 0; const Point node : mesh.nodes) {
    const Point pixel = plane_->warp.inPicture({node.x / stretch(), node.y * stretch()});
    places.col(index++) << pixel.x - lattice_.origin.x, pixel.y - lattice_.origin.y;
  }
  places /= lattice_.pitch;
  for (const auto& nodes : mesh.triangles) {
    const Eigen::Matrix<double, 2, 3> corners = places(Eigen::all, nodes);
    const Eigen::Array2i last(lattice_.columns - 1, lattice_.rows - 1);
    const Eigen::Array2i from = corners.rowwise().minCoeff().array().ceil().max(0).cast<int>();
    const Eigen::Array2i to = corners.rowwise().maxCoeff().array().floor().cast<int>().min(last);
    if ((from > to).any()) {
      continue;
    }
    const Eigen::Vector2d a = corners.col(1) - corners.col(0);
    const Eigen::Vector2d b = corners.col(2) - corners.col(0);
    const double perArea = 1 / (a.x() * b.y() - a.y() * b.x());
    // Along a row, each corner's share changes by this from one point to the next.
    const Eigen::Array3d slopes = Eigen::Array3d(a.y() - b.y(), b.y(), -a.y()) * perArea;
    for (int row = from.y(); row <= to.y(); ++row) {
      const Eigen::Vector2d place = Eigen::Vector2d(from.x(), row) - corners.col(0);
      const double second = (place.x() * b.y() - place.y() * b.x()) * perArea;
      const double third = (a.x() * place.y() - a.y() * place.x()) * perArea;
      const Eigen::Array3d first(1 - second - third, second, third);
      const auto [begin, end] = stepsInside(first, slopes, to.x() - from.x());
      for (int step = begin; step <= end; ++step) {
        const int term = 3 * (row * lattice_.columns + from.x() + step);
        for (int corner = 0; corner < 3; ++corner) {
          blends_.inputs[term + corner] = firstNode + nodes[corner];
          blends_.shares[term + corner] = static_cast<float>(first[corner] + step * slopes[corner]);
        }
      }
    }
  }
}

SurfaceTransforms FlawModel::transformsOf(const Hypothesis& hypothesis) const {
  const LayeredMedium medium = hypothesis.mediumFrom(shot_.sound.medium);
  const double unit = hypothesis.pixelSize() * std::exp(hypothesis.values[Unknown::logEnlargement]);
  const Coupling& coupling = shot_.sound.coupling;
  BuriedFlaw flaw = hypothesis.flaw();
  const double depth = std::exchange(flaw.depth, flaw.depth + coupling.paint.thickness);
  SurfaceTransforms transforms{
      prismContrast(plane_->modes, unit, withPaint(medium, coupling), flaw, contour_.nodes()),
      Eigen::RowVectorXcd(contour_.nodes().size())};
  for (Eigen::Index node = 0; node < transforms.sound.size(); ++node) {
    transforms.contrast.col(node) *= fluxShare(medium, coupling, depth, contour_.nodes()[node]);
    transforms.sound[node] = flashResponse(medium, coupling, contour_.nodes()[node]);
  }
  return transforms;
}

Eigen::MatrixXcd FlawModel::weightsOf(const Hypothesis& hypothesis) const {
  return seen_.periodWeights(contour_, hypothesis.values[Unknown::delay]);
}

PeriodCurves FlawModel::surfaceContrast(const SurfaceTransforms& transforms,
                                        const Eigen::MatrixXcd& weights) const {
  const auto used = weights.leftCols(seen_.periods);
  const Eigen::RowVectorXd rises = transforms.sound.lazyProduct(used).real();
  const Eigen::MatrixXd added =
      productOf(Eigen::MatrixXd(transforms.contrast.real()), Eigen::MatrixXd(used.real())) -
      productOf(Eigen::MatrixXd(transforms.contrast.imag()), Eigen::MatrixXd(used.imag()));
  Eigen::MatrixXf amplitudes = Eigen::MatrixXf::Zero(periodCount, added.rows());
  amplitudes.topRows(seen_.periods) = (added * rises.cwiseInverse().asDiagonal()).transpose().cast<float>();
  PeriodCurves atNodes(periodCount, plane_->modes.atInsideNodes.cols() + plane_->modes.atOutsideNodes.cols());
  atNodes << productOf(amplitudes, plane_->modes.atInsideNodes),
      productOf(amplitudes, plane_->modes.atOutsideNodes);
  PeriodCurves surface(periodCount, std::ssize(blends_.ends));
  blend(blends_, atNodes.data(), surface.data(), periodCount);
  return surface;
}

PeriodCurves FlawModel::sampled(const PeriodCurves& surface, const Hypothesis& hypothesis) const {
  const Point centre = centroidOf(plane_->outline);
  const auto& values = hypothesis.values;
  return throughCamera(surface, lattice_,
                       {.blur = std::exp(values[Unknown::logBlur]),
                        .centre = {centre.x / stretch(), centre.y * stretch()},
                        .enlargement = std::exp(values[Unknown::logEnlargement]),
                        .shift = {values[Unknown::shiftX] / stretch(), values[Unknown::shiftY] * stretch()}},
                       seen_.grid);
}

Polygon FlawModel::outline(const Hypothesis& hypothesis) const {
  Polygon moved = plane_->outline;
  const Point centre = centroidOf(moved);
  for (Point& vertex : moved) {
    vertex = between(centre, vertex, std::exp(hypothesis.values[Unknown::logEnlargement]));
    vertex = {vertex.x + hypothesis.values[Unknown::shiftX], vertex.y + hypothesis.values[Unknown::shiftY]};
  }
  return moved;
}

}  // namespace heatwake
