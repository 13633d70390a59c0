#include "heatwake/core/heat/prism/plane_modes.h"

#include <cmath>
#include <numbers>

#include <Eigen/Eigenvalues>
#include <Eigen/SparseCholesky>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/core/support/products.h"

namespace heatwake {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Sparse = Eigen::SparseMatrix<double>;

/// Between one decay length of the basis and the next. At 3.5, depths under a long pulse come out 2 % short.
constexpr double lengthRatio = 2.2;

/// Columns that combine the functions with this Gram matrix into orthonormal ones, without the redundant.
MatrixXd orthonormalising(const MatrixXd& gram, double tolerance) {
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(gram);
  const Index kept = (solver.eigenvalues().array() > tolerance).count();
  return solver.eigenvectors().rightCols(kept) *
         solver.eigenvalues().tail(kept).cwiseSqrt().cwiseInverse().asDiagonal();
}

/// How the temperature may vary along the outline: not at all, and as the share of the surroundings that is
/// flaw does, at several scales. On a circle only the first is left.
MatrixXd edgePatterns(const Polygon& outline) {
  const auto count = std::ssize(outline);
  const Polygon normals = outwardNormals(outline);
  const double radius = radiusOf(outline);
  const Eigen::Array3d scales = radius * Eigen::Array3d(0.12, 0.35, 1);
  MatrixXd shares = MatrixXd::Zero(count, scales.size());
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j < count; ++j) {
      // The integral of a Gaussian over the flaw, by the divergence theorem.
      const Point away{outline[j].x - outline[i].x, outline[j].y - outline[i].y};
      const double square = away.x * away.x + away.y * away.y + 1e-300;
      shares.row(i).array() += (away.x * normals[j].x + away.y * normals[j].y) / square *
                               (1 - (-square / (2 * scales.square())).exp()).transpose();
    }
  }
  shares *= perimeterOf(outline) / (2 * std::numbers::pi * static_cast<double>(count));
  shares.rowwise() -= shares.colwise().mean();
  constexpr double negligibleShare = 0.002;
  const MatrixXd varying =
      shares * orthonormalising(shares.transpose() * shares / count, negligibleShare * negligibleShare);
  MatrixXd patterns(count, 1 + varying.cols());
  patterns << VectorXd::Ones(count), varying;
  return patterns;
}

/// The mass and stiffness matrices of linear finite elements.
std::pair<Sparse, Sparse> elementMatrices(const SideMesh& mesh) {
  std::vector<Eigen::Triplet<double>> mass;
  std::vector<Eigen::Triplet<double>> stiffness;
  mass.reserve(9 * mesh.triangles.size());
  stiffness.reserve(mass.capacity());
  for (const auto& corners : mesh.triangles) {
    Eigen::Matrix<double, 2, 3> opposite;
    for (int i = 0; i < 3; ++i) {
      const Point from = mesh.nodes[corners.at((i + 1) % 3)];
      const Point to = mesh.nodes[corners.at((i + 2) % 3)];
      opposite.col(i) << to.x - from.x, to.y - from.y;
    }
    const double area = std::abs(opposite(0, 0) * opposite(1, 1) - opposite(1, 0) * opposite(0, 1)) / 2;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        mass.emplace_back(corners.at(i), corners.at(j), area / (i == j ? 6 : 12));
        stiffness.emplace_back(corners.at(i), corners.at(j),
                               opposite.col(i).dot(opposite.col(j)) / (4 * area));
      }
    }
  }
  const auto size = std::ssize(mesh.nodes);
  std::pair<Sparse, Sparse> matrices{Sparse(size, size), Sparse(size, size)};
  matrices.first.setFromTriplets(mass.begin(), mass.end());
  matrices.second.setFromTriplets(stiffness.begin(), stiffness.end());
  return matrices;
}

/// F' A F. With a function to each row, the sparse product runs in vectors.
MatrixXd projected(const Sparse& matrix, const MatrixXd& functions) {
  const MatrixXd rows = functions.transpose();
  return productOf(MatrixXd(rows * matrix), functions);
}

/// Functions on one side of the outline: first one for each edge pattern, then orthonormal ones that vanish
/// there.
struct SideBasis {
  MatrixXd functions;
  MatrixXd mass;
  MatrixXd stiffness;
};

/// Spans the fields that decay from each edge pattern over lengths from the finest to endless. In the Laplace
/// domain every temperature on this side is a sum of such fields.
SideBasis basisOn(const SideMesh& mesh, const MatrixXd& patterns, double finest, double longest) {
  const auto [mass, stiffness] = elementMatrices(mesh);
  const Index edge = patterns.rows();
  const Index free = mass.rows() - edge;
  const Sparse freeMass = mass.bottomRightCorner(free, free);
  const Sparse freeStiffness = stiffness.bottomRightCorner(free, free);
  const MatrixXd massLoad = mass.bottomLeftCorner(free, edge) * patterns;
  const MatrixXd stiffnessLoad = stiffness.bottomLeftCorner(free, edge) * patterns;

  const double shortest = 2 * finest;
  const int lengths = 2 + static_cast<int>(std::log(longest / shortest) / std::log(lengthRatio));
  // The nodes are ordered once, and both matrices have the same pattern, so only values change with the
  // length.
  Eigen::PermutationMatrix<Eigen::Dynamic> order;
  Eigen::AMDOrdering<int>()(freeMass.selfadjointView<Eigen::Lower>(), order);
  const Eigen::PermutationMatrix<Eigen::Dynamic> toOrder = order.inverse();
  const auto ordered = [&](const Sparse& matrix) {
    Sparse upper(free, free);
    upper.selfadjointView<Eigen::Upper>() = matrix.selfadjointView<Eigen::Lower>().twistedBy(toOrder);
    return upper;
  };
  const Sparse orderedMass = ordered(freeMass);
  const Sparse orderedStiffness = ordered(freeStiffness);
  Sparse system = ordered(freeMass);  // a copy would sort its entries
  Eigen::SimplicialLDLT<Sparse, Eigen::Upper, Eigen::NaturalOrdering<int>> solver;
  solver.analyzePattern(system);
  MatrixXd fields(free, (lengths + 1) * patterns.cols());
  Index used = 0;
  for (int index = 0; index <= lengths; ++index) {
    const double length = shortest * std::pow(longest / shortest, index / (lengths - 1.0));
    const double square = index < lengths ? 1 / (length * length) : 0;
    // The varying patterns are a correction, for which every other length will do.
    const Index taken = (lengths - index) % 2 == 1 ? patterns.cols() : 1;
    system.coeffs() = orderedStiffness.coeffs() + square * orderedMass.coeffs();
    solver.factorize(system);
    fields.middleCols(used, taken) =
        order *
        MatrixXd(solver.solve(toOrder * MatrixXd(-(stiffnessLoad + square * massLoad).leftCols(taken))));
    used += taken;
  }
  MatrixXd enclosed = fields.leftCols(used);
  const MatrixXd gram = projected(freeMass, enclosed);
  const VectorXd scale = gram.diagonal().cwiseSqrt().cwiseInverse();
  enclosed = productOf(
      enclosed, scale.asDiagonal() * orthonormalising(scale.asDiagonal() * gram * scale.asDiagonal(), 1e-11));

  SideBasis basis{MatrixXd::Zero(mass.rows(), patterns.cols() + enclosed.cols())};
  basis.functions.topLeftCorner(edge, patterns.cols()) = patterns;
  basis.functions.bottomRightCorner(free, enclosed.cols()) = enclosed;
  basis.mass = projected(mass, basis.functions);
  basis.stiffness = projected(stiffness, basis.functions);
  return basis;
}

/// Rows that pick one side's functions from those of the plane: the edge patterns, and its own from `first`
/// on.
MatrixXd picking(const SideBasis& side, Index patterns, Index first, Index total) {
  const Index own = side.mass.rows() - patterns;
  MatrixXd rows = MatrixXd::Zero(side.mass.rows(), total);
  rows.topLeftCorner(patterns, patterns).setIdentity();
  rows.block(patterns, first, own, own).setIdentity();
  return rows;
}

}  // namespace

PlaneModes modesOf(OutlineMesh mesh) {
  const MatrixXd patterns = edgePatterns(mesh.outline);
  const double halfWidth = 2 * areaOf(mesh.outline) / perimeterOf(mesh.outline);
  SideBasis inside;
  SideBasis outside;
  parallelFor(2, [&](int side) {
    if (side == 0) {
      inside = basisOn(mesh.inside, patterns, mesh.finest, halfWidth / 1.5);
    } else {
      outside = basisOn(mesh.outside, patterns, mesh.finest, mesh.reach / 2);
    }
  });

  const Index shared = patterns.cols();
  const Index total = inside.mass.rows() + outside.mass.rows() - shared;
  const MatrixXd pickInside = picking(inside, shared, shared, total);
  const MatrixXd pickOutside = picking(outside, shared, inside.mass.rows(), total);
  const auto joined = [&](MatrixXd SideBasis::*matrix) -> MatrixXd {
    return pickInside.transpose() * (inside.*matrix) * pickInside +
           pickOutside.transpose() * (outside.*matrix) * pickOutside;
  };
  const MatrixXd mass = joined(&SideBasis::mass);
  const Eigen::GeneralizedSelfAdjointEigenSolver<MatrixXd> plane(joined(&SideBasis::stiffness), mass);
  const Eigen::GeneralizedSelfAdjointEigenSolver<MatrixXd> beyond(outside.stiffness, outside.mass);
  const MatrixXd& shapes = plane.eigenvectors();

  PlaneModes modes{
      .mesh = std::move(mesh),
      .spectrum = plane.eigenvalues(),
      .uniform = 1 / shapes(0, 0),
      .enclosed = shapes.transpose() * mass.middleCols(shared, inside.mass.rows() - shared),
      .outsideSpectrum = beyond.eigenvalues(),
      .toOutside = beyond.eigenvectors().transpose() * outside.mass * pickOutside * shapes,
      .atInsideNodes = productOf(inside.functions, pickInside * shapes).transpose().cast<float>(),
      .atOutsideNodes = productOf(outside.functions, pickOutside * shapes).transpose().cast<float>()};
  modes.spectrum[0] = modes.outsideSpectrum[0] = 0;
  return modes;
}

}  // namespace heatwake
