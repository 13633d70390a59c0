#include "heatwake/filters/characterise/inversion/flaw_depth.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/flags.h"
#include "heatwake/filters/characterise/inversion/depth_fit.h"
#include "heatwake/filters/characterise/inversion/lateral_flow.h"
#include "heatwake/filters/characterise/thresholds.h"
#include "heatwake/filters/support/uncertainty.h"

namespace heatwake {
namespace {

constexpr double freeScale = std::numeric_limits<double>::infinity();

/// The table multiplied by each bin's share, with finer depths between: the mean of many pixels is quiet
/// enough to tell them apart far more finely than one pixel can.
DepthTable fineTable(const DepthTable& table, std::span<const double> shares) {
  constexpr int parts = 10;
  DepthTable fine{.bins = static_cast<int>(shares.size())};
  for (int row = 0; row + 1 < table.count(); ++row) {
    const float* above = &table.contrasts[row * table.bins];
    const float* below = above + table.bins;
    for (int part = 0; part < parts; ++part) {
      const float position = static_cast<float>(part) / parts;
      fine.depths.push_back(table.depths[row] *
                            std::pow(table.depths[row + 1] / table.depths[row], position));
      for (int bin = 0; bin < fine.bins; ++bin) {
        fine.contrasts.push_back(shares[bin] * (above[bin] + position * (below[bin] - above[bin])));
      }
    }
  }
  return fine;
}

DepthFit fitOne(const DepthTable& table, const ContrastCurve& curve, double scaleSpread) {
  return fitDepths(table, std::span(&curve, 1), {scaleSpread}).front();
}

struct Choice {
  std::size_t candidate = 0;
  DepthFit fit;
};

/// The best candidate. Its sigma also covers the others, as far as they fit nearly as well.
Choice bestAmong(std::span<const DepthTable> tables, const ContrastCurve& curve, double scaleSpread) {
  std::vector<DepthFit> fits(tables.size());
  std::ranges::transform(tables, fits.begin(),
                         [&](const DepthTable& table) { return fitOne(table, curve, scaleSpread); });
  const auto best = std::ranges::min_element(fits, {}, &DepthFit::chiSquared);
  Choice choice{static_cast<std::size_t>(best - fits.begin()), *best};
  double variance = 0;
  double total = 0;
  for (const DepthFit& fit : fits) {
    if (fit.verdict == DepthVerdict::found) {
      const double likelihood =
          std::exp((best->chiSquared - fit.chiSquared) / (2 * std::max(1.0, best->misfit * best->misfit)));
      variance += likelihood * (fit.sigma * fit.sigma + std::pow(fit.depth - best->depth, 2));
      total += likelihood;
    }
  }
  choice.fit.sigma = std::sqrt(variance / total);
  return choice;
}

/// The share of a wide flaw's depth by which the method errs on simulated shots.
double methodError(const Shot& shot, Reflector reflector) {
  // Slow heating keeps the contrast rising until lateral flow has bent it.
  const bool rough = reflector.isSink || shot.sound.excitation.kind != ExcitationKind::flash;
  return (rough ? roughDepthError : flashDepthError) + (shot.coldKnown ? 0 : estimatedColdDepthError);
}

/// The measured relative contrast and the model's, whose gain is that of least squares.
void addCurves(Record& record, const std::vector<Bin>& bins, const ContrastCurve& curve, const float* model,
               double scale) {
  std::vector<double> times;
  std::vector<double> fit;
  double product = 0;
  double square = 0;
  for (std::size_t bin = 0; bin < curve.values.size(); ++bin) {
    times.push_back(bins[bin].time);
    fit.push_back(1 + scale * model[bin]);
    product += curve.weights[bin] * fit.back() * (1 + curve.values[bin]);
    square += curve.weights[bin] * fit.back() * fit.back();
  }
  std::ranges::for_each(fit, [=](double& value) { value = value * product / square - 1; });
  record.set("times", times, Dimension::time)
      .set("series", std::vector<double>(curve.values.begin(), curve.values.end()))
      .set("fit", fit);
}

Record recordOf(const DepthFit& fit, double until) {
  Record record;
  const bool found = fit.verdict == DepthVerdict::found;
  record.set("depth", found ? fit.depth : noValue, Dimension::length)
      .set("depth_sigma", found ? fit.sigma : noValue, Dimension::length)
      .set("scale", fit.scale)
      .set("misfit", fit.misfit)
      .set("fitted_until", until, Dimension::time);
  return found ? record : record.set("reason", whyNoDepth(fit.verdict));
}

}  // namespace

std::vector<ReflectorTable> reflectorTablesFor(Polarity polarity, const Shot& shot,
                                               const std::vector<Bin>& bins) {
  std::vector<Reflector> reflectors = {{.isSink = polarity == Polarity::cold}};
  if (polarity == Polarity::hot) {
    for (const double ratio : {16.0, 8.0, 4.0, 2.5, 1.5, 1.0, 0.6, 0.35, 0.2, 0.1}) {
      reflectors.push_back({ratio});
    }
  }
  std::vector<ReflectorTable> candidates(reflectors.size());
  std::ranges::transform(reflectors, candidates.begin(), [&](Reflector reflector) {
    return ReflectorTable{reflector, tabulateContrast(shot.sound.medium, shot.sound.excitation, bins,
                                                      reflector, shot.sound.coupling)};
  });
  return candidates;
}

void allowForSoundPart(Indication& indication, const Shot& shot) {
  const SoundResponse& sound = shot.sound;
  // The model is flat. A curved roof of thickness d holds the share d / 2R less heat, or more if it is
  // hollow.
  widenUncertainty(indication, Measurand::depth,
                   {.model = indication.depth * indication.depth * std::abs(shot.curvature) / 2});
  // Depth goes with the root of the diffusivity. If no model explains the sound curve, its misfit adds too.
  widenUncertainty(indication, Measurand::depth,
                   {.material = indication.depth * sound.diffusivitySigmaAt(indication.depth) / 2,
                    .model = sound.explains ? 0 : indication.depth * std::min(sound.misfit, 1.0)});
  if (sound.isUnlikeStated()) {
    addFlag(indication, "unlike-stated-part");
  }
}

const ReflectorTable* measureDepth(Indication& indication, const Patch& patch, CoreCurves core,
                                   const Shot& shot, std::span<const ReflectorTable> candidates) {
  if (isFlagged(indication, "surface-mark")) {
    indication.reasons["depth"] = "It lies at the surface, or too near it for this frame rate.";
    return nullptr;
  }
  // More noise lengthens a window, which must not outgrow the tables.
  std::size_t tabulated = core.bins.size();
  const auto upTo = [&](double share) {
    ContrastCurve curve = earlyContrast(core.contrast, core.soundRise, core.noise, share);
    curve.values.resize(std::min(curve.values.size(), tabulated));
    curve.weights.resize(curve.values.size());
    return curve;
  };
  const std::size_t fitted = upTo(fittedShareOfPeak).values.size();
  if (fitted == 0) {
    indication.reasons["depth"] = whyNoDepth(DepthVerdict::insignificant);
    return nullptr;
  }
  const double until = core.bins[fitted - 1].time;
  const DepthFit plain = fitOne(fineTable(candidates.front().table, std::vector(fitted, 1.0)),
                                upTo(fittedShareOfPeak), freeScale);
  indication.estimates["rajic"] = recordOf(plain, until);

  const double roughDepth = std::isnan(plain.depth) ? diffusionDepth(shot.sound.medium, until) : plain.depth;
  tabulated = upTo(longerShareOfPeak).values.size();
  const auto shares = meanCurve(
      sharesOfEndless(patch.inside, roughDepth, std::span(core.bins).first(tabulated), shot), patch.core);
  const double lost = 1 - shares[fitted - 1];
  std::vector<DepthTable> tables(candidates.size());
  std::ranges::transform(candidates, tables.begin(),
                         [&](const ReflectorTable& candidate) { return fineTable(candidate.table, shares); });

  // Depth, resistance and scale can stand in for each other, so the scale is held near its physical value of
  // 1, as firmly as the zero of the rise and the lateral loss are known. A sink's strength is not known at
  // all.
  const bool scaleKnown = indication.polarity == Polarity::hot;
  const double scaleSpread =
      scaleKnown ? scaleSigma + lost / 2 + (shot.coldKnown && shot.pixelSize ? 0 : looseScaleSigma)
                 : freeScale;
  const double misfit = bestAmong(tables, upTo(fittedShareOfPeak), freeScale).fit.misfit;
  std::ranges::for_each(core.noise, [=](double& noise) { noise *= std::max(1.0, misfit); });
  const Choice choice = bestAmong(tables, upTo(fittedShareOfPeak), scaleSpread);
  const ReflectorTable& chosen = candidates[choice.candidate];
  indication.estimates["layered_contrast"] = recordOf(choice.fit, until).set("lateral_loss", lost);
  if (choice.fit.verdict != DepthVerdict::found) {
    indication.reasons["depth"] = whyNoDepth(choice.fit.verdict);
    return nullptr;
  }

  // A flaw that was fully formed in the first frame leaves little shape to fit, and a deeper one can mimic
  // it. But the normalisation then took far more from the core than that deeper flaw explains.
  const DepthTable& table = tables[choice.candidate];
  const auto row = std::ranges::lower_bound(table.depths, choice.fit.depth) - table.depths.begin();
  const double firstContrast = table.contrasts[row * table.bins];
  const double explained = (1 + firstContrast) / (1 + upTo(fittedShareOfPeak).values.front());
  if (indication.polarity == Polarity::hot && core.heating > hiddenFlawHeating * explained &&
      firstContrast > hiddenFlawContrast) {
    indication.reasons["depth"] = whyNoDepth(DepthVerdict::tooShallow);
    return nullptr;
  }

  addCurves(indication.estimates["layered_contrast"], core.bins, upTo(fittedShareOfPeak),
            &table.contrasts[row * table.bins], choice.fit.scale);

  // What the model lacks shows as a depth that moves with the end of the window.
  const double depth = choice.fit.depth;
  const double drift =
      std::fmax(std::abs(bestAmong(tables, upTo(shorterShareOfPeak), scaleSpread).fit.depth - depth),
                std::abs(bestAmong(tables, upTo(longerShareOfPeak), scaleSpread).fit.depth - depth));
  const double unseen = std::abs(firstContrast) / (1 + std::abs(firstContrast));  // missed onset
  const double modelShare =
      std::hypot(methodError(shot, chosen.reflector), lostContrastError * (lost + unseen));
  indication.depth = depth;
  if (chosen.reflector.isSink) {
    indication.kind = FlawKind::inclusion;
  }
  // Depth goes with the root of the time at which the flaw shows, which is about half of `until`.
  setUncertainty(indication, Measurand::depth,
                 {.clutter = choice.fit.sigma,
                  .timing = depth * shot.sound.startSigma / until,
                  .model = std::hypot(std::fmax(drift, 0), modelShare * depth)});
  allowForSoundPart(indication, shot);
  if (lost > narrowFlawLoss) {
    addFlag(indication, "small-for-depth", "Its depth and size are less certain.");
  }
  // Measured against the contrast itself, since a quiet camera shows every small fault of the model.
  if (choice.fit.misfit * core.noise[fitted - 1] > poorMisfit * std::abs(core.contrast[fitted - 1]) &&
      choice.fit.misfit * misfit > 3) {
    addFlag(indication, "poor-fit");
  }
  return &chosen;
}

}  // namespace heatwake
