#include "heatwake/filters/detect/matched_filter.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <Eigen/Cholesky>

#include "heatwake/core/data/periods.h"
#include "heatwake/filters/calibrate/local_paint.h"
#include "heatwake/filters/calibrate/structure/sandwich.h"
#include "heatwake/filters/detect/period_pictures.h"
#include "heatwake/filters/detect/thresholds.h"
#include "heatwake/filters/support/smooth_frames.h"

namespace heatwake {
namespace {

using Eigen::ArrayXf;
using Eigen::Index;

/// The weights of a course that give the contrast which a flaw has gained by its end. The first picture has
/// none, so a pixel's gain does not count.
Eigen::VectorXd filterFor(const FlawCourse& course, const Eigen::MatrixXd& covariance) {
  const Index count = std::ssize(course.contrast) - 1;
  const Eigen::VectorXd expected = Eigen::ArrayXd::Map(&course.contrast[1], count) - course.contrast.front();
  const Eigen::VectorXd weights = covariance.block(1, 1, count, count).ldlt().solve(expected);
  Eigen::VectorXd filter(count + 1);
  filter << 0, weights * expected.maxCoeff() / weights.dot(expected);
  return filter;
}

Eigen::MatrixXd secondMoments(const Eigen::MatrixXf& rows) {
  const Eigen::MatrixXd precise = rows.cast<double>();
  return precise.transpose() * precise / std::max<double>(rows.rows(), 1);
}

}  // namespace

MatchedFilter::MatchedFilter(const Shot& shot, const Mask& soundPixels, Sensitivity sensitivity) {
  const SoundPart& part = shot.part;
  const Excitation& excitation = shot.sound.excitation;
  const std::vector<int> starts = periodStartsOf(shot.contrast.bins, part.firstClearBin);
  PeriodPictures periods = periodPicturesOf(shot, starts);
  times_ = periods.times;
  rises_ = periods.rises;
  CellMeans& all = periods.means;
  CellMeans sound = all;
  std::ranges::transform(all.shares.pixels, soundPixels.pixels, sound.shares.pixels.begin(),
                         std::multiplies());
  pixels_ = arrayOf(all.shares).sum();

  const Eigen::MatrixXd shares = sharesInPeriods(shot.contrast.bins, part.curve, starts);
  const Eigen::MatrixXd changes = firstAndChanges(shares.rows());
  pixelCovariance_ = changes * shares * part.clutter.levels.front() * (changes * shares).transpose();
  const Eigen::VectorXd ofPaint = changes * shares * paintPatchOf(part, thickPaint);
  allowance_ = ofPaint * ofPaint.transpose() +
               std::pow(harmlessScatter * sensitivity.leastContrast, 2) * changes * changes.transpose();

  // A part that is unlike its model may be thicker than that says.
  const std::optional<SoundResponse>& response = part.response;
  const bool isModelled = response && response->explains;
  const LayeredMedium halfSpace{{{std::numeric_limits<double>::infinity(), 1, 1}}};
  courses_ = flawCoursesOf(isModelled ? thickestOf(part) : halfSpace, excitation,
                           isModelled ? response->coupling : Coupling(), times_);
  std::erase_if(courses_, [](const FlawCourse& course) {
    return !(std::ranges::max(course.contrast) > course.contrast.front() + 1e-4);
  });
  const std::vector<int> pitches = pitchesFor(shot.contrast.width, shot.contrast.height);
  for (std::size_t course = 0; course < courses_.size(); ++course) {
    for (std::size_t grid = 0; grid < pitches.size(); ++grid) {
      if (suits(courses_[course], pitches[grid], pitches,
                isModelled ? shot.pixelSize.value_or(noValue) : noValue)) {
        views_.emplace_back(course, grid);
      }
    }
    if (isModelled && courses_[course].depth >= sensitivity.deepest) {
      break;
    }
  }

  marks_ = {excitation, times_, Eigen::VectorXd::Zero(shares.rows()), allowance_, courses_};
  if (response && shot.pixelSize) {
    const double reached = diffusionDepth(response->medium, times_[times_.size() / 2]);
    marks_.lateralDiffusivity =
        lateralDiffusivityAbove(response->medium, reached) / std::pow(*shot.pixelSize, 2);
  }
  if (!part.glow.empty()) {
    marks_.glow = shares * Eigen::VectorXd::Map(part.glow.data(), shares.cols());
  }

  if (part.firstClearBin > 0) {
    underPaint_ = viewUnderPaint(all, sound, periods.growthUnderPaint);
  }
  for (const int pitch : pitches) {
    if (pitch > 1) {
      all = all.halved();
      sound = sound.halved();
    }
    PatchGrid grid(pitch, all, sound);
    learnClutter(grid, arrayOf(sound.shares).sum());
    grid.measureRoughness(grid.covariance + allowance_, sound.shares);
    grids_.push_back(std::move(grid));
  }
}

// A shallow flaw forms while the paint still cools, so it has no course left to match. Unlike a mark, it does
// not show in the very first frame. Unlike thick paint, it lasts.
View MatchedFilter::viewUnderPaint(CellMeans all, CellMeans sound, const Image& growth) const {
  constexpr int pitch = 2;
  const auto later = std::min(std::ranges::lower_bound(times_, lastingAge * times_.front()) - times_.begin(),
                              std::ssize(times_) - 1);
  all.pictures = {all.pictures.front(), growth, all.pictures[later], all.pictures.back()};
  sound.pictures = all.pictures;
  const PatchGrid grid(pitch, all.halved(), sound.halved());
  View view{pitch,         pitch * centreSmoothing, times_.front(), grid.noiseFactor, grid.noiseFactor,
            rises_.front()};
  const auto first = grid.courses.col(0).array();
  const auto grown = grid.courses.col(1).array();
  // The middle of a wide flaw has no surroundings that it could stand out from.
  const ArrayXf level =
      (grid.isolation > 1 - leastSurroundShare).select(grown, first) + grid.courses.col(2).array().min(0);
  arrayOf(view.contrast) = level.min(grown).max(0) + 0 * arrayOf(grid.noiseFactor);
  arrayOf(view.deviation) *=
      static_cast<float>(std::max(sigmaAboutZero(grid.sample.col(0)), sigmaAboutZero(grid.sample.col(1))));
  view.isUnderPaint = true;
  view.first = grid.noiseFactor;
  arrayOf(view.first) = first;
  return view;
}

void MatchedFilter::learnClutter(PatchGrid& grid, double soundCells) const {
  // A covariance from few independent patches is too small in some directions, so a share of the finer
  // grid's is added.
  const Index count = grid.courses.cols() - 1;
  const double patches = 2 * soundCells / pixelsAveragedBy(centreSmoothing);
  Eigen::MatrixXd loading =
      static_cast<double>(count) / std::max(patches, 1.0) *
      (grids_.empty() ? Eigen::MatrixXd(pixelCovariance_ / pixelsAveragedBy(centreSmoothing))
                      : Eigen::MatrixXd(grids_.back().covariance / 4));
  loading.diagonal().array() += leastScatter * leastScatter;
  // A wide flaw fills so many of a coarse grid's patches that it would teach the filter to ignore it. Only
  // its rim shows on the finer grid, so that grid's filter is the first to look for it.
  grid.covariance = grids_.empty() ? secondMoments(grid.sample) + loading : grids_.back().covariance;
  for (int pass = 0; pass < 2; ++pass) {
    ArrayXf clean = ArrayXf::Ones(grid.sample.rows());
    for (const FlawCourse& course : courses_) {
      const Eigen::VectorXf filter = filterFor(course, grid.covariance + allowance_).cast<float>();
      const Eigen::VectorXf scores = grid.sample.leftCols(filter.size()) * filter;
      clean *=
          (scores.array().abs() < static_cast<float>(suspectScore * sigmaAboutZero(scores))).cast<float>();
    }
    grid.covariance =
        secondMoments(clean.matrix().asDiagonal() * grid.sample) / std::fmax(clean.mean(), 0.5) + loading;
  }
}

double MatchedFilter::thresholdFor(double falseCalls, int pitch) const {
  return matchThresholdFor(falseCalls, pitch, grids_.size(), courses_.size(), pixels_);
}

MarkVerdict MatchedFilter::markAt(Point place, const View& view) const {
  const PatchGrid& grid = *std::ranges::min_element(grids_, {}, [&](const PatchGrid& own) {
    return std::abs(std::log(own.pitch * centreSmoothing / view.blur));
  });
  const int row = View{.pitch = grid.pitch, .contrast = grid.noiseFactor}.cellAt(place);
  const Eigen::VectorXd course = grid.courses.row(row).transpose().cast<double>();
  const Index last = course.size() - 1;
  const bool endsDark = grid.isolation[row] < mostIsolation &&
                        course[0] + course[last] < -suspectScore * std::sqrt(grid.covariance(last, last));
  if (view.isUnderPaint && (!endsDark || marks_.glow.isZero())) {
    return {};
  }
  return marks_.judge({course, grid.covariance, grid.pitch * centreSmoothing, view.time}, view.threshold);
}

View MatchedFilter::view(int index) const {
  return underPaint_ && index == 0 ? *underPaint_ : courseView(underPaint_ ? index - 1 : index);
}

View MatchedFilter::courseView(int index) const {
  const FlawCourse& course = courses_[views_[index].first];
  const PatchGrid& grid = grids_[views_[index].second];
  const Eigen::VectorXd filter = filterFor(course, grid.covariance + allowance_);
  const Index count = filter.size();
  const auto varianceUnder = [&](const Eigen::MatrixXd& covariance) {
    return filter.dot(covariance.topLeftCorner(count, count) * filter);
  };
  const double sigma = std::max(sigmaAboutZero(grid.sample.leftCols(count) * filter.cast<float>()),
                                std::sqrt(varianceUnder(grid.covariance)));
  // The noise, unlike the clutter, is greater where the heating was weak.
  const auto noiseShare = static_cast<float>(std::min(
      varianceUnder(pixelCovariance_) / pixelsAveragedBy(grid.pitch * centreSmoothing) / (sigma * sigma),
      1.0));
  // A patch without sound neighbours is compared with farther ones, so wider clutter counts too.
  const PatchGrid& wider = grids_[std::min(views_[index].second + 1, grids_.size() - 1)];
  const auto wideShare = static_cast<float>(
      std::pow(sigmaAboutZero(wider.sample.leftCols(count) * filter.cast<float>()) / sigma, 2));
  const ArrayXf ofDimness = 1 + noiseShare * (grid.dimness - 1);
  const ArrayXf plain = (arrayOf(grid.noiseFactor).square() * ofDimness + wideShare * grid.isolation)
                            .sqrt()
                            .max(grid.roughness);

  View view{grid.pitch,        grid.pitch * centreSmoothing,
            times_[count - 1], grid.noiseFactor,
            grid.noiseFactor,  rises_[count - 1]};
  arrayOf(view.contrast) =
      (grid.courses.leftCols(count) * filter.cast<float>()).array() + 0 * arrayOf(grid.noiseFactor);
  const Eigen::VectorXd unweighted = filterFor(course, Eigen::MatrixXd::Identity(count, count));
  view.plain = grid.noiseFactor;
  arrayOf(view.plain) = grid.courses.leftCols(count) * unweighted.cast<float>();
  view.plainSlack =
      suspectScore * std::sqrt(unweighted.dot(grid.covariance.topLeftCorner(count, count) * unweighted));
  arrayOf(view.deviation) = static_cast<float>(sigma) * plain + 0 * arrayOf(grid.noiseFactor);
  view.first = grid.noiseFactor;
  arrayOf(view.first) = grid.courses.col(0);
  view.localScatter = grid.noiseFactor;
  arrayOf(view.localScatter) = ofDimness.isFinite().select(ofDimness.sqrt().max(grid.roughness), 1);
  return view;
}

}  // namespace heatwake
