#pragma once

#include "heatwake/core/heat/axisymmetric.h"
#include "heatwake/core/setup/setup.h"
#include "heatwake/core/simulation/scene.h"

namespace heatwake::testing {

constexpr Slab mildSteel(double thickness) { return {thickness, 63.6, 7850 * 580}; }
constexpr Slab paintCoat(double thickness) { return {thickness, 0.2, 0.2 / 0.14e-6}; }

/// One round flaw or groove, near the middle of the image of a flashed part of any layers.
struct Trial {
  LayeredMedium medium;
  RoundFlaw flaw;
  RadialOptions options;
  Excitation flash;
  double energy = 2e4;  ///< J/m2
  SceneCamera camera{.width = 64,
                     .height = 64,
                     .frames = 300,
                     .frameRate = 200,
                     .pixelSize = 0.5e-3,
                     .blur = 0.6,
                     .noise = 0.025,
                     .gainScatter = 0.01,
                     .offsetScatter = 0.1};
  std::optional<double> length;  ///< of a groove that ends
  SceneHeating heating;          ///< only spots count

  Point centre() const { return {camera.width / 2.0 - 0.7, camera.height / 2.0 - 0.4}; }
  /// By the axisymmetric solver, or by the 3-D one for a groove that ends or heating with spots.
  SequencePtr shot() const;
  /// That of an operator who knows the part and the flash exactly.
  Setup setup() const;
  /// With a coat of this thickness on top.
  Trial painted(double thickness) const;
};

}  // namespace heatwake::testing
