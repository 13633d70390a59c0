#include "heatwake/filters/correct/geometry/camera_model.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include <Eigen/Eigenvalues>
#include <opencv2/calib3d.hpp>

#include "heatwake/core/data/dimension.h"
#include "heatwake/core/support/error.h"
#include "heatwake/filters/correct/thresholds.h"
#include "heatwake/filters/support/least_squares.h"

namespace heatwake {
namespace {

using enum CameraModel::Unknown;

Eigen::Vector3d vectorOf(Point3 place) { return {place.x, place.y, place.z}; }
Point3 pointOf(const Eigen::Vector3d& vector) { return {vector.x(), vector.y(), vector.z()}; }

class CameraFit {
 public:
  CameraFit(const Polygon& pixels, const std::vector<Point3>& places) : pixels_(pixels), places_(places) {}

  struct Solved {
    CameraModel camera;
    std::vector<std::size_t> used;
    Eigen::MatrixXd covariance;
    double cost = INFINITY;  ///< with the priors, in squared pixels

    /// Of a landmark's coordinate. A few landmarks say little about it, so a click's usual error counts too.
    double sigma() const {
      const double freedom = std::max(2.0 * static_cast<double>(used.size()) - 8, 0.0);
      return std::sqrt((cost + 2 * clickSigma * clickSigma) / (freedom + 2));
    }
  };

  double errorOf(const CameraModel& camera, std::size_t index) const {
    const Point seen = camera.pixelOf(places_[index]);
    return std::fmin(std::hypot(seen.x - pixels_[index].x, seen.y - pixels_[index].y), 1e6);
  }

  /// A plane seen from afar has two poses that fit, and an unknown focal length more, so several are tried.
  Solved solve(const CameraModel& frame, const std::vector<std::size_t>& used) const {
    Solved best{frame, used};
    for (const double focalLength : {usualFocalLength / 2.5, usualFocalLength, usualFocalLength * 2.5}) {
      for (const CameraModel& start : posesAt(frame, used, focalLength)) {
        if (Solved own = refined(start, used, clickSigma); own.cost < best.cost) {
          best = std::move(own);
        }
      }
    }
    return best;
  }

  Solved refined(CameraModel camera, const std::vector<std::size_t>& used, double sigma) const {
    const auto residuals = [&](const Eigen::VectorXd& values) {
      camera.values = values;
      Eigen::VectorXd all(2 * used.size() + 4);
      for (Eigen::Index row = 0; row < std::ssize(used); ++row) {
        const Point seen = camera.pixelOf(places_[used[row]]);
        all.segment<2>(2 * row) << seen.x - pixels_[used[row]].x, seen.y - pixels_[used[row]].y;
      }
      all /= sigma;
      all.tail<4>() << (values[logPerspective] + std::log(usualFocalLength)) / focalLengthSigma,
          values[distortion] / distortionSigma, values[centreX] / lensCentreSigma,
          values[centreY] / lensCentreSigma;
      return Eigen::VectorXd(all.array().isFinite().select(all, 1e6));
    };
    const SquaresSolution solution =
        minimiseSquares({residuals}, camera.values,
                        {.mostSteps = 200, .largestStep = 0.3, .leastGain = 1e-6, .leastGainShare = 1e-7});
    camera.values = solution.values;
    return {camera, used, solution.covariance, solution.residuals.squaredNorm() * sigma * sigma};
  }

 private:
  std::vector<CameraModel> posesAt(CameraModel camera, const std::vector<std::size_t>& used,
                                   double focalLength) const {
    std::vector<cv::Point3d> places;
    std::vector<cv::Point2d> directions;
    const double perPixel = 1 / camera.halfDiagonal() / focalLength;
    for (const std::size_t index : used) {
      const Point3 place = (places_[index] - camera.middle) * (1 / camera.extent);
      places.emplace_back(place.x, place.y, place.z);
      directions.emplace_back(perPixel * (pixels_[index].x - (camera.width - 1) / 2.0),
                              perPixel * (pixels_[index].y - (camera.height - 1) / 2.0));
    }
    std::vector<CameraModel> poses;
    for (const auto method : {cv::SOLVEPNP_SQPNP, cv::SOLVEPNP_EPNP}) {
      cv::Vec3d axis;
      cv::Vec3d shift;
      try {
        cv::solvePnP(places, directions, cv::Matx33d::eye(), cv::noArray(), axis, shift, false, method);
      } catch (const cv::Exception&) {
        continue;  // it refuses some layouts that the other method takes
      }
      const Eigen::Vector3d own(axis[0], axis[1], axis[2]);
      if (shift[2] > 0 && own.allFinite()) {
        camera.rotation = Eigen::AngleAxisd(own.norm(), own.normalized()).toRotationMatrix();
        camera.values << 0, 0, 0, shift[0], shift[1], std::log(focalLength / shift[2]),
            -std::log(focalLength), 0, 0, 0;
        poses.push_back(camera);
      }
    }
    return poses;
  }

  const Polygon& pixels_;
  const std::vector<Point3>& places_;
};

/// Without the landmark that fits worst, if the others then agree far better; else nothing.
std::optional<CameraFit::Solved> withoutStray(const CameraFit& fit, const CameraFit::Solved& all) {
  constexpr std::size_t mostSuspects = 9;
  std::vector<std::size_t> suspects = all.used;
  std::ranges::sort(suspects, std::greater(),
                    [&](std::size_t index) { return fit.errorOf(all.camera, index); });
  suspects.resize(std::min(suspects.size(), mostSuspects));
  CameraFit::Solved best = all;
  for (const std::size_t suspect : suspects) {
    std::vector<std::size_t> others = all.used;
    std::erase(others, suspect);
    if (CameraFit::Solved own = fit.solve(all.camera, others); own.cost < best.cost) {
      best = std::move(own);
    }
  }
  return all.cost - best.cost > std::pow(strayLandmarkScore * best.sigma(), 2) ? std::optional(best)
                                                                               : std::nullopt;
}

}  // namespace

Eigen::Matrix3d CameraModel::turned() const {
  const Eigen::Vector3d axis = values.segment<3>(turn);
  return Eigen::AngleAxisd(axis.norm(), axis.normalized()) * rotation;
}

Point CameraModel::pixelOf(Point3 place) const {
  const Eigen::Vector3d seen = turned() * vectorOf((place - middle) * (1 / extent));
  const double scale = std::exp(values[logScale]);
  const double farness = 1 + scale * std::exp(values[logPerspective]) * seen.z();
  Eigen::Vector2d own =
      (seen.head<2>() + values.segment<2>(shiftX)) * scale / (farness > 0 ? farness : noValue);
  own = halfDiagonal() * (own * (1 + values[distortion] * own.squaredNorm()) + values.segment<2>(centreX));
  return {own.x() + (width - 1) / 2.0, own.y() + (height - 1) / 2.0};
}

Point3 CameraModel::position() const {
  const Eigen::Vector3d own(values[shiftX], values[shiftY],
                            std::exp(-values[logScale] - values[logPerspective]));
  return middle - pointOf(turned().transpose() * own) * extent;
}

std::vector<Point3> CameraModel::rays() const {
  const Eigen::Matrix3d back = turned().transpose();
  const double focalLength = std::exp(-values[logPerspective]);
  std::vector<Point3> directions;
  directions.reserve(static_cast<std::size_t>(width) * height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const Eigen::Vector2d bent =
          Eigen::Vector2d(x - (width - 1) / 2.0, y - (height - 1) / 2.0) / halfDiagonal() -
          values.segment<2>(centreX);
      // Newton's method for the factor that undoes the distortion.
      const double bending = values[distortion] * bent.squaredNorm();
      double factor = 1;
      for (int pass = 0; pass < 5; ++pass) {
        factor -= (factor + bending * factor * factor * factor - 1) / (1 + 3 * bending * factor * factor);
      }
      factor = bending > -4.0 / 27 ? factor : noValue;
      directions.push_back(
          pointOf(back * Eigen::Vector3d(factor * bent.x(), factor * bent.y(), focalLength)).unit());
    }
  }
  return directions;
}

FittedCamera fitCamera(const Polygon& pixels, const std::vector<Point3>& places, int width, int height) {
  const auto number = static_cast<double>(places.size());
  CameraModel frame{.middle = std::accumulate(places.begin(), places.end(), Point3()) * (1 / number),
                    .width = width,
                    .height = height};
  frame.extent =
      (std::ranges::max(places, {}, [&](Point3 place) { return (place - frame.middle).length(); }) -
       frame.middle)
          .length();
  std::vector<std::size_t> all(places.size());
  std::iota(all.begin(), all.end(), 0);
  const CameraFit fit(pixels, places);
  CameraFit::Solved solved = fit.solve(frame, all);
  if (!std::isfinite(solved.cost)) {
    throw InputError("No view of the part fits the landmarks; check that each pixel belongs with its place.");
  }
  // Five are needed to check each other, and most must be right.
  while (solved.used.size() > std::max<std::size_t>(5, 2 * all.size() / 3)) {
    const auto better = withoutStray(fit, solved);
    if (!better) {
      break;
    }
    solved = *better;
  }
  solved = fit.refined(solved.camera, solved.used, solved.sigma());

  FittedCamera fitted{solved.camera};
  for (const std::size_t index : all) {
    const double error = fitted.errors.emplace_back(fit.errorOf(solved.camera, index));
    if (std::ranges::count(solved.used, index) == 0) {
      fitted.strays.push_back(index);
    } else {
      fitted.residual = std::hypot(fitted.residual, error / std::sqrt(solved.used.size()));
    }
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> axes(solved.covariance);
  for (Eigen::Index axis = 0; axis < count; ++axis) {
    fitted.deviations.emplace_back(solved.camera).values +=
        deviationShare * std::sqrt(std::fmax(axes.eigenvalues()[axis], 0)) * axes.eigenvectors().col(axis);
  }
  return fitted;
}

}  // namespace heatwake
