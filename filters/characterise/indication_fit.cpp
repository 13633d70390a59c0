#include "heatwake/filters/characterise/indication_fit.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/filters/calibrate/local_paint.h"
#include "heatwake/filters/characterise/assessment.h"
#include "heatwake/filters/characterise/suggestion.h"
#include "heatwake/filters/characterise/thresholds.h"
#include "heatwake/filters/size/patch.h"
#include "heatwake/filters/support/outline.h"
#include "heatwake/filters/support/stacks.h"
#include "heatwake/filters/support/uncertainty.h"

namespace heatwake {
namespace {

/// Whether heat from the other flaw can reach the samples in time.
bool warms(const FirstFit& other, const Observation& seen, const Shot& shot) {
  if (other.outline.empty()) {
    return false;
  }
  const double reach = 4 * spreadOf(other.hypothesis, shot, seen.bins.back().time) + 3;
  const SampleGrid& grid = seen.grid;
  return std::ranges::any_of(other.outline, [&](Point vertex) {
    return std::hypot(vertex.x - std::clamp(vertex.x, grid.xOf(0), grid.xOf(grid.columns - 1)),
                      vertex.y - std::clamp(vertex.y, grid.yOf(0), grid.yOf(grid.rows - 1))) < reach;
  });
}

std::shared_ptr<const FlawModel> modelIn(const Observation& seen, const FirstFit& first, const Shot& shot) {
  return std::make_shared<FlawModel>(first.plane, first.blur(), seen, shot);
}

PeriodCurves contrastOf(const std::vector<const FirstFit*>& neighbours, const Observation& seen,
                        const Shot& shot) {
  PeriodCurves sum = PeriodCurves::Zero(periodCount, seen.grid.count());
  for (const FirstFit* first : neighbours) {
    if (warms(*first, seen, shot)) {
      sum += modelIn(seen, *first, shot)->contrast(first->hypothesis);
    }
  }
  return sum;
}

}  // namespace

IndicationFit::IndicationFit(const Indications& all, std::size_t index, const Shot& shot)
    : all_(&all), index_(index), shot_(atFlaw(shot, all[index].outline)), indication_(all[index]) {
  if (shot.sound.coupling.paint.thickness > 0) {
    const Patch patch = patchAround(all, index, shot.contrast, 1);
    std::vector<double> rise = meanCurve(cropped(shot.contrast, patch.window), patch.inside);
    std::ranges::transform(rise, meanCurve(cropped(shot.reference, patch.window), patch.inside), rise.begin(),
                           std::plus());
    Slab& paint = shot_.sound.coupling.paint;
    paint.thickness = couplingAt(shot.part, rise).paint.thickness;
    // Paint delays the heat by half of its diffusion time, which goes with the square of its thickness.
    shot_.sound.startSigma = std::hypot(
        shot.sound.startSigma, localPaintSigma * paint.thickness * paint.thickness / paint.diffusivity());
  }
}

void IndicationFit::fitAlone(const Progress& progress) {
  auto seen = observation();
  if (const auto found = seen ? searchFlaw(indication_, *seen, shot_, progress) : std::nullopt) {
    adoptBest(*found, *seen);
    firstFit_ = {found->best.outline(), found->best.hypothesis, seen->weights, found->best.model->plane()};
  }
}

void IndicationFit::fitBeside(const std::vector<const FirstFit*>& neighbours, double outlinedLoss,
                              const Progress& progress) {
  if (!firstFit_) {
    return;
  }
  Observation seen = *observation();
  seen.weights = firstFit_->weights;
  const PeriodCurves others = contrastOf(neighbours, seen, shot_);
  const double share = seen.ofClutter.apply(seen.pyramid, seen.detailsOf(seen.logRatiosOf(others))).norm() /
                       std::sqrt(misfit_.signal);
  seen.neighbours = others;
  const bool disturbed = share > noticeableNeighbours;
  auto fit =
      disturbed || mayHaveFloor(seen)
          ? std::optional(
                ModelFitter(seen, shot_).evaluate(firstFit_->hypothesis, modelIn(seen, *firstFit_, shot_)))
          : std::nullopt;
  if (fit && disturbed) {
    const auto alone = adopted_ ? std::optional(indication_) : std::nullopt;
    const Explanation found = searchAgain(*fit, seen, shot_);
    adoptBest(found, seen);
    fit = found.best;
    if (adopted_ && alone) {
      // Contrasts do not quite add. That error is taken as half of the refit's change.
      widenUncertainty(indication_, Measurand::depth, {.model = (indication_.depth - alone->depth) / 2});
      widenUncertainty(indication_, Measurand::diameter,
                       {.model = (indication_.diameter() - alone->diameter()) / 2});
    }
  }
  if (fit && mayHaveFloor(seen)) {
    tryFloor(*fit, seen, outlinedLoss, progress);
  }
  if (adopted_ && share > disturbingNeighbours) {
    addFlag(indication_, "disturbed-by-neighbour");
  }
}

void IndicationFit::keepSettledOutline() {
  Indication settled = (*all_)[index_];
  if (!hasFlagWith(settled, keepsOutline)) {
    return;
  }
  const Indication fitted = indication_;
  if (adopted_ && overlapOf(fitted.outline, settled.outline) < leastOverlapWithDrawn) {
    // The fit has found something else, so its depth is not that of what was drawn.
    indication_ = settled;
    maps_.reset();
  }
  indication_.outline = settled.outline;
  setExtent(indication_);
  if (std::isfinite(settled.diameterSigma)) {
    setUncertainty(indication_, Measurand::diameter, budgetOf(settled, Measurand::diameter));
  }
  if (adopted_) {
    suggest(indication_, fitted);
  }
}

std::optional<Observation> IndicationFit::observation() const {
  const Indication& sized = (*all_)[index_];
  if (isFlagged(sized, "surface-mark") || !(sized.area() > 0)) {
    return std::nullopt;
  }
  // Paint and marks make contrasts of their own before the flaw shows.
  const SoundPart& part = shot_.part;
  const double firstSeen =
      sized.estimates.contains("detection") ? sized.estimates.at("detection").number("first_seen") : 0;
  return observe(*all_, index_, shot_, std::fmax(firstSeen / 2, part.bins[part.firstClearBin].time));
}

void IndicationFit::adoptBest(const Explanation& found, const Observation& seen) {
  const FitAssessment assessment = assessFit(found, seen, shot_);
  indication_ = (*all_)[index_];
  const bool pixelsSayMore = assessment.misfit.isPoor() && std::isfinite(indication_.depth);
  adopted_ = assessment.refusal.empty();
  misfit_ = assessment.wholeMisfit;
  const ModelFit& cavity =
      found.rival && found.rival->hypothesis.form == FlawForm::cavity ? *found.rival : found.best;
  cavityExcess_ = misfitOf(seen, seen.ofClutter, cavity.contrast, cavity.outline()).excess;
  adopt(indication_, found.best, assessment, seen, shot_);
  if (adopted_) {
    keepMaps(seen, found.best.contrast, Image(seen.grid.columns, seen.grid.rows, indication_.depth));
  }
  if (!adopted_ || pixelsSayMore) {
    maps_.reset();
  }
}

bool IndicationFit::mayHaveFloor(const Observation& seen) const {
  const bool leavesMuch = misfit_.share() > negligibleMisfit && misfit_.share() < 1 &&
                          cavityExcess_ < mostCavityExcess * misfit_.excess &&
                          misfit_.excess > significantExcess * misfit_.texture;
  // A flat fit takes a gentle rim for the camera's blur. A floor cannot show one that is finer than its
  // cells.
  const double lens = std::max(shot_.blur.value_or(0), usualBlur);
  const bool isBlurred =
      indication_.kind != FlawKind::disbond &&
      firstFit_->blur() > std::max(lens * std::exp(shot_.blur ? 2 * statedBlurSigma : unstatedBlurSigma),
                                   std::hypot(lens, floorResolutionOf(seen.grid)));
  // A fastener draws heat from a disbond round it, much as a floor that sinks there would.
  const bool holdsFastener = std::ranges::any_of(shot_.part.structure, [&](const Zone& zone) {
    return zone.kind == ZoneKind::fastener &&
           signedDistance(indication_.outline, centroidOf(zone.outline)) < 2 * radiusOf(zone.outline);
  });
  return indication_.polarity == Polarity::hot && !holdsFastener && (leavesMuch || isBlurred);
}

void IndicationFit::tryFloor(const ModelFit& flat, Observation seen, double outlinedLoss,
                             const Progress& progress) {
  // The adapted weights play down the flat fit's residuals, which show the floor.
  seen.weights = seen.ofClutter;
  const ModelFitter fitter(seen, shot_);
  const ModelFit level = fitter.fitShape(fitter.evaluate(flat.hypothesis, flat.model), 8);
  const auto floor = fitFloor(level, seen, shot_, outlinedLoss, progress);
  // A floor is smooth, so it misses some of a steep wall. It must then be far better than the flat flaw.
  const double mostMisfit = std::min(misfit() / 2, roughFloorMisfit);
  if (floor && floor->unevenness > leastUnevenness &&
      (!floor->misfit.isPoor() || floor->misfit.share() < mostMisfit) &&
      level.cost - floor->cost > significantFloorCost * floor->misfit.texture) {
    adopted_ = hasFloor_ = true;
    misfit_ = floor->misfit;
    adopt(indication_, *floor, shot_);
    keepMaps(seen, floor->contrast, floor->wall);
  }
}

bool IndicationFit::mayHaveLevels(bool touchesOthers) const {
  return indication_.polarity == Polarity::hot && std::isfinite(indication_.depth) && shot_.pixelSize &&
         !hasFloor_ && indication_.kind != FlawKind::materialLoss &&
         (touchesOthers || misfit() > levelledMisfit);
}

bool IndicationFit::tryLevels(const std::vector<Polygon>& ignored, const Progress& progress) {
  Shot shot = shot_;
  if (adopted_) {
    // The flat fit has measured the blur and the sideways flow at the sharpest edge.
    shot.blur = firstFit_->blur();
    const double faster = std::exp(firstFit_->hypothesis.values[Unknown::logLateralDiffusivity]);
    for (Slab& slab : shot.sound.medium.slabs) {
      slab.anisotropy = {slab.anisotropy[0] * faster, slab.anisotropy[1] * faster};
    }
  }
  auto fit = fitLevels(indication_, ignored, shot, progress);
  if (!fit || !(fit->misfit < refusedLevelMisfit)) {
    return false;
  }
  adopt(indication_, *fit, shot_);
  adopted_ = true;
  maps_ = std::move(fit->maps);
  return true;
}

void IndicationFit::keepMaps(const Observation& seen, const PeriodCurves& contrast, Image depth) {
  addCoreCurves(indication_.estimates["model"], seen, contrast,
                innerPart(samplesWithin(seen.grid, indication_.outline), 0.6));
  maps_ = fittedMaps(seen, contrast, std::move(depth));
}

}  // namespace heatwake
