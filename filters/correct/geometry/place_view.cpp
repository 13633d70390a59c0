#include "heatwake/filters/correct/geometry/place_view.h"

#include <algorithm>

#include <Eigen/Eigenvalues>

#include "heatwake/core/data/statistics.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/correct/geometry/ray_casting.h"
#include "heatwake/filters/correct/thresholds.h"

namespace heatwake {
namespace {

/// The eigenvalues rise.
Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> principalAxesOf(const std::vector<Point3>& places) {
  Eigen::MatrixXd rows(places.size(), 3);
  for (Eigen::Index row = 0; row < rows.rows(); ++row) {
    rows.row(row) << places[row].x, places[row].y, places[row].z;
  }
  rows.rowwise() -= rows.colwise().mean();
  return Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(rows.transpose() * rows);
}

bool lieInALine(const std::vector<Point3>& places) {
  const Eigen::Vector3d spreads = principalAxesOf(places).eigenvalues();
  return !(spreads[1] > leastLandmarkSpread * leastLandmarkSpread * spreads[2]);
}

/// Turned so that this axis becomes z. The frame stays right-handed.
Point3 alongAxis(Point3 place, int axis) {
  return axis == 0   ? Point3{place.y, place.z, place.x}
         : axis == 1 ? Point3{place.z, place.x, place.y}
                     : place;
}

/// Whether the part's y runs up the picture when its x runs to the right.
bool isSeenMirrored(const Polygon& pixels, const std::vector<Point3>& places) {
  Eigen::MatrixXd from(pixels.size(), 2);
  Eigen::MatrixXd to(pixels.size(), 2);
  for (Eigen::Index row = 0; row < from.rows(); ++row) {
    from.row(row) << pixels[row].x, pixels[row].y;
    to.row(row) << places[row].x, places[row].y;
  }
  from.rowwise() -= from.colwise().mean();
  return Eigen::Matrix2d(from.transpose() * to).determinant() < 0;
}

/// Leaves out what is seen at a grazing angle, and the rim of what hides other surface.
void keepWhatFaces(Raster<SurfaceHit>& hits, Point3 eye) {
  const auto isSteep = [&](const SurfaceHit& hit, int x, int y) {
    if (!hits.contains(x, y) || std::isinf(hits(x, y).distance)) {
      return false;
    }
    const Point3 step = (hits(x, y).place - hit.place).unit();
    return step.cross((hit.place - eye).unit()).length() < leastFacing;
  };
  Mask faces(hits.width, hits.height);
  for (int y = 0; y < hits.height; ++y) {
    for (int x = 0; x < hits.width; ++x) {
      const SurfaceHit& hit = hits(x, y);
      const bool isFacing = std::abs(hit.normal.dot((hit.place - eye).unit())) >= leastFacing &&
                            !isSteep(hit, x + 1, y) && !isSteep(hit, x - 1, y) && !isSteep(hit, x, y + 1) &&
                            !isSteep(hit, x, y - 1);
      faces(x, y) = isFacing ? 1 : 0;
    }
  }
  for (std::size_t pixel = 0; pixel < hits.size(); ++pixel) {
    hits[pixel].distance = faces[pixel] != 0 ? hits[pixel].distance : INFINITY;
  }
}

/// How far the size of a patch at this place is open, relative to it. Where the surface curves away, it also
/// matters which patch the pixel shows.
double scaleSigmaAt(const SurfaceHit& hit, const FittedCamera& fitted, const Point& sizeSlope) {
  const double step = 1e-3 * fitted.camera.extent;
  const Point3 one =
      hit.normal.cross(std::abs(hit.normal.x) < 0.7 ? Point3{1, 0, 0} : Point3{0, 1, 0}).unit() * step;
  const Point3 other = hit.normal.cross(one);
  const auto logSizeIn = [&](const CameraModel& camera) {
    return -std::log(areaOf({camera.pixelOf(hit.place), camera.pixelOf(hit.place + one),
                             camera.pixelOf(hit.place + other)})) /
           2;
  };
  const Point pixel = fitted.camera.pixelOf(hit.place);
  const double logSize = logSizeIn(fitted.camera);
  double sigma = 0;
  for (const CameraModel& camera : fitted.deviations) {
    const Point moved = camera.pixelOf(hit.place);
    sigma = std::hypot(sigma, logSizeIn(camera) - logSize - sizeSlope.x * (moved.x - pixel.x) -
                                  sizeSlope.y * (moved.y - pixel.y));
  }
  return sigma / deviationShare;
}

/// It varies slowly, so one value serves for a block of pixels.
Image scaleSigmasOf(const Raster<SurfaceHit>& hits, const FittedCamera& fitted) {
  const int block = std::max(2, hits.width / 48);
  const Point3 eye = fitted.camera.position();
  const auto logSizeAt = [&](int x, int y) {
    const SurfaceHit hit = hits.contains(x, y) ? hits(x, y) : SurfaceHit();
    return std::log(hit.distance / std::sqrt(std::abs(hit.normal.dot((hit.place - eye).unit()))));
  };
  const auto slopeAt = [&](int x, int y, int dx, int dy) {
    const double slope = (logSizeAt(x + dx, y + dy) - logSizeAt(x - dx, y - dy)) / (2 * block);
    return std::isfinite(slope) ? slope : 0;
  };
  Image sigmas(hits.width, hits.height, noPixel);
  parallelFor((hits.height + block - 1) / block, [&](int band) {
    std::vector<float> ofBlock(hits.width / block + 1, noPixel);
    for (int y = band * block; y < std::min((band + 1) * block, hits.height); ++y) {
      for (int x = 0; x < hits.width; ++x) {
        float& sigma = ofBlock[x / block];
        if (std::isfinite(hits(x, y).distance) && std::isnan(sigma)) {
          sigma = static_cast<float>(
              scaleSigmaAt(hits(x, y), fitted, {slopeAt(x, y, block, 0), slopeAt(x, y, 0, block)}));
        }
        sigmas(x, y) = std::isfinite(hits(x, y).distance) ? sigma : noPixel;
      }
    }
  });
  return sigmas;
}

void reportFit(const FittedCamera& fitted, const std::vector<StatedLandmark>& landmarks, const StepLog& log) {
  if (fitted.residual > 2 * mostLandmarkResidual * fitted.camera.halfDiagonal()) {
    const auto worst = std::ranges::max_element(fitted.errors);
    throw InputError(
        "The landmarks fit no view of this shape: they are off by {:.1f} px, and landmark {} by {:.1f} px. "
        "Check the "
        "part's shape, and that each pixel belongs with its place.",
        fitted.residual, landmarks[worst - fitted.errors.begin()].number, *worst);
  }
  for (const std::size_t stray : fitted.strays) {
    log.warn(
        fmt::format("Landmark {} lies {:.1f} px from where the others put it, so it is not used; check its "
                    "pixel and its place.",
                    landmarks[stray].number, fitted.errors[stray]));
  }
  if (landmarks.size() == 4) {
    log.warn(
        "Four landmarks fix the view but cannot check each other; a fifth would show a mistake, and nine the "
        "lens's distortion.");
  }
  log.findings.set("landmarks_used", static_cast<double>(landmarks.size() - fitted.strays.size()))
      .set("landmark_residual", fitted.residual, Dimension::pixels)
      .set("landmark_errors", fitted.errors, Dimension::pixels)
      .set("corner_distortion", fitted.camera.values[CameraModel::distortion]);
}

/// A mesh in another unit or frame, or one that hides its own landmarks, would give wrong sizes without a
/// sign.
void requireLandmarksOnMesh(const Raster<SurfaceHit>& hits, const Polygon& pixels,
                            const std::vector<Point3>& places, double extent) {
  std::vector<float> misses;
  for (std::size_t index = 0; index < pixels.size(); ++index) {
    const auto x = static_cast<int>(std::lround(pixels[index].x));
    const auto y = static_cast<int>(std::lround(pixels[index].y));
    double miss = extent;
    // A landmark is often a corner, which its own pixel may just miss.
    for (int near = 0; near < 25; ++near) {
      if (const int column = x - 2 + near % 5, row = y - 2 + near / 5;
          hits.contains(column, row) && std::isfinite(hits(column, row).distance)) {
        miss = std::min(miss, (hits(column, row).place - places[index]).length());
      }
    }
    misses.push_back(static_cast<float>(miss));
  }
  if (median(misses) > 2 * mostLandmarkResidual * extent) {
    throw InputError(
        "The landmarks do not lie on the mesh as the camera sees it; give them in the mesh's own frame, and "
        "check specimen.mesh_unit.");
  }
}

Raster<SurfaceHit> hitsOnMesh(const PartShape& shape, int axis, const CameraModel& camera) {
  std::vector<Facet> mesh = readMesh(shape.mesh);
  for (Facet& triangle : mesh) {
    std::ranges::for_each(triangle,
                          [&](Point3& corner) { corner = alongAxis(corner * shape.meshUnit, axis); });
  }
  return castRays(camera, mesh);
}

PlacedView mapsOf(const Raster<SurfaceHit>& hits, const RolledSheet& sheet, bool isMesh) {
  const Image empty(hits.width, hits.height, noPixel);
  PlacedView view{empty, empty, isMesh ? empty : Image()};
  for (std::size_t pixel = 0; pixel < hits.size(); ++pixel) {
    if (std::isfinite(hits[pixel].distance)) {
      const Point3 flat = sheet.unrolled(hits[pixel].place);
      view.x[pixel] = static_cast<float>(flat.x);
      view.y[pixel] = static_cast<float>(flat.y);
      if (isMesh) {
        view.z[pixel] = static_cast<float>(hits[pixel].place.z);
      }
    }
  }
  return view;
}

}  // namespace

PlacedView placeView(const StatedGeometry& geometry, int width, int height, const StepLog& log) {
  const PartShape& shape = geometry.shape;
  if (geometry.landmarks.size() < 4) {
    throw InputError(
        "The setup has {} landmark{}, and at least 4 are needed to place the picture on the part; add more, "
        "spread over the picture.",
        geometry.landmarks.size(), geometry.landmarks.size() == 1 ? "" : "s");
  }
  Polygon pixels;
  std::vector<Point3> places;
  std::vector<Point3> inPicture;
  RolledSheet sheet;
  for (const StatedLandmark& landmark : geometry.landmarks) {
    pixels.push_back(landmark.pixel);
    places.push_back(landmark.at);
    inPicture.push_back({landmark.pixel.x, landmark.pixel.y});
    sheet.middle += landmark.at.y / static_cast<double>(geometry.landmarks.size());
  }
  if (lieInALine(places) || lieInALine(inPicture)) {
    throw InputError(
        "The landmarks lie in a line, which leaves the view open; add some to either side of it.");
  }
  const bool isMesh = shape.kind == ShapeKind::mesh;
  int axis = 2;
  principalAxesOf(places).eigenvectors().col(0).cwiseAbs().maxCoeff(&axis);
  axis = shape.axis.value_or(axis);
  sheet.radius = isSeenMirrored(pixels, places) ? -shape.radius : shape.radius;
  std::ranges::for_each(
      places, [&](Point3& place) { place = isMesh ? alongAxis(place, axis) : sheet.rolled(place); });

  const FittedCamera fitted = fitCamera(pixels, places, width, height);
  reportFit(fitted, geometry.landmarks, log);
  Raster<SurfaceHit> hits =
      isMesh ? hitsOnMesh(shape, axis, fitted.camera) : castRays(fitted.camera, sheet, shape.radius < 0);
  if (isMesh) {
    requireLandmarksOnMesh(hits, pixels, places, fitted.camera.extent);
    log.findings.set("axis", std::string(1, static_cast<char>('x' + axis)));
  }
  const auto countHits = [&] {
    return static_cast<double>(std::ranges::count_if(
        hits.pixels, [](const SurfaceHit& hit) { return std::isfinite(hit.distance); }));
  };
  const double seen = countHits();
  keepWhatFaces(hits, fitted.camera.position());
  if (const double grazing = 1 - countHits() / seen; grazing > 0.005) {
    log.warn(
        fmt::format("{:.0f} % of the part's pixels show it at over 70° from square-on, and are not judged; "
                    "shoot that surface from another side.",
                    std::ceil(100 * grazing)));
  }
  PlacedView view = mapsOf(hits, sheet, isMesh);
  view.scaleSigma = scaleSigmasOf(hits, fitted);
  if (const double sigma = quantile(sampleOf(view.scaleSigma.pixels), 0.9); sigma > doubtfulScaleSigma) {
    log.warn(
        fmt::format("The landmarks leave the scale open by {:.0f} % in part of the picture; add some nearer "
                    "to its corners.",
                    100 * sigma));
  }
  return view;
}

}  // namespace heatwake
