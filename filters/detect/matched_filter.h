#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <Eigen/Core>

#include "heatwake/core/planning/detection_rule.h"
#include "heatwake/filters/calibrate/shot.h"
#include "heatwake/filters/detect/patch_grid.h"
#include "heatwake/filters/detect/surface_marks.h"
#include "heatwake/filters/detect/view.h"

namespace heatwake {

/// Looks for the course of a buried flaw in each patch of the shot. Clutter is far stronger than noise, but
/// has few shapes in time, so the filter is whitened by the covariance of the sound patches of that size.
class MatchedFilter {
 public:
  /// The clutter is learnt from the `sound` pixels.
  MatchedFilter(const Shot& shot, const Mask& sound, Sensitivity sensitivity);

  /// The score above which a view of this pitch shows a flaw.
  double thresholdFor(double falseCalls, int pitch) const;
  int viewCount() const { return static_cast<int>(views_.size()) + (underPaint_ ? 1 : 0); }
  /// In order of time, and at each time from the finest.
  View view(int index) const;
  /// Whether a surface mark makes this place show in a view.
  MarkVerdict markAt(Point place, const View& view) const;

 private:
  View viewUnderPaint(CellMeans all, CellMeans sound, const Image& growth) const;
  View courseView(int index) const;
  void learnClutter(PatchGrid& grid, double soundCells) const;

  std::vector<double> times_;
  std::vector<double> rises_;
  std::vector<FlawCourse> courses_;
  Eigen::MatrixXd pixelCovariance_;  // of a course, as PatchGrid has it
  Eigen::MatrixXd allowance_;  // what a filter must withstand beyond the clutter that the sound patches show
  MarkTest marks_;
  double pixels_ = 0;  // that have values
  std::vector<PatchGrid> grids_;
  std::optional<View> underPaint_;
  std::vector<std::pair<std::size_t, std::size_t>> views_;  // a course and a grid
};

}  // namespace heatwake
