#pragma once

#include <functional>
#include <limits>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/data/sequence.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake::testing {

struct SimulatedFlaw {
  enum class Kind { crack, cavity, insert };

  Polygon outline;  ///< in pixels
  double depth = 0;
  Kind kind = Kind::crack;
  double resistance = std::numeric_limits<double>::infinity();  ///< of a crack
  /// The depth at each place, if it varies. Only solveFinely() follows it.
  std::function<double(Point)> floor;
};

/// A plate of one material with insulated sides. By default it is carbon composite.
struct Scene {
  int width = 64;
  int height = 48;
  double pixelSize = 0.8e-3;
  double thickness = 2e-3;
  double conductivity = 0.64;
  double lateralConductivity = 2.6;
  double heatCapacity = 1.7e6;
  std::vector<SimulatedFlaw> flaws;

  double frameRate = 25;
  int frames = 160;
  double start = 0.25;
  double pulse = 0;     ///< seconds of steady heating; zero for a flash
  double energy = 8e3;  ///< J/m2
  /// The share of that energy which each place absorbs. It spreads sideways.
  std::function<double(Point)> absorption = [](Point) { return 1; };

  /// Of the solver: the spacing of its upper layers, and its cells along a pixel. Flaws lie on the faces
  /// between layers, at (n + 1/2) spacings, and their outlines are rounded to cells.
  double layerSpacing = 0.08e-3;
  int cellsPerPixel = 1;
  /// Of periodic heating, whose mean flux is `energy` each second. Only solveFinely() follows it.
  double frequency = 0;
};

struct Lens {
  double blur = 0.6;
  double noise = 0.025;
  unsigned seed = 1;
  /// What each pixel shows of the rise, such as its emissivity. It stays sharp.
  std::function<double(Point)> response = [](Point) { return 1; };
};

/// The rise of the surface in each frame, by explicit finite volumes that share no code with the product.
std::vector<Image> solve(const Scene& scene);

/// What a camera makes of it, in kelvin, with scatter in each pixel's gain and offset.
SequencePtr film(const Scene& scene, const std::vector<Image>& rise, const Lens& lens = {});

/// What the operator knows of the scene.
Setup setupOf(const Scene& scene);

/// The flaw as the solver holds it.
double solvedDepth(const Scene& scene, const SimulatedFlaw& flaw);
double solvedDiameter(const Scene& scene, const SimulatedFlaw& flaw);

/// A radius that varies by `lobes` (a share of it) with three lobes, and is stretched along x.
Polygon blob(Point centre, double radius, double lobes = 0, double stretch = 1, double turn = 0);
Polygon box(Point corner, Point opposite);

}  // namespace heatwake::testing
