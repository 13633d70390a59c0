#include "heatwake/filters/judge/wall_check.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/filters/calibrate/structure/sandwich.h"
#include "heatwake/filters/calibrate/structure/zones.h"
#include "heatwake/filters/judge/thresholds.h"
#include "heatwake/filters/support/image_array.h"
#include "heatwake/filters/support/stacks.h"

namespace heatwake {
namespace {

/// The logarithm of the sideways diffusivity round the flaws over the expected one; NaN if none shows it.
double lateralDepartureOf(const Indications& indications, const LayeredMedium& medium) {
  std::vector<float> departures;
  for (const Indication& flaw : indications) {
    if (const auto model = flaw.estimates.find("model"); model != flaw.estimates.end() && flaw.depth > 0) {
      departures.push_back(static_cast<float>(std::log(model->second.number("lateral_diffusivity") /
                                                       lateralDiffusivityAbove(medium, flaw.depth))));
    }
  }
  return median(departures);
}

/// By which share the smooth reference is thinner at its thinnest than the sound curve.
double taperOf(const Shot& shot, const LayeredMedium& wall) {
  const SoundPart& part = shot.part;
  const int early = part.firstClearBin;
  const auto late =
      static_cast<int>(std::ranges::lower_bound(part.bins.begin(), part.bins.end() - 1,
                                                diffusionTime(wall, wall.thickness()), {}, &Bin::time) -
                       part.bins.begin());
  constexpr double trial = 0.1;
  LayeredMedium thinner = wall;
  thinner.slabs.back().thickness *= std::exp(-trial);
  const auto warming = [&](int bin) {
    return std::log(surfaceRise(thinner, shot.sound.excitation, part.bins[bin].time) /
                    surfaceRise(wall, shot.sound.excitation, part.bins[bin].time));
  };
  const double slope = (warming(late) - warming(early)) / std::log(wall.thickness() / thinner.thickness());
  Image ratios = frameOf(shot.reference, late);
  arrayOf(ratios) /= arrayOf(frameOf(shot.reference, early));
  if (part.structureRatio) {
    arrayOf(ratios) *=
        arrayOf(frameOf(*part.structureRatio, early)) / arrayOf(frameOf(*part.structureRatio, late));
  }
  const std::vector<float> sound = sampleOf(valuesIn(ratios, part.area.mask));
  const double excess = std::log(quantile(sound, thinnestQuantile) / median(sound));
  return slope > leastTaperSlope ? std::fmax(excess / slope, 0) : 0;
}

class WallChecker {
 public:
  WallChecker(const Shot& shot, const Indications& indications, double frameRate)
      : shot_(shot),
        indications_(indications),
        prior_(shot.part.prior ? *shot.part.prior : PartPrior{.medium = shot.sound.medium}),
        stated_(withoutCore(prior_.medium)),
        frameRate_(frameRate),
        lateralDeparture_(lateralDepartureOf(indications, shot.sound.medium)) {
    // The layer that heat takes longest to cross says the most of the wall.
    layer_ = std::ranges::max_element(
                 stated_.slabs, {},
                 [](const Slab& slab) { return slab.thickness / std::sqrt(slab.diffusivity()); }) -
             stated_.slabs.begin();
    check_.wall.stated = std::isfinite(stated_.thickness()) ? stated_.thickness() : noValue;
  }

  WallCheck check() && {
    if (std::isfinite(check_.wall.stated)) {
      measureWall();
    }
    checkSoundCurve();
    checkTwin();
    checkScale();
    std::ranges::move(thinZonesOf(shot_.part), std::back_inserter(check_.gaps));
    return std::move(check_);
  }

 private:
  double materialSigma() const {
    return prior_.materialKnown && layer_ < shot_.sound.layers.size() ? shot_.sound.layers[layer_].priorSigma
                                                                      : twinDiffusivitySigma;
  }

  void measureWall() {
    const SoundPart& part = shot_.part;
    const Witness witness = layer_ == 0 ? part.witness : Witness::statedMaterial;
    const Slab& slab = stated_.slabs[layer_];
    const LayerKnowledge& known = shot_.sound.layers[layer_];
    double logShare = 0;
    double logSigma = 0;
    if (witness != Witness::none) {
      const bool byFlaw = witness == Witness::knownFlaw;
      const double diffusivity = (byFlaw ? shot_.sound.medium.slabs.front() : slab).diffusivity();
      logShare = std::log(diffusivity / known.measured.value) / 2;
      logSigma = std::hypot(byFlaw ? known.sigma : known.priorSigma, known.measured.logSigma) / 2;
    } else if (part.twin && known.measured.reason.empty()) {
      logShare = -part.twin->late;
      logSigma = twinSigma();
    } else {
      check_.gaps.emplace_back(
          "The diffusivity was measured from this very wall, so a wall that is thin or delaminated all over "
          "would look the same. To clear the part, state its material or a diffusivity measured on a sound "
          "piece, or give a shot of a sound twin as sound-reference.shot.");
      return;
    }
    if (std::isnan(logShare) || !shot_.sound.explains) {
      return;
    }
    WallEvidence& wall = check_.wall;
    const double own = slab.thickness * std::exp(logShare);
    wall.thickness = wall.stated - slab.thickness + own;
    wall.sigma = own * logSigma;
    const double taper = taperOf(shot_, withoutCore(shot_.sound.medium));
    wall.thinnest = wall.thickness * std::exp(-taper);
    if (taper > mostTaper) {
      check_.gaps.push_back(
          fmt::format("The area taken as sound is not evenly thick: it thins from {:.2g} mm to {:.2g} mm, "
                      "too gently for an "
                      "outline. Check that against the drawing, and state a taper that belongs there among "
                      "the [[zones]].",
                      1e3 * wall.thickness, 1e3 * wall.thinnest));
    }
    isOffStated_ = witness != Witness::none && std::abs(logShare) > wallSigmas * logSigma;
  }

  /// A wrong frame rate or material changes the sideways flow by as much as the flow through the wall. A
  /// wrong thickness leaves it alone.
  std::string likelyMistake(double departure) const {
    const std::string rate =
        std::isfinite(frameRate_)
            ? fmt::format("the frame rate, which would have to be {:.3g} Hz and not {:.3g} Hz",
                          frameRate_ * std::exp(-departure), frameRate_)
            : "the frame rate";
    if (std::abs(departure) > leastTellingDeparture) {
      if (std::abs(lateralDeparture_ - departure) < std::abs(departure) / 2) {
        return fmt::format("Heat spreads sideways at the same wrong pace, so check {}, and the material.",
                           rate);
      }
      if (std::abs(lateralDeparture_) < std::abs(departure) / 4) {
        return "Heat spreads sideways as stated, so check the thickness first.";
      }
    }
    return fmt::format("{}heck the thickness, the material, and {}.",
                       departure > 0 ? "The wall may be thin or delaminated all over. If it is not, c" : "C",
                       rate);
  }

  void checkSoundCurve() {
    const SoundResponse& sound = shot_.sound;
    if (!sound.explains) {
      check_.gaps.emplace_back(
          "The area taken as sound does not cool as the stated part can: the material, thickness or frame "
          "rate "
          "may be wrong, and the depths with them, the camera's automatic gain may be on, or a flaw may fill "
          "most of the view.");
    }
    for (std::size_t layer = 0; layer < sound.layers.size(); ++layer) {
      const double expected = prior_.medium.slabs[layer].thickness;
      double seen = sound.medium.slabs[layer].thickness;
      if (sound.layers[layer].departure == 0) {
        if (layer != layer_ || !isOffStated_) {
          continue;
        }
        seen = check_.wall.thickness - check_.wall.stated + expected;
      }
      check_.gaps.push_back(fmt::format(
          "The area taken as sound cools as if {} were {:.2g} mm thick, not {:.3g} mm, which the material's "
          "spread does not explain. {}",
          sound.layers.size() == 1 ? "it" : fmt::format("layer {}", layer + 1), 1e3 * seen, 1e3 * expected,
          likelyMistake(2 * std::log(expected / seen))));
    }
    if (std::isfinite(sound.reflectorDepth)) {
      check_.gaps.push_back(
          fmt::format("The area taken as sound cools as if it were delaminated from edge to edge, about "
                      "{:.1g} mm deep. If a "
                      "bond or another layer belongs there, state it among the [[layers]].",
                      1e3 * sound.reflectorDepth));
    }
  }

  /// Of the logarithm of one sound wall's late rise over another's.
  double twinSigma() const { return std::numbers::sqrt2 * std::hypot(materialSigma() / 2, twinWallSigma); }

  void checkTwin() {
    const auto& twin = shot_.part.twin;
    if (twin && twin->late > wallSigmas * twinSigma()) {
      check_.gaps.push_back(fmt::format(
          "The whole part ends {:.0f} % warmer than its sound twin, which the material's spread does not "
          "explain: it may be thin or delaminated all over.",
          100 * std::expm1(twin->late)));
    } else if (twin && twin->hump > mostTwinHump) {
      check_.gaps.push_back(
          fmt::format("For a while the whole part is {:.0f} % warmer than its sound twin: it may be "
                      "delaminated from edge to "
                      "edge, or the two shots were not made alike.",
                      100 * std::expm1(twin->hump)));
    }
  }

  void checkScale() {
    const auto isOffScale = [](const Indication& flaw) { return isFlagged(flaw, "unlike-stated-scale"); };
    const bool isWallOff = std::ranges::any_of(shot_.sound.layers, [&](const LayerKnowledge& layer) {
      return std::abs(lateralDeparture_ - layer.departure) < std::abs(layer.departure) / 2;
    });
    Indications flagged;
    std::ranges::copy_if(indications_, std::back_inserter(flagged), isOffScale);
    const double departure = lateralDepartureOf(flagged, shot_.sound.medium);
    // One odd flaw among several that agree with the setup says nothing against it.
    if (shot_.pixelSize && !isWallOff && lateralDeparture_ / departure > 0.4) {
      check_.gaps.push_back(fmt::format(
          "Heat spreads round the flaws as if a pixel were about {} wide, not {}, so their sizes may be far "
          "off; "
          "check camera.pixel_size and its unit.",
          formatQuantity(*shot_.pixelSize * std::exp(-departure / 2), Dimension::length, 1),
          formatQuantity(*shot_.pixelSize, Dimension::length, 3)));
    }
  }

  const Shot& shot_;
  const Indications& indications_;
  PartPrior prior_;
  LayeredMedium stated_;
  double frameRate_;
  double lateralDeparture_;
  std::size_t layer_ = 0;
  bool isOffStated_ = false;
  WallCheck check_;
};

}  // namespace

WallCheck checkWall(const Shot& shot, const Indications& indications, double frameRate) {
  return WallChecker(shot, indications, frameRate).check();
}

}  // namespace heatwake
