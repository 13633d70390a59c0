#include "heatwake/filters/characterise/inversion/invert.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/calibrate/contrast/contrast_noise.h"
#include "heatwake/filters/characterise/inversion/lateral_flow.h"
#include "heatwake/filters/characterise/thresholds.h"
#include "heatwake/filters/size/early_anomaly.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/smooth_frames.h"

namespace heatwake {
namespace {

/// The contrast that each pixel within the outline would show if the flaw had no edge, to first order.
Stack withoutEdge(const Stack& contrast, const Mask& inside, const Shot& shot, double depth,
                  double smoothing) {
  // Later than this the fits have ended, and first order would not do.
  const auto last = std::ranges::find_if(contrast.bins.begin() + 1, contrast.bins.end(), [&](const Bin& bin) {
    return diffusionDepth(shot.sound.medium, bin.time) > 1.5 * depth;
  });
  const Stack shares = sharesOfEndless(inside, depth, {contrast.bins.begin(), last}, shot, smoothing);
  Stack result = smoothFrames(contrast, smoothing);
  for (int bin = 0; bin < result.count(); ++bin) {
    const auto frame = result.frame(bin);
    const auto share = shares.frame(std::min(bin, shares.count() - 1));
    for (std::size_t i = 0; i < frame.size(); ++i) {
      frame[i] = inside[i] != 0 ? frame[i] / share[i] : noPixel;
    }
  }
  return result;
}

void paste(const DepthMaps& local, Window window, DepthMaps& maps) {
  for (int y = 0; y < window.height; ++y) {
    for (int x = 0; x < window.width; ++x) {
      if (std::isfinite(local.depth(x, y))) {
        for (Image DepthMaps::*map : {&DepthMaps::depth, &DepthMaps::sigma, &DepthMaps::misfit}) {
          (maps.*map)(window.x + x, window.y + y) = (local.*map)(x, y);
        }
      }
    }
  }
}

}  // namespace

DepthMaps blankDepthMaps(int width, int height) {
  const Image blank(width, height, noPixel);
  return {blank, blank, blank};
}

DepthMaps invertIndications(Indications& indications, const Shot& shot, double smoothing,
                            const Progress& progress, std::optional<std::size_t> only) {
  const Stack& contrast = shot.contrast;
  const ContrastNoise noise(shot);
  std::map<Polarity, std::vector<ReflectorTable>> candidates;
  for (const Indication& indication : indications) {
    if (!candidates.contains(indication.polarity)) {
      candidates[indication.polarity] = reflectorTablesFor(indication.polarity, shot, contrast.bins);
    }
  }

  const Indications sized = indications;
  std::vector<std::pair<Window, DepthMaps>> locals(indications.size());
  const auto invertOne = [&](int index) {
    Indication& indication = indications[index];
    const Shot own = atFlaw(shot, indication.outline);
    const auto ofZone = shot.part.structureRatio ? reflectorTablesFor(indication.polarity, own, contrast.bins)
                                                 : std::vector<ReflectorTable>();
    const Patch patch = patchAround(sized, index, contrast);
    const Stack local = cropped(contrast, patch.window);
    const CoreCurves core{contrast.bins, meanCurve(local, patch.core),
                          meanCurve(cropped(shot.reference, patch.window), patch.core),
                          noise.ofBins(static_cast<double>(countOf(patch.core))),
                          earlyAnomalyOf(patch, shot.heating).ofCore};
    if (const ReflectorTable* chosen = measureDepth(
            indication, patch, core, own, ofZone.empty() ? candidates.at(indication.polarity) : ofZone)) {
      // One pixel cannot tell a shallow flaw's depth from its scale and gain, so it leans on the whole flaw.
      const Expectation expected{
          .scaleSpread = chosen->reflector.isSink ? Expectation{}.scaleSpread : looseScaleSigma,
          .depth = indication.depth};
      DepthMaps maps =
          invertPixels(withoutEdge(local, patch.inside, own, indication.depth, smoothing), core.soundRise,
                       chosen->table, noise.ofBins(pixelsAveragedBy(smoothing)), expected);
      // Each pixel shares what is uncertain about the flaw as a whole.
      std::ranges::for_each(maps.sigma.pixels,
                            [&](float& sigma) { sigma = std::hypot(sigma, indication.depthSigma); });
      locals[index] = {patch.window, std::move(maps)};
    }
  };
  if (only) {
    invertOne(static_cast<int>(*only));
  } else {
    parallelFor(static_cast<int>(indications.size()), invertOne, progress);
  }

  DepthMaps maps = blankDepthMaps(contrast.width, contrast.height);
  for (const auto& [window, local] : locals) {
    paste(local, window, maps);
  }
  return maps;
}

DepthMaps invertEverywhere(const Shot& shot, double smoothing, const Progress& progress) {
  const Stack& contrast = shot.contrast;
  return invertPixels(
      smoothFrames(contrast, smoothing), medianCurve(shot.reference),
      tabulateContrast(shot.sound.medium, shot.sound.excitation, contrast.bins, {}, shot.sound.coupling),
      ContrastNoise(shot).ofBins(pixelsAveragedBy(smoothing)), {}, progress);
}

}  // namespace heatwake
