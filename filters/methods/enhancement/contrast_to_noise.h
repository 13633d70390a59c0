#pragma once

#include "heatwake/core/pipeline/workspace.h"

namespace heatwake {

/// How clearly images show one flaw: |mean within its outline - mean round it| / standard deviation round it.
///
/// The surroundings are a band as wide as the flaw's radius, which keeps half a radius from it and from every
/// other indication. Their scatter includes whatever pattern the image has there, as the eye's would.
class FlawClarity {
 public:
  FlawClarity(const Indication& flaw, const Indications& all, int width, int height);

  /// Takes these areas in place of the surroundings.
  void referTo(const std::vector<Polygon>& sound);
  /// Leaves out the surroundings that lie across this border, since a step in the structure is no noise.
  void keepToSideOf(const Polygon& zone, Point flaw);

  /// NaN if the map has another size, too few values in either area, or no scatter.
  double contrastToNoise(const Map& map) const;

  /// The name and ratio of every map that has one, the clearest first.
  std::vector<std::pair<std::string, double>> ranking(const Workspace& workspace) const;

 private:
  int width_;
  int height_;
  std::vector<std::size_t> inside_;
  std::vector<std::size_t> around_;
};

}  // namespace heatwake
