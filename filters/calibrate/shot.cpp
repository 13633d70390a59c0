#include "heatwake/filters/calibrate/shot.h"

#include "heatwake/core/geometry/part_grid.h"
#include "heatwake/core/setup/tolerances.h"
#include "heatwake/filters/calibrate/structure/zones.h"
#include "heatwake/filters/correct/timing/faulty_frames.h"
#include "heatwake/filters/correct/timing/rounding.h"

namespace heatwake {

Shot withConditions(Shot shot, const Setup& setup, const ShotScale& scale, const Timing& timing) {
  const std::vector<Layer>& layers = setup.specimen.layers;
  shot.sound = shot.part.response.value_or(SoundResponse{.excitation = setup.excitation});
  shot.scale = scale;
  shot.pixelSize = scale.pixelSize;
  shot.pixelSizeSigma = tolerancesOf(setup, scale.pixelSize).pixelSize;
  shot.blur = setup.camera.blur;
  shot.noise = timing.noise;
  shot.rounding = lastingRounding(timing);
  shot.startKnown = timing.startSource != StartSource::assumed || shot.part.response;
  shot.coldKnown = hasColdFrames(timing);
  shot.conductivityKnown =
      !layers.empty() && layers.front().material && !layers.front().material->diffusivityOnly;
  return shot;
}

double scaleSigmaAt(const Shot& shot, const Polygon& outline) {
  double sigma = 0;
  for (std::size_t index = 0; shot.scale.sigmas != nullptr && index < outline.size(); ++index) {
    sigma = std::fmax(sigma, valueNear(*shot.scale.sigmas, outline[index]));
  }
  return std::hypot(shot.pixelSizeSigma, sigma);
}

Shot atFlaw(Shot shot, const Polygon& outline) {
  if (shot.part.structureRatio && shot.part.response) {
    shot.sound.medium = mediumUnder(outline, shot.part, shot.sound);
    shot.sound.layers.resize(shot.sound.medium.slabs.size(), shot.sound.layers.back());
  }
  if (const Placement* placement = shot.scale.placement) {
    const double reach = std::max(radiusOf(outline) / 2, 1.0);
    const PixelFootprint pixel = placement->footprintAt(centroidOf(outline), reach);
    shot.pixelSize = pixel.size();
    shot.pixelSizeSigma = scaleSigmaAt(shot, outline);
    shot.scale.sigmas = nullptr;  // they are counted now
    shot.curvature = placement->curvatureAt(centroidOf(outline), 2 * reach);
    shot.warp = PixelWarp(*placement, centroidOf(outline), pixel, 3 * reach);
    // Heat crosses more pixels along their short side, as if it were conducted better that way.
    const double aspect = pixel.alongColumn.length() / pixel.alongRow.length();
    for (Slab& slab : shot.sound.medium.slabs) {
      slab.anisotropy = {slab.anisotropy[0] * aspect, slab.anisotropy[1] / aspect};
    }
  }
  return shot;
}

}  // namespace heatwake
