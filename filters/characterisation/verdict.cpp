#include "heatwake/filters/characterisation/verdict.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/filters/inversion/depth_fit.h"
#include "heatwake/filters/sizing/size.h"

namespace heatwake {
namespace {

/// By which the model differs from finite volumes on fine grids: in size and depth, and in Unknown::contact.
constexpr double modelError = 0.005;
constexpr double contactError = 0.007;
/// The same for Unknown::logSpreading.
constexpr double spreadingError = 0.02;
/// What an estimated cold level adds to size and depth.
constexpr double coldLevelError = 0.02;

/// Ten standard deviations, as a chi squared: a free outline finds less than that in noise.
constexpr double leastSignal = 100;
/// A fit whose area departs further from the first estimate has caught something else.
constexpr double mostAreaRatio = 5;

constexpr const char* noDisbond = "Only a disbond has one.";

double logRatioOfDiameters(const ModelFit& a, const ModelFit& b) {
  return std::log(areaOf(a.outline()) / areaOf(b.outline())) / 2;
}

std::string whyRefused(const ModelFit& fit, const FitVerdict& verdict, const Observation& seen,
                       const KnownShot& known) {
  const double depth = fit.hypothesis.flaw().depth;
  if (!(verdict.misfit.signal > leastSignal * verdict.misfit.texture)) {
    return "Its contrast is too faint for a model.";
  }
  const Polygon outline = withinFrame(fit.outline(), seen.frameWidth, seen.frameHeight);
  const bool strayed =
      std::abs(std::log(areaOf(outline) / areaOf(seen.outline))) > std::log(mostAreaRatio) ||
      signedDistance(outline, centroidOf(seen.outline)) > std::sqrt(areaOf(seen.outline)) / 2;
  if (strayed || !(verdict.misfit.share() < 0.3)) {
    return "No flat flaw in the stated part explains its contrast.";
  }
  if (known.excitation.kind == ExcitationKind::periodic) {
    return verdict.sigmas.logDiameter < widestLogSigma
               ? ""
               : "Flaws of quite different sizes fit it equally well.";
  }
  if (depth < diffusionDepth(known.medium, seen.bins.front().time)) {
    return whyNoDepth(DepthVerdict::tooShallow);
  }
  if (!(std::max(verdict.sigmas.unknowns[Unknown::logDepth], verdict.sigmas.logDiameter) < widestLogSigma)) {
    return "Flaws of quite different sizes and depths fit it equally well.";
  }
  return "";
}

/// The kind shows in how the heat gets away at last, which a flaw's unseen part changes if it is within
/// reach.
bool feelsUnseenPart(const Indication& indication, const ModelFit& fit, const Observation& seen,
                     const KnownShot& known) {
  return indication.hasFlag("cut-by-edge") &&
         spreadOf(fit.hypothesis, known, seen.bins.back().time) > std::sqrt(indication.area()) / 3;
}

FlawKind kindOf(const ModelFit& fit, const FitVerdict& verdict, const KnownShot& known) {
  if (!verdict.kindKnown() || known.unstatedCoatTime > 0) {
    return FlawKind::unknown;
  }
  const FlawForm form = fit.hypothesis.form;
  return form == FlawForm::crack    ? FlawKind::disbond
         : form == FlawForm::cavity ? FlawKind::materialLoss
                                    : FlawKind::inclusion;
}

void setResistance(Indication& indication, Record& record, const Hypothesis& hypothesis,
                   const FitVerdict& verdict, const KnownShot& known) {
  if (indication.kind != FlawKind::disbond || !known.conductivityKnown) {
    indication.reasons["resistance"] =
        indication.kind == FlawKind::disbond   ? "It needs the conductivity, and not only the diffusivity."
        : indication.kind == FlawKind::unknown ? "The flaw may not be a disbond."
                                               : noDisbond;
    return;
  }
  const double contact = hypothesis.values[Unknown::contact];
  const double sigma = verdict.sigmas.unknowns[Unknown::contact];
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
  const double share = std::hypot(sigma / (contact * (1 - contact)), known.tolerances.diffusivity / 2);
  record.set("resistance", indication.resistance, Dimension::thermalResistance)
      .set("resistance_sigma", share * indication.resistance, Dimension::thermalResistance)
      .set("air_gap", airGapOf(indication.resistance), Dimension::length)
      .set("air_gap_sigma", airGapOf((1 + share) * indication.resistance) - airGapOf(indication.resistance),
           Dimension::length);
}

/// Takes over a fit's size and depth, and drops the doubts that other methods had about theirs.
void setBest(Indication& indication, Polygon outline, double diameterSigma, double depth, double depthSigma) {
  indication.outline = std::move(outline);
  setExtent(indication);
  indication.diameterSigma = diameterSigma;
  indication.depth = depth;
  indication.depthSigma = depthSigma;
  indication.reasons.erase("depth");
  indication.reasons.erase("diameter");
  std::erase_if(indication.flags, [&](const Flag& flag) {
    return flag.name == "small-for-depth" || flag.name == "poor-fit" || flag.name == "not-extrapolated" ||
           (flag.name == "unresolved" && diameterSigma < 0.1 * indication.diameter()) ||
           flag.name == "not-sized" || flag.name == "uneven-depth" ||
           flag.name == "unlike-stated-diffusivity";
  });
  indication.estimates["model"] = Record()
                                      .set("depth", depth, Dimension::length)
                                      .set("depth_sigma", depthSigma, Dimension::length)
                                      .set("diameter", indication.diameter(), Dimension::pixels)
                                      .set("diameter_sigma", diameterSigma, Dimension::pixels);
}

void flagIfPoor(Indication& indication, const Misfit& misfit) {
  if (misfit.isPoor() && std::isfinite(indication.depth)) {
    // The fit's own sigma holds only for the right model. A wrong one may err by as much as it misses.
    indication.depthSigma =
        std::hypot(indication.depthSigma, indication.depth * std::min(misfit.share() - poorMisfit, 0.5));
    indication.flag("poor-fit",
                    "Its contrast does not follow that of one flat flaw in the stated material; doubt its "
                    "depth and kind.");
  }
}

void flagIfSmall(Indication& indication, const ModelFit& fit, const KnownShot& known) {
  const double crossing = diffusionTime(known.medium, indication.depth);
  if (4 * indication.area() / perimeterOf(indication.outline) <
      2 * spreadOf(fit.hypothesis, known, crossing)) {
    indication.flag(
        "small-for-depth",
        "It is less than twice as wide as it is deep, so its size rests on the model and the stated "
        "material more than on its image.");
  }
}

/// In an isotropic part the sideways flow measures the very diffusivity on which the depth rests.
void doubtDepthIfSpreadingDisagrees(Indication& indication, const ModelFit& fit, const FitVerdict& verdict,
                                    const KnownShot& known) {
  const bool isotropic = std::ranges::all_of(
      known.medium.slabs, [](const Slab& slab) { return slab.anisotropy == Slab().anisotropy; });
  const double departure = fit.hypothesis.values[Unknown::logSpreading];
  const double sigma = std::hypot(verdict.sigmas.unknowns[Unknown::logSpreading], spreadingError);
  const double allowed =
      3 * sigma + 2 * std::hypot(known.tolerances.diffusivity, 2 * known.tolerances.pixelSize);
  // Beyond what the sound area leaves open, it is the lateral conductivity or the scale that is wrong.
  if (isotropic && known.pixelSize && known.conductivityKnown && std::abs(departure) > allowed &&
      std::abs(departure) < 4 * known.diffusivityCheck) {
    indication.depthSigma = std::hypot(indication.depthSigma, indication.depth * departure / 2);
    indication.flag(
        "unlike-stated-diffusivity",
        fmt::format(
            "Heat spreads round it with {:.2f} times the stated diffusivity. If the pixel size is right and "
            "the "
            "material isotropic, its depth is {:.2f} times that given; the uncertainty allows for that.",
            std::exp(departure), std::exp(departure / 2)));
  }
}

}  // namespace

FitVerdict judge(const Explanation& found, const Observation& seen, const KnownShot& known) {
  const ModelFit& fit = found.best;
  FitVerdict verdict{misfitOf(seen, fit.contrast, fit.outline()), ModelFitter(seen, known).sigmasOf(fit)};
  const double inflation = verdict.misfit.inflation();
  auto& [unknowns, logDiameter] = verdict.sigmas;
  std::ranges::for_each(unknowns, [=](double& sigma) { sigma *= inflation; });
  const double floor = std::hypot(modelError, known.coldKnown ? 0 : coldLevelError);
  double& logDepth = unknowns[Unknown::logDepth];
  logDepth = std::hypot(logDepth, floor);
  logDiameter = std::hypot(inflation * logDiameter, floor);
  unknowns[Unknown::contact] = std::hypot(unknowns[Unknown::contact], contactError * floor / modelError);
  if (const auto& rival = found.rival) {
    verdict.kindMargin = std::sqrt(rival->cost - fit.cost) / inflation;
    if (!verdict.kindKnown()) {
      const double doubt = 1 / std::max(verdict.kindMargin, 1.0);
      logDepth = std::hypot(logDepth,
                            doubt * std::log(rival->hypothesis.flaw().depth / fit.hypothesis.flaw().depth));
      logDiameter = std::hypot(logDiameter, doubt * logRatioOfDiameters(*rival, fit));
    }
  }
  verdict.refusal = whyRefused(fit, verdict, seen, known);
  return verdict;
}

void adopt(Indication& indication, const ModelFit& fit, const FitVerdict& verdict, const Observation& seen,
           const KnownShot& known) {
  Record& record = indication.estimates["model"];
  if (!verdict.refusal.empty()) {
    record.set("depth", noValue, Dimension::length)
        .set("misfit", verdict.misfit.share())
        .set("reason", verdict.refusal);
    indication.reasons["resistance"] = verdict.refusal;
    flagIfPoor(indication, verdict.misfit);
    if (verdict.misfit.isPoor()) {
      // Neither size can be trusted over the other.
      indication.diameterSigma =
          std::hypot(indication.diameterSigma, 2 * radiusOf(fit.outline()) - indication.diameter());
    }
    return;
  }
  const Hypothesis& hypothesis = fit.hypothesis;
  const Polygon outline = withinFrame(fit.outline(), seen.frameWidth, seen.frameHeight);
  const double depth = hypothesis.flaw().depth;
  setBest(indication, outline, 2 * radiusOf(outline) * verdict.sigmas.logDiameter, depth,
          depth * verdict.sigmas.unknowns[Unknown::logDepth]);
  indication.kind =
      feelsUnseenPart(indication, fit, seen, known) ? FlawKind::unknown : kindOf(fit, verdict, known);
  record.set("misfit", verdict.misfit.share())
      .set("blur", std::exp(hypothesis.values[Unknown::logBlur]), Dimension::pixels);
  if (std::isfinite(verdict.kindMargin)) {
    record.set("kind_margin", verdict.kindMargin);
  }
  if (known.pixelSize) {
    record.set("lateral_diffusivity", std::pow(spreadOf(hypothesis, known, 1) * *known.pixelSize, 2),
               Dimension::diffusivity);
  }
  setResistance(indication, record, hypothesis, verdict, known);
  doubtDepthIfSpreadingDisagrees(indication, fit, verdict, known);
  flagIfSmall(indication, fit, known);
  flagIfPoor(indication, verdict.misfit);
}

void adopt(Indication& indication, const FloorFit& fit) {
  setBest(indication, fit.outline, fit.diameterSigma, fit.leastWall, fit.leastWallSigma);
  indication.kind = FlawKind::materialLoss;
  indication.resistance = noValue;
  indication.reasons["resistance"] = noDisbond;
  indication.estimates["model"]
      .set("misfit", fit.misfit.share())
      .set("thinnest_x", fit.thinnest.x, Dimension::pixels)
      .set("thinnest_y", fit.thinnest.y, Dimension::pixels);
  indication.flag(
      "uneven-depth",
      "Its floor is not flat. The depth is the least remaining wall, and the outline encloses a fifth of "
      "the greatest loss; a pit narrower than the wall is thick may be deeper.");
}

void addTolerances(Indication& indication, const Tolerances& tolerances) {
  // Depth goes with the root of the diffusivity; the size in pixels depends on neither.
  indication.depthSigma = std::hypot(indication.depthSigma, indication.depth * tolerances.diffusivity / 2);
  indication.diameterSigma =
      std::hypot(indication.diameterSigma, indication.diameter() * tolerances.pixelSize);
}

void allowForUnstatedCoat(Indication& indication, const KnownShot& known) {
  if (known.unstatedCoatTime == 0 || std::isnan(indication.depth)) {
    return;
  }
  // The coat delays the echo by its own diffusion time, and an echo is timed at about a quarter of the
  // flaw's.
  const double time = diffusionTime(known.medium, indication.depth);
  const double beneath =
      diffusionDepth(known.medium, std::max(time - 4 * known.unstatedCoatTime, time / 100));
  indication.depthSigma = std::hypot(indication.depthSigma, indication.depth - beneath);
  indication.flag("unstated-coat",
                  "The part seems to be painted, and the setup has no such layer, so the flaw is likely "
                  "shallower than this.");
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
