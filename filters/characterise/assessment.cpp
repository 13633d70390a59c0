#include "heatwake/filters/characterise/assessment.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/filters/calibrate/structure/zones.h"
#include "heatwake/filters/characterise/inversion/depth_fit.h"
#include "heatwake/filters/characterise/inversion/flaw_depth.h"
#include "heatwake/filters/size/size.h"
#include "heatwake/filters/support/outline.h"

namespace heatwake {
namespace {

constexpr const char* noDisbond = "Only a disbond has one.";
constexpr const char* maybeNoDisbond = "The flaw may not be a disbond.";

double logRatioOfDiameters(const ModelFit& a, const ModelFit& b) {
  return std::log(areaOf(a.outline()) / areaOf(b.outline())) / 2;
}

std::string whyRefused(const ModelFit& fit, const FitAssessment& assessment, const Observation& seen,
                       const Shot& shot) {
  const double depth = fit.hypothesis.flaw().depth;
  if (const Misfit whole = misfitOf(seen, seen.ofClutter, fit.contrast, fit.outline());
      !(whole.signal > leastSignal * whole.texture)) {
    return "Its contrast is too faint for a model.";
  }
  const Polygon outline = withinFrame(fit.outline(), seen.frameWidth, seen.frameHeight);
  const bool strayed =
      std::abs(std::log(areaOf(outline) / areaOf(seen.outline))) > std::log(mostAreaRatio) ||
      signedDistance(outline, centroidOf(seen.outline)) > std::sqrt(areaOf(seen.outline)) / 2;
  const double unexplained =
      std::min(assessment.misfit.share(), misfitOf(seen, seen.weights, fit.contrast, fit.outline()).share());
  if (strayed || !(unexplained < refusedMisfit)) {
    return "No flat flaw in the stated part explains its contrast.";
  }
  if (shot.sound.excitation.kind == ExcitationKind::periodic) {
    return assessment.sigmas.logDiameter.sigma() < widestLogSigma
               ? ""
               : "Flaws of quite different sizes fit it equally well.";
  }
  if (depth < diffusionDepth(shot.sound.medium, seen.bins.front().time)) {
    return whyNoDepth(DepthVerdict::tooShallow);
  }
  if (!(std::max(assessment.sigmas.logDepth.sigma(), assessment.sigmas.logDiameter.sigma()) <
        widestLogSigma)) {
    return "Flaws of quite different sizes and depths fit it equally well.";
  }
  return "";
}

/// The kind shows in the late cooling. Whether a part of the flaw beyond the edge may have changed that.
bool feelsUnseenPart(const Indication& indication, const ModelFit& fit, const Observation& seen,
                     const Shot& shot) {
  return isFlagged(indication, "cut-by-edge") &&
         spreadOf(fit.hypothesis, shot, seen.bins.back().time) > std::sqrt(indication.area()) / 3;
}

FlawKind kindOf(const ModelFit& fit, const FitAssessment& assessment) {
  if (!assessment.kindKnown() || assessment.misfit.isPoor()) {
    return FlawKind::unknown;
  }
  const FlawForm form = fit.hypothesis.form;
  return form == FlawForm::crack    ? FlawKind::disbond
         : form == FlawForm::cavity ? FlawKind::materialLoss
                                    : FlawKind::inclusion;
}

void setResistance(Indication& indication, Record& record, const Hypothesis& hypothesis,
                   const FitAssessment& assessment, const Shot& shot) {
  if (indication.kind != FlawKind::disbond || !shot.conductivityKnown) {
    indication.reasons["resistance"] = indication.kind == FlawKind::disbond
                                           ? "It needs the conductivity, and not only the diffusivity."
                                       : indication.kind == FlawKind::unknown ? maybeNoDisbond
                                                                              : noDisbond;
    return;
  }
  const double contact = hypothesis.values[Unknown::contact];
  const double sigma = assessment.sigmas.unknowns[Unknown::contact];
  const double least = hypothesis.resistanceAt(std::min(contact + 2 * sigma, 1.0));
  record.set("resistance_least", least, Dimension::thermalResistance)
      .set("air_gap_least", airGapOf(least), Dimension::length);
  if (sigma > widestLogSigma * contact * (1 - contact)) {
    indication.reasons["resistance"] =
        fmt::format("It lets too little heat through to measure; it is at least {:.2g} m2 K/W.", least);
    return;
  }
  indication.resistance = hypothesis.resistanceAt(contact);
  indication.reasons.erase("resistance");
  const double share =
      std::hypot(sigma / (contact * (1 - contact)), shot.sound.diffusivitySigmaAt(indication.depth) / 2);
  record.set("resistance", indication.resistance, Dimension::thermalResistance)
      .set("resistance_sigma", share * indication.resistance, Dimension::thermalResistance)
      .set("air_gap", airGapOf(indication.resistance), Dimension::length)
      .set("air_gap_sigma", airGapOf((1 + share) * indication.resistance) - airGapOf(indication.resistance),
           Dimension::length);
}

/// Takes over a fit's size and depth, and drops the flags that concerned those of earlier methods.
void adoptSizeAndDepth(Indication& indication, Polygon outline, const Budget& ofDiameter, double depth,
                       const Budget& ofDepth, const Shot& shot) {
  indication.outline = std::move(outline);
  setExtent(indication);
  indication.depth = depth;
  setUncertainty(indication, Measurand::diameter, ofDiameter);
  setUncertainty(indication, Measurand::depth, ofDepth);
  widenUncertainty(indication, Measurand::diameter, {.scale = shot.pixelSizeSigma * indication.diameter()});
  allowForSoundPart(indication, shot);
  const double diameterSigma = ofDiameter.sigma();
  indication.reasons.erase("depth");
  indication.reasons.erase("diameter");
  removeFlagsWith(indication, clearedByModelFit);
  if (diameterSigma < resolvedSigmaShare * indication.diameter()) {
    removeFlag(indication, "unresolved");
  }
  indication.estimates["model"] = Record()
                                      .set("depth", depth, Dimension::length)
                                      .set("depth_sigma", ofDepth.sigma(), Dimension::length)
                                      .set("diameter", indication.diameter(), Dimension::pixels)
                                      .set("diameter_sigma", diameterSigma, Dimension::pixels);
}

/// From the integral of the thickness lost, in metres times square pixels.
void setVolumeLost(Indication& indication, double lossTimesArea, const Shot& shot) {
  if (shot.pixelSize && std::isfinite(lossTimesArea)) {
    indication.estimates["model"].set("volume_lost", lossTimesArea * *shot.pixelSize * *shot.pixelSize,
                                      Dimension::volume);
  }
}

void flagIfPoor(Indication& indication, const Misfit& misfit) {
  if (misfit.isPoor() && std::isfinite(indication.depth)) {
    // The fit's own sigma holds only for the right model. A wrong one may err by the share that it misses.
    const double beyond = std::min(misfit.share() - poorMisfit, mostMisfitCounted);
    widenUncertainty(indication, Measurand::depth,
                     {.model = indication.depth * (beyond + absorbedMisfit * poorMisfit)});
    widenUncertainty(indication, Measurand::diameter, {.model = indication.diameter() * beyond / 2});
    addFlag(indication, "poor-fit");
  }
}

void flagIfSmall(Indication& indication, const ModelFit& fit, const Shot& shot) {
  const double crossing = diffusionTime(shot.sound.medium, indication.depth);
  if (4 * indication.area() / perimeterOf(indication.outline) <
      2 * spreadOf(fit.hypothesis, shot, crossing)) {
    addFlag(indication, "small-for-depth",
            "Its size rests on the model and the stated material more than on its image.");
  }
}

/// The model has one wall, so it misreads a flaw whose contrast is not far above the unevenness of the
/// structure.
void allowForStructure(Indication& indication, const ModelFit& fit, const Observation& seen,
                       const Shot& shot) {
  Eigen::Index peak = 0;
  const double contrast = fit.contrast.cwiseAbs().rowwise().maxCoeff().maxCoeff(&peak);
  const double time = seen.periodTimes()[peak];
  const double reach = radiusOf(indication.outline) + spreadOf(fit.hypothesis, shot, time);
  const Polygon felt =
      offsetToArea(indication.outline, std::numbers::pi * reach * reach, seen.frameWidth, seen.frameHeight);
  const double share = std::min(structureSpreadIn(felt, shot.part, time) / contrast, 1.0);
  widenUncertainty(indication, Measurand::diameter,
                   {.model = zoneBorderError * share * share * indication.diameter()});
  widenUncertainty(indication, Measurand::depth,
                   {.model = zoneBorderError / 5 * share * share * indication.depth});
  if (share > mostStructureShare) {
    addFlag(indication, "poor-fit",
            "The structure changes as much round it as it does itself, so it may be larger.");
  }
}

/// A smooth reference follows a wall that tapers, and takes that much of the contrast with it. What is left
/// of a thin wall then looks like a tight disbond at a lesser depth.
void allowForTaper(Indication& indication, const ModelFit& fit, const Shot& shot) {
  if (shot.part.structureRatio || shot.sound.excitation.kind == ExcitationKind::periodic ||
      std::isinf(shot.sound.medium.thickness())) {
    return;
  }
  const Point centre = indication.centre();
  const std::size_t pixel =
      std::clamp<long>(std::lround(centre.y), 0, shot.reference.height - 1) * shot.reference.width +
      std::clamp<long>(std::lround(centre.x), 0, shot.reference.width - 1);
  const auto gainIn = [&](int bin) { return shot.reference.frame(bin)[pixel] / shot.part.curve[bin]; };
  const double taken = std::log(gainIn(shot.reference.count() - 1) / gainIn(shot.part.firstClearBin));
  if (taken > std::max<double>(leastTaperContrast, fit.contrast.maxCoeff() / 3)) {
    widenUncertainty(indication, Measurand::depth,
                     {.model = (shot.sound.medium.thickness() - indication.depth) / 3});
    indication.kind = FlawKind::unknown;
    addFlag(indication, "poor-fit",
            "The wall round it is thinner too, so it may be the thin end of a taper.");
  }
}

/// Sideways flow is a ruler that does not depend on the stated pixel size.
void checkScale(Indication& indication, const ModelFit& fit, const FitAssessment& assessment,
                const Observation& seen, const Shot& shot) {
  const double departure = fit.hypothesis.values[Unknown::logLateralDiffusivity];
  // Fibres that the setup does not mention spread heat faster, and never slower.
  const bool mayHaveFibres = shot.sound.medium.slabs.front().conductivity < mostLaminateConductivity;
  // The fit's own prior has been widened if the shot contradicted it.
  const Prior stated =
      hypothesisOf(fit.hypothesis.form, indication.depth, 1, shot).priors[Unknown::logLateralDiffusivity];
  const double sigma = std::hypot(stated.sigma, assessment.sigmas.unknowns[Unknown::logLateralDiffusivity]);
  const double allowed = std::max(grossScaleDeparture, 3 * sigma) +
                         (departure > 0 && mayHaveFibres ? std::log(mostUnstatedAnisotropy) : 0);
  removeFlag(indication, "unlike-stated-scale");
  if (!shot.pixelSize || !(std::abs(departure) > allowed) || assessment.misfit.isPoor()) {
    return;
  }
  if (spreadOf(fit.hypothesis, shot, seen.bins.back().time) > leastResolvedSpread) {
    addFlag(indication, "unlike-stated-scale");
  } else {
    addFlag(indication, "unlike-stated-diffusivity",
            "No sideways flow shows at all, so nothing confirms the pixel size; check it.");
  }
}

/// In an isotropic part the sideways flow measures the very diffusivity on which the depth rests.
void checkLateralDiffusivity(Indication& indication, const ModelFit& fit, const FitAssessment& assessment,
                             const Shot& shot) {
  const bool isotropic = std::ranges::all_of(shot.sound.medium.slabs, isIsotropic);
  const double departure = fit.hypothesis.values[Unknown::logLateralDiffusivity];
  const double sigma = std::hypot(assessment.sigmas.unknowns[Unknown::logLateralDiffusivity], spreadingError);
  const double allowed =
      3 * sigma + 2 * std::hypot(shot.sound.diffusivitySigmaAt(indication.depth), 2 * shot.pixelSizeSigma);
  // The departure in sigmas of the sound curve's diffusivity; 0 if that has no sigma.
  const double against = std::fmax(std::abs(departure) / shot.sound.layers.front().measured.logSigma, 0);
  if (isotropic && shot.pixelSize && shot.conductivityKnown && std::abs(departure) > allowed && against < 4) {
    // The diffusivity or the pixel size is wrong: even odds, less the sound curve's evidence.
    const double odds = std::exp(-against * against / 2);
    widenUncertainty(indication, Measurand::depth,
                     {.material = indication.depth * departure / 2 * std::sqrt(odds / (1 + odds))});
    addFlag(
        indication, "unlike-stated-diffusivity",
        fmt::format(
            "It has {:.2f} times the stated diffusivity. If the pixel size is right and "
            "the material isotropic, its depth is {:.2f} times that given; the uncertainty allows for that.",
            std::exp(departure), std::exp(departure / 2)));
  }
}

}  // namespace

FitAssessment assessFit(const Explanation& found, const Observation& seen, const Shot& shot) {
  const ModelFit& fit = found.best;
  // A real gap is never even. That shows once heat leaks through it, and says nothing against the depth.
  const BuriedFlaw flaw = fit.hypothesis.flaw();
  const bool leaks = flaw.form == FlawForm::crack && shot.sound.excitation.kind != ExcitationKind::periodic;
  const double until = leaks ? leakingTime * diffusionTime(shot.sound.medium, flaw.depth)
                             : std::numeric_limits<double>::infinity();
  const Misfit left = misfitOf(seen, seen.weights, fit.contrast, fit.outline());
  const Misfit whole = misfitOf(seen, seen.ofClutter, fit.contrast, fit.outline());
  FitAssessment assessment{misfitOf(seen, seen.ofClutter, fit.contrast, fit.outline(), until), whole,
                           left.inflation(), ModelFitter(seen, shot).sigmasOf(fit)};
  // The least of three misfits counts: clutter weights overrate a shape that the sound part lacks.
  for (const Misfit& other :
       {whole, misfitOf(seen, seen.ofClutter.even(), fit.contrast, fit.outline(), until)}) {
    assessment.misfit = other.share() < assessment.misfit.share() ? other : assessment.misfit;
  }
  auto& [unknowns, logDepth, logDiameter] = assessment.sigmas;
  std::ranges::for_each(unknowns, [&](double& sigma) { sigma *= assessment.inflation; });
  unknowns[Unknown::contact] = std::hypot(unknowns[Unknown::contact], contactError);
  for (Budget* budget : {&logDepth, &logDiameter}) {
    budget->model = std::hypot(flatModelError, budget->clutter * absorbedMisfit * std::sqrt(left.excess));
    budget->clutter *= std::sqrt(left.texture);
  }
  logDiameter.model = std::hypot(logDiameter.model, edgeError / (2 * radiusOf(fit.outline())));
  if (leaks) {
    const double blurred = spreadOf(fit.hypothesis, shot, diffusionTime(shot.sound.medium, flaw.depth));
    logDiameter.model =
        std::hypot(logDiameter.model, gapUnevenness * fit.hypothesis.values[Unknown::contact] * blurred /
                                          (2 * radiusOf(fit.outline())));
  }
  if (const auto& rival = found.rival) {
    // The adapted weights play down the winner's own residuals, so the clutter's must not favour the rival.
    const double rivals = misfitOf(seen, seen.ofClutter, rival->contrast, fit.outline()).excess;
    assessment.kindMargin = whole.excess - rivals > significantExcess * whole.texture
                                ? 0
                                : std::sqrt(rival->cost - fit.cost) / assessment.inflation;
    if (!assessment.kindKnown()) {
      const double weight = 1 / std::max(assessment.kindMargin, 1.0);
      logDepth.model = std::hypot(
          logDepth.model, weight * std::log(rival->hypothesis.flaw().depth / fit.hypothesis.flaw().depth));
      logDiameter.model = std::hypot(logDiameter.model, weight * logRatioOfDiameters(*rival, fit));
    }
  }
  assessment.refusal = whyRefused(fit, assessment, seen, shot);
  return assessment;
}

void adopt(Indication& indication, const ModelFit& fit, const FitAssessment& assessment,
           const Observation& seen, const Shot& shot) {
  Record& record = indication.estimates["model"];
  if (!assessment.refusal.empty()) {
    record.set("depth", noValue, Dimension::length)
        .set("misfit", assessment.misfit.share())
        .set("reason", assessment.refusal);
    indication.reasons["resistance"] = assessment.refusal;
    flagIfPoor(indication, assessment.misfit);
    if (assessment.misfit.isPoor()) {
      // Neither size can be trusted over the other.
      widenUncertainty(indication, Measurand::diameter,
                       {.model = 2 * radiusOf(fit.outline()) - indication.diameter()});
    }
    return;
  }
  const Hypothesis& hypothesis = fit.hypothesis;
  const Polygon outline = withinFrame(fit.outline(), seen.frameWidth, seen.frameHeight);
  const double depth = hypothesis.flaw().depth;
  // Where the size from the pictures alone is clearly another, the fit may have stopped at a wrong shape.
  Budget ofDiameter = assessment.sigmas.logDiameter.times(2 * radiusOf(outline));
  const double apart = std::abs(2 * radiusOf(outline) - indication.diameter()) - 2 * indication.diameterSigma;
  ofDiameter.model = std::hypot(ofDiameter.model, std::fmax(apart, 0) / 2);
  adoptSizeAndDepth(indication, outline, ofDiameter, depth, assessment.sigmas.logDepth.times(depth), shot);
  indication.kind =
      feelsUnseenPart(indication, fit, seen, shot) ? FlawKind::unknown : kindOf(fit, assessment);
  allowForTaper(indication, fit, shot);
  record.set("misfit", assessment.misfit.share())
      .set("blur", std::exp(hypothesis.values[Unknown::logBlur]), Dimension::pixels);
  if (std::isfinite(assessment.kindMargin)) {
    record.set("kind_margin", assessment.kindMargin);
  }
  if (shot.pixelSize) {
    record.set("lateral_diffusivity", std::pow(spreadOf(hypothesis, shot, 1) * *shot.pixelSize, 2),
               Dimension::diffusivity);
  }
  if (indication.kind == FlawKind::materialLoss) {
    setVolumeLost(indication, (shot.sound.medium.thickness() - depth) * indication.area(), shot);
  }
  setResistance(indication, record, hypothesis, assessment, shot);
  checkScale(indication, fit, assessment, seen, shot);
  checkLateralDiffusivity(indication, fit, assessment, shot);
  allowForStructure(indication, fit, seen, shot);
  flagIfSmall(indication, fit, shot);
  flagIfPoor(indication, assessment.misfit);
}

void adopt(Indication& indication, const FloorFit& fit, const Shot& shot) {
  // This fit holds the start of heating fixed, so the flat fit's share for that is carried over.
  Budget ofWall = fit.leastWallBudget;
  ofWall.timing =
      std::fmax(budgetOf(indication, Measurand::depth).timing / indication.depth, 0) * fit.leastWall;
  adoptSizeAndDepth(indication, fit.outline, fit.diameterBudget, fit.leastWall, ofWall, shot);
  indication.resistance = noValue;
  indication.estimates["model"]
      .set("misfit", fit.misfit.share())
      .set("thinnest_x", fit.thinnest.x, Dimension::pixels)
      .set("thinnest_y", fit.thinnest.y, Dimension::pixels);
  if (fit.misfit.isPoor()) {
    indication.kind = FlawKind::unknown;
    indication.reasons["resistance"] = maybeNoDisbond;
    widenUncertainty(indication, Measurand::depth, {.model = stackedDisbondError * fit.leastWall});
    addFlag(indication, "uneven-depth", "The depth is the least.");
    addFlag(indication, "poor-fit",
            "It may be a cavity with steep walls, or open disbonds that lie over one another.");
    return;
  }
  indication.kind = FlawKind::materialLoss;
  indication.reasons["resistance"] = noDisbond;
  setVolumeLost(indication, fit.lossTimesArea, shot);
  addFlag(indication, "uneven-depth",
          fmt::format("The depth is the least remaining wall, and the outline lies at {:g} % of "
                      "the greatest loss; a pit narrower than the wall is thick may be deeper.",
                      100 * fit.outlinedLoss));
}

void adopt(Indication& indication, const LevelFit& fit, const Shot& shot) {
  adoptSizeAndDepth(indication, fit.outline, fit.diameterBudget, fit.levels.front().depth, fit.depthBudget,
                    shot);
  std::vector<Level> levels = fit.levels;
  for (Level& level : levels) {
    level.depthSigma =
        std::hypot(level.depthSigma, level.depth * shot.sound.diffusivitySigmaAt(level.depth) / 2);
  }
  setLevels(indication, levels);
  indication.kind = FlawKind::disbond;
  indication.resistance = noValue;
  indication.reasons["resistance"] = "It has several levels.";
  indication.estimates["model"].set("misfit", fit.misfit);
  // These were of the shallowest level alone.
  for (const char* method : {"fwhm", "deblurred_fwhm", "histogram_area"}) {
    indication.estimates.erase(method);
  }
  removeFlag(indication, "touches-neighbour");
  removeFlag(indication, "disturbed-by-neighbour");
  addFlag(indication, "several-levels");
  Indications alone = {indication};
  flagContacts(alone, shot.contrast);
  indication = alone.front();
}

void addCoreCurves(Record& record, const Observation& seen, const PeriodCurves& contrast, const Mask& core) {
  const PeriodCurves model = seen.logRatiosOf(contrast);
  PeriodCurve measured = PeriodCurve::Zero();
  PeriodCurve modelled = PeriodCurve::Zero();
  float count = 0;
  for (int sample = 0; sample < seen.grid.count(); ++sample) {
    const float weight = core[sample] != 0 ? seen.valid[sample] : 0;
    measured += weight * seen.logRatios.col(sample);
    modelled += weight * model.col(sample);
    count += weight;
  }
  const Eigen::ArrayXf series = Eigen::ArrayXf(measured / count).head(seen.periods);
  const Eigen::ArrayXf fit = Eigen::ArrayXf(modelled / count).head(seen.periods);
  const auto relative = [](const Eigen::ArrayXf& logs) {
    const Eigen::ArrayXf values = logs.expm1();
    return std::vector<double>(values.begin(), values.end());
  };
  record.set("times", seen.periodTimes(), Dimension::time)
      .set("series", relative(series))
      .set("fit", relative(fit + (series - fit).mean()));
}

}  // namespace heatwake
