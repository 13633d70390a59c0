#include "heatwake/filters/calibrate/wall.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <Eigen/Cholesky>

#include "heatwake/core/heat/buried_flaw.h"
#include "heatwake/core/heat/plane_contrast.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/calibrate/curve_fit.h"
#include "heatwake/filters/calibrate/sound_curve.h"
#include "heatwake/filters/calibrate/structure/sandwich.h"
#include "heatwake/filters/calibrate/thresholds.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/surface_fit.h"

namespace heatwake {
namespace {

std::vector<double> valuesOf(const Eigen::VectorXd& curve) { return {curve.begin(), curve.end()}; }

/// Ratios to it stay finite where the rise has died away.
std::vector<double> positiveValuesOf(const Eigen::VectorXd& curve) {
  return valuesOf(curve.cwiseMax(1e-4 * curve.cwiseAbs().maxCoeff()));
}

bool mayBePainted(const PartPrior& prior) {
  const Slab& top = prior.medium.slabs.front();
  return prior.conductivityKnown && top.conductivity * top.heatCapacity > std::pow(leastEffusivityRatio, 2) *
                                                                              prior.paint.conductivity *
                                                                              prior.paint.heatCapacity;
}

/// Chooses among the models that the prior allows, and learns what the shot says of each layer.
class ModelSearch {
 public:
  ModelSearch(const SoundCurve& curve, const PartPrior& prior)
      : prior_(prior),
        duration_(curve.bins.back().time),
        fitter_(curve, prior),
        response_(statedResponse(prior)) {
    // Paint and a back wall are sought with the diffusivity free, so that neither stands in for it.
    const bool hasBack = std::isfinite(prior.medium.thickness());
    const CurveFreedom bare{.anyDiffusivity = hasBack ? std::optional<std::size_t>(0) : std::nullopt};
    best_ = fitter_.fit(bare);
    if (mayBePainted(prior)) {
      CurveFreedom painted = bare;
      painted.paint = true;
      preferIfReal(fitter_.fit(painted));
    }
    if (!hasBack) {
      CurveFreedom walled = best_.freedom;
      walled.backWall = true;
      preferIfReal(fitter_.fit(walled, &best_));
    }
    fitter_.reweight(best_);
    best_ = fitter_.fit(best_.freedom, &best_);
    if (prior.materialKnown) {
      holdToPriors();
    } else {
      measure(0, best_);
    }
    // Distortions that the curve does not call for would only add their own errors. Their sigmas stay.
    CurveFreedom plain = best_.freedom;
    plain.distortions = false;
    const CurveFit full = best_;
    if (CurveFit simpler = fitter_.fit(plain, &best_); simpler.cost < best_.cost + significantCost) {
      best_ = std::move(simpler);
    }
    conclude(full);
  }

  const SoundModel& model() const { return best_.model; }
  const SoundResponse& response() const { return response_; }
  SoundCurves& curves() { return fitter_.curves(); }

 private:
  void preferIfReal(CurveFit richer) {
    if (richer.cost + significantCost < richerCostShare * best_.cost) {
      best_ = std::move(richer);
    }
  }

  void measure(std::size_t layer, const CurveFit& free) {
    const double sigma = free.diffusivitySigmas[layer];
    MeasuredDiffusivity& measured = response_.layers[layer].measured;
    if (free.misfit > mostSoundMisfit) {
      measured = {.reason = "The sound area cools unlike the stated layers, whatever the diffusivity."};
    } else if (sigma < widestDiffusivitySigma) {
      measured = {free.model.medium.slabs[layer].diffusivity(), sigma};
    } else {
      measured.logSigma = sigma;
    }
  }

  /// Until a fifth of its diffusion time a wall adds under 1.5 % to the rise, as a flaw's halo may.
  bool showsBackOf(std::size_t layer, const LayeredMedium& medium) const {
    double depth = 0;
    for (const Slab& slab : std::span(medium.slabs).first(layer + 1)) {
      depth += slab.thickness;
    }
    return 5 * duration_ > diffusionTime(medium, depth);
  }

  /// If the curve contradicts a layer's diffusivity, notes the departure and frees its thickness.
  void holdToPriors() {
    CurveFreedom freedom = best_.freedom;
    freedom.anyDiffusivity.reset();
    const CurveFit lifted = std::exchange(best_, fitter_.fit(freedom, &best_));
    if (!lifted.freedom.anyDiffusivity) {
      return;
    }
    std::optional<CurveFit> contrary;
    for (std::size_t layer = 0; layer < prior_.wallLayers; ++layer) {
      freedom.anyDiffusivity = layer;
      const CurveFit free = layer == 0 ? lifted : fitter_.fit(freedom, &best_);
      measure(layer, free);
      if ((showsBackOf(layer, free.model.medium) || showsBackOf(layer, prior_.medium)) &&
          free.cost < (contrary ? contrary->cost : best_.cost - significantCost)) {
        contrary = free;
      }
    }
    if (contrary) {
      const std::size_t layer = *contrary->freedom.anyDiffusivity;
      response_.layers[layer].departure = std::log(contrary->model.medium.slabs[layer].diffusivity() /
                                                   prior_.medium.slabs[layer].diffusivity());
      freedom.anyDiffusivity.reset();
      freedom.anyThickness = layer;
      best_ = fitter_.fit(freedom, &*contrary);
    }
  }

  void conclude(const CurveFit& full) {
    response_.misfit = best_.misfit;
    // Another thickness is believed only if it explains the curve well.
    const double allowed = best_.freedom.anyThickness ? mostSoundMisfit / 3 : mostSoundMisfit;
    response_.explains = best_.misfit <= allowed && best_.priorSigmas < mostPriorSigmas;
    if (!response_.explains) {
      std::ranges::for_each(response_.layers, [](LayerKnowledge& layer) { layer.departure = 0; });
      return;
    }
    response_.medium = best_.model.medium;
    response_.coupling = best_.model.coupling;
    response_.startSigma = full.startSigma;
    response_.reflectorDepth = fitter_.reflectorDepthIn(full, withoutCore(full.model.medium).thickness());
    for (std::size_t layer = 0; layer < response_.layers.size(); ++layer) {
      LayerKnowledge& known = response_.layers[layer];
      known.sigma = prior_.materialKnown ? std::min(full.diffusivitySigmas[layer], known.priorSigma)
                                         : full.diffusivitySigmas[layer];
    }
  }

  const PartPrior& prior_;
  double duration_;
  CurveFitter fitter_;
  SoundResponse response_;
  CurveFit best_;
};

int firstClearBinOf(const SoundModel& model, const PartPrior& prior, SoundCurves& curves) {
  // Stated paint on metal hides the part at first, as unstated paint does.
  SoundModel bare = model;
  bare.coupling.paint = {};
  PartPrior beneath = prior;
  beneath.medium = partBetween(model.medium, model.medium.slabs.front().thickness, model.medium.thickness());
  const bool isCoated = !beneath.medium.slabs.empty() && !mayBePainted(prior) && mayBePainted(beneath);
  if (isCoated && diffusionTime(model.medium, model.medium.slabs.front().thickness) <
                      diffusionTime(beneath.medium, beneath.medium.thickness()) / 10) {
    bare.medium = beneath.medium;
  }
  const Eigen::ArrayXd excess = curves.riseOf(model) / curves.riseOf(bare) - 1;
  const auto clear = std::find_if(excess.begin(), excess.end(), [](double own) { return own < fadedPaint; });
  const auto bin = static_cast<int>(clear - excess.begin());
  // Paint that lasts through half of the shot leaves too little to search, and counts as part of it.
  return bin < excess.size() / 2 ? bin : 0;
}

/// A pattern in the very surface can make the first bins after a flash far rougher than the rest. Each later
/// one would inherit that pattern if it were compared with them.
int firstSmoothBinOf(const SoundPart& part) {
  const Eigen::ArrayXd scatters = part.clutter.ofMean(patchPixels).diagonal().array().sqrt();
  const double limit = std::max(mostRoughness * scatters.minCoeff(), harmlessRoughness);
  int bin = 0;
  while (scatters[bin] > limit && 4 * bin < scatters.size() &&
         part.bins[bin + 1].time < latestClearAge * part.bins.front().time) {
    ++bin;
  }
  return bin;
}

/// Takes out what the camera added. `spread` is the glow at each pixel, over the typical one.
Stack undistorted(const Stack& rise, const SoundModel& model, const Excitation& excitation,
                  const Image& spread) {
  const Distortion& distortion = model.distortion;
  std::vector<Bin> bins = rise.bins;
  std::ranges::for_each(bins, [&](Bin& bin) { bin.time -= model.delay; });
  Stack own(rise.width, rise.height, bins, rise.dimension, rise.clock);
  const auto pixels = static_cast<Eigen::Index>(rise.pixelsPerFrame());
  const auto frameIn = [&](int bin) { return Eigen::ArrayXf::Map(rise.frame(bin).data(), pixels); };
  const auto gain = Eigen::ArrayXf::Map(spread.pixels.data(), pixels);
  parallelFor(rise.count(), [&](int bin) {
    auto frame = Eigen::ArrayXf::Map(own.frame(bin).data(), pixels);
    frame = frameIn(bin) - static_cast<float>(distortion.glowAt(bins[bin].time, excitation)) * gain -
            static_cast<float>(distortion.offset + distortion.drift * bins[bin].time);
    if (const auto bend = static_cast<float>(distortion.bend); bend > 0) {
      frame = (bend * frame).log1p() / bend;
    }
  });
  return own;
}

/// How the glow varies over the picture: a smooth surface through what each sound pixel has left of it, once
/// the typical glow is out of `rise`.
Image glowSpreadOf(const Stack& rise, const SoundPart& part, const SoundModel& model,
                   const Excitation& excitation) {
  constexpr float leastSpread = 0.3F;
  constexpr float mostSpread = 3;
  const int first = part.firstClearBin;
  const std::vector<double> curve = positiveValuesOf(soundCurveOf(rise, part.area.mask).values);
  Eigen::ArrayXd shares(rise.count() - first);
  for (int bin = first; bin < rise.count(); ++bin) {
    shares[bin - first] = model.distortion.glowAt(rise.bins[bin].time, excitation) / curve[bin];
  }
  shares -= shares.mean();  // frees each pixel's gain
  shares /= shares.square().sum() + 1e-30;
  Image spread(rise.width, rise.height, 1);
  for (int bin = first; bin < rise.count(); ++bin) {
    const auto weight = static_cast<float>(shares[bin - first] / curve[bin]);
    std::ranges::transform(spread.pixels, rise.frame(bin), spread.pixels.begin(),
                           [=](float sum, float own) { return sum + weight * own; });
  }
  const int degree = std::min(part.area.degree, 2);
  const CellGrid grid(rise.width, spread.pixels, part.area.mask.pixels.data());
  grid.evaluate(
      degree, fitSurfaces(grid.terms(degree), grid.means(spread.pixels), Eigen::VectorXd::Ones(grid.count())),
      spread.pixels.data());
  std::ranges::for_each(spread.pixels, [=](float& own) { own = std::clamp(own, leastSpread, mostSpread); });
  return spread;
}

/// The scatter of the diffusivity that the sound curves of single patches would give.
double unevennessOf(const SoundModel& model, const Clutter& clutter, SoundCurves& curves) {
  constexpr double delta = 0.01;
  SoundModel faster = model;
  faster.medium.slabs.front().conductivity *= std::exp(delta);
  const Eigen::VectorXd jacobian = (curves.riseOf(faster) / curves.riseOf(model)).log() / delta;
  const auto varianceIn = [&](Eigen::MatrixXd covariance) {
    covariance.diagonal().array() += 1e-12;
    covariance.array() += 1;  // frees the gain
    return 1 / jacobian.dot(covariance.ldlt().solve(jacobian));
  };
  // A coarse level has too few blocks to show the noise in every direction, so that is added to both.
  const Eigen::MatrixXd noise = clutter.levels.front() / flawPixels;
  return std::sqrt(std::fmax(varianceIn(clutter.ofMean(flawPixels) + noise) - varianceIn(2 * noise), 0));
}

/// Whether the warm rest of the sound area differs from its cooler part as a buried reflector would make it.
/// Uneven material shows only with the back wall, or with a far smaller share of a reflector's contrast.
bool holdsWideFlaw(const SoundPart& part, const Stack& rise, const Mask& cooler) {
  Mask warmer = part.area.mask;
  std::ranges::transform(warmer.pixels, cooler.pixels, warmer.pixels.begin(), std::greater());
  if (countOf(warmer) == 0 || countOf(cooler) == 0) {
    return false;
  }
  const auto count = std::ssize(part.bins) - part.firstClearBin;
  Eigen::ArrayXd measured =
      (soundCurveOf(rise, warmer).values.array() / soundCurveOf(rise, cooler).values.array())
          .tail(count)
          .log();
  measured -= measured.mean();
  std::vector<double> times(count);
  std::ranges::transform(std::span(part.bins).last(count), times.begin(), &Bin::time);
  const LayeredMedium& medium = part.prior->materialKnown ? part.prior->medium : part.response->medium;
  const PlaneContrast plane(medium, part.response->excitation, part.response->coupling, times);
  const double deepest =
      std::min(0.75 * withoutCore(medium).thickness(), diffusionDepth(medium, 4 * times.back()));
  for (int step = 0; deepest / std::pow(1.1, step) > diffusionDepth(medium, times.front()); ++step) {
    const double depth = deepest / std::pow(1.1, step);
    const std::vector<double> contrast =
        plane.relativeTo(withEndlessFlaw(medium, {FlawForm::cavity, depth}), depth);
    Eigen::ArrayXd course = Eigen::ArrayXd::Map(contrast.data(), count).log1p();
    course -= course.mean();
    const double share = (course * measured).sum() / course.square().sum();
    if (share > leastShareOfReflector &&
        share * (course.maxCoeff() - course.minCoeff()) > leastWideContrast &&
        (measured - share * course).matrix().norm() < mostWideMisfit * measured.matrix().norm()) {
      return true;
    }
  }
  return false;
}

/// Whether the fit has supplied what the prior left open. `age` is that of the first bin.
bool isDetermined(const SoundResponse& response, const PartPrior& prior, double age) {
  const bool isTimed = !std::isnan(prior.startSigma) || (response.explains && response.startSigma < age);
  return isTimed && (prior.materialKnown || response.layers.front().measured.reason.empty());
}

}  // namespace

SoundResponse statedResponse(const PartPrior& prior) {
  SoundResponse response{
      .medium = prior.medium, .excitation = prior.excitation, .startSigma = prior.startSigma};
  for (const double sigma : prior.diffusivitySigmas) {
    response.layers.push_back(
        {sigma,
         sigma,
         {.reason = "The sound area's cooling does not show the back of the layer clearly enough."}});
  }
  return response;
}

PartCalibration calibrateWall(const Stack& rise, const std::optional<PartPrior>& prior,
                              const Progress& progress) {
  PartCalibration found = calibrateWall(rise, findSoundArea(rise), prior, progress.part(0, 0.5));
  // Paint, the glow and the bend of counts have made the unevenly heated places pass for flaws.
  const bool wasMisled = found.part.firstClearBin > 0 ||
                         (found.model && (found.model->distortion.glow != 0 || !prior->coldKnown));
  if (wasMisled) {
    SoundArea area = findSoundArea(found.rise ? *found.rise : rise, found.part.firstClearBin);
    found.rise.reset();
    found = calibrateWall(rise, std::move(area), prior, progress.part(0.5, 0.8));
  }
  // A flaw that is as wide as what is left of the sound area, and faint, may still be in it.
  if (found.part.response) {
    const Stack& corrected = found.rise ? *found.rise : rise;
    if (SoundArea cooler = coolerPartOf(found.part.area, corrected, found.part.firstClearBin);
        holdsWideFlaw(found.part, corrected, cooler.mask)) {
      found.rise.reset();
      found = calibrateWall(rise, std::move(cooler), prior, progress.part(0.8, 1));
    }
  }
  return found;
}

PartCalibration calibrateWall(const Stack& rise, SoundArea area, const std::optional<PartPrior>& prior,
                              const Progress& progress) {
  const SoundCurve curve = soundCurveOf(rise, area.mask);
  PartCalibration found{.part = {std::move(area), rise.bins, positiveValuesOf(curve.values)},
                        .measured = valuesOf(curve.values)};
  SoundPart& part = found.part;
  part.prior = prior;
  part.witness = prior && prior->materialKnown ? Witness::statedMaterial : Witness::none;
  progress(0.2);
  std::optional<ModelSearch> search;
  if (prior) {
    search.emplace(curve, *prior);
    part.response = search->response();
    found.modelled = valuesOf(search->curves().signalOf(search->model()));
  }
  progress(0.6);
  if (prior && !isDetermined(*part.response, *prior, rise.bins.front().time - search->model().delay)) {
    part.response.reset();
  }
  if (part.response && part.response->explains) {
    const SoundModel& model = found.model.emplace(search->model());
    part.firstClearBin = firstClearBinOf(model, *prior, search->curves());
    found.rise = undistorted(rise, model, prior->excitation, Image(rise.width, rise.height, 1));
    if (model.distortion.glow != 0) {
      const Image spread = glowSpreadOf(*found.rise, part, model, prior->excitation);
      found.rise.reset();
      found.rise = undistorted(rise, model, prior->excitation, spread);
    }
    part.bins = found.rise->bins;
    part.curve = positiveValuesOf(soundCurveOf(*found.rise, part.area.mask).values);
    for (std::size_t bin = 0; bin < part.bins.size() && model.distortion.glow != 0; ++bin) {
      part.glow.push_back(model.distortion.glowAt(part.bins[bin].time, prior->excitation) / part.curve[bin]);
    }
  }
  progress(0.8);
  part.clutter = measureClutter(found.rise ? *found.rise : rise, part.curve, part.area.mask);
  if (part.firstClearBin == 0 && prior && prior->excitation.kind == ExcitationKind::flash) {
    part.firstClearBin = firstSmoothBinOf(part);
  }
  if (found.model && part.response->layers.front().measured.reason.empty()) {
    part.response->unevenness = unevennessOf(*found.model, part.clutter, search->curves());
  }
  return found;
}

}  // namespace heatwake
