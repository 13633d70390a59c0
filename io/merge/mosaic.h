#pragma once

#include "heatwake/io/merge/part_view.h"

namespace heatwake {

/// The maps of several views on one grid. Each place is a mean that favours the view with the finer pixels,
/// and in which a view fades out towards its edges, so that no seam shows.
class Mosaic {
 public:
  explicit Mosaic(PartGrid grid);

  void add(int number, const StoredResult& view);
  /// The maps, `best_view`, `inspected`, and `seen`: what lay in any view's picture.
  Workspace finish(double radius) &&;

 private:
  PartGrid grid_;
  std::map<std::string, Map> maps_;
  Image weights_;
  Image bestWeights_;
  Image bestViews_;
  Mask seen_;
};

}  // namespace heatwake
