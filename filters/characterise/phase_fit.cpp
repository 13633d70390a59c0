#include "heatwake/filters/characterise/phase_fit.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/calibrate/calibrate.h"
#include "heatwake/filters/characterise/assessment.h"
#include "heatwake/filters/characterise/thresholds.h"
#include "heatwake/filters/support/outline.h"

namespace heatwake {
namespace {

using std::numbers::pi;

/// Of the instants before and after the sound part's crest. Contrasts up to a right angle less this can be
/// fitted.
constexpr double sideAngle = pi / 12;
constexpr int startsFollowed = 4;

/// The oscillation at those two instants. Their ratio holds the phase, and no pixel's gain.
struct Instants {
  Stack contrast;
  Stack reference;
};

Instants instantsOf(const Image& contrast, const LayeredMedium& medium, double frequency) {
  const double omega = 2 * pi * frequency;
  const double crest = 2 * pi + std::arg(surfaceAdmittance(medium, {0, omega}));
  Stack stack(contrast.width, contrast.height,
              {Bin{(crest - sideAngle) / omega, 1}, Bin{(crest + sideAngle) / omega, 1}});
  Instants instants{stack, stack};
  for (const int bin : {0, 1}) {
    std::ranges::fill(instants.reference.frame(bin), std::cos(sideAngle));
    std::ranges::transform(contrast.pixels, instants.contrast.frame(bin).begin(), [=](float phase) {
      return std::cos(phase + (2 * bin - 1) * sideAngle) - std::cos(sideAngle);
    });
  }
  return instants;
}

/// Cracks of three resistances and cavities, each at the depths that fit better than their neighbours; best
/// first.
std::vector<ModelFit> startsFor(const ModelFit& first, const ModelFitter& fitter, const Shot& shot) {
  const double length = diffusionDepth(shot.sound.medium, 1 / (pi * *shot.sound.excitation.frequency));
  const double radius = radiusOf(first.outline());
  std::vector<ModelFit> starts;
  for (const double contact : {noValue, 0.01, 0.2, 0.6}) {
    std::vector<ModelFit> row;
    for (int step = 0; step < 16; ++step) {
      Hypothesis hypothesis = hypothesisOf(std::isnan(contact) ? FlawForm::cavity : FlawForm::crack,
                                           0.03 * length * std::pow(1.33, step), radius, shot);
      hypothesis.values[Unknown::contact] = std::fmax(contact, 0);
      row.push_back(fitter.evaluate(hypothesis, first.model));
    }
    for (std::size_t i = 0; i < row.size(); ++i) {
      if ((i == 0 || row[i].cost < row[i - 1].cost) &&
          (i + 1 == row.size() || row[i].cost <= row[i + 1].cost)) {
        starts.push_back(row[i]);
      }
    }
  }
  std::ranges::for_each(starts, [&](ModelFit& start) { start = fitter.fitRigid(start, 6); });
  std::ranges::stable_sort(starts, {}, &ModelFit::cost);
  return starts;
}

/// The best fit of each valley, all with a free shape.
std::vector<ModelFit> rivalsFor(const ModelFit& first, const ModelFitter& fitter, const Shot& shot) {
  std::vector<ModelFit> fits;
  for (const ModelFit& start : startsFor(first, fitter, shot)) {
    const auto alike = [&](const ModelFit& fit) {
      return fit.hypothesis.form == start.hypothesis.form &&
             std::abs(fit.hypothesis.values[Unknown::logDepth] - start.hypothesis.values[Unknown::logDepth]) <
                 0.1;
    };
    if (fits.size() < startsFollowed && std::ranges::none_of(fits, alike)) {
      fits.push_back(start);
    }
  }
  std::ranges::for_each(fits, [&](ModelFit& fit) { fit = fitter.fitShape(fit, 10); });
  return fits;
}

void fitOne(Indication& indication, const Observation& seen, const Shot& shot) {
  const ModelFitter fitter(seen, shot);
  const double length = diffusionDepth(shot.sound.medium, 1 / (pi * *shot.sound.excitation.frequency));
  std::vector<ModelFit> fits;
  const Point centre = indication.centre();
  // Near the blind depth, the phase shows the halo of a small flaw, which passes for a larger one.
  for (const double share : {1.0, 0.5}) {
    Polygon outline = indication.outline;
    std::ranges::for_each(outline, [&](Point& vertex) {
      vertex = {std::lerp(centre.x, vertex.x, share), std::lerp(centre.y, vertex.y, share)};
    });
    const double radius = share * indication.diameter() / 2;
    const auto rough = fitter.start(outline, hypothesisOf(FlawForm::crack, length / 2, radius, shot));
    if (const auto starts = rough ? startsFor(*rough, fitter, shot) : std::vector<ModelFit>();
        !starts.empty()) {
      // The valleys show only once the shape is about right.
      std::ranges::move(rivalsFor(fitter.fitShape(starts.front(), 8), fitter, shot),
                        std::back_inserter(fits));
    }
  }
  if (fits.empty()) {
    return;
  }
  std::ranges::stable_sort(fits, {}, &ModelFit::cost);
  const FitAssessment assessment = assessFit({fits.front()}, seen, shot);
  Record& record = indication.estimates["model"].set("misfit", assessment.misfit.share());
  if (!assessment.refusal.empty()) {
    record.set("diameter", noValue, Dimension::pixels).set("reason", assessment.refusal);
    return;
  }
  Budget budget = assessment.sigmas.logDiameter;
  for (const ModelFit& fit : fits) {
    if (fit.cost - fits.front().cost < std::pow(4 * assessment.inflation, 2)) {
      budget.model = std::max(budget.model,
                              std::abs(std::log(areaOf(fit.outline()) / areaOf(fits.front().outline()))) / 2);
    }
  }
  indication.outline = withinFrame(fits.front().outline(), seen.frameWidth, seen.frameHeight);
  setExtent(indication);
  budget.model = std::hypot(budget.model, unseenValleys);
  budget.scale = shot.pixelSizeSigma;
  setUncertainty(indication, Measurand::diameter, budget.times(indication.diameter()));
  removeFlag(indication, "not-extrapolated");
  record.set("diameter", indication.diameter(), Dimension::pixels)
      .set("diameter_sigma", indication.diameterSigma, Dimension::pixels);
}

}  // namespace

void fitPhaseFlaws(Indications& indications, const Image& contrast, const Setup& setup,
                   const ShotScale& scale, double frequency, const Progress& progress) {
  const LayeredMedium medium = *mediumOf(setup.specimen);
  const Instants instants = instantsOf(contrast, medium, frequency);
  Stack rise = instants.contrast;
  std::ranges::transform(rise.pixels, instants.reference.pixels, rise.pixels.begin(), std::plus());
  const SoundPart part = calibrateWall(rise, findSoundArea(contrast), std::nullopt).part;
  Shot shot = withConditions({instants.contrast, instants.reference, part}, setup, scale, {});
  shot.coldKnown = true;  // a phase needs no cold level
  shot.sound = statedResponse(partPriorOf(setup, setup.specimen));
  shot.sound.medium = medium;
  shot.sound.excitation = {.kind = ExcitationKind::periodic, .frequency = frequency};
  const Indications found = indications;
  parallelFor(
      static_cast<int>(found.size()),
      [&](int index) {
        const Shot own = atFlaw(shot, found[index].outline);
        if (const auto seen = observe(found, index, own, 0)) {
          fitOne(indications[index], *seen, own);
        }
      },
      progress);
}

}  // namespace heatwake
