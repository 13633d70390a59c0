#include "heatwake/filters/characterise/diffusivity.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/setup/stated_medium.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/filters/calibrate/calibrate.h"
#include "heatwake/filters/characterise/characterise.h"

namespace heatwake {
namespace {

/// For a part without a response: the stated one, with some diffusivity in its top layer.
SoundResponse standInResponse(const Setup& setup, const Timing& timing) {
  PartPrior prior = partPriorOf(setup, withDiffusivity(setup.specimen, 1e-6));
  prior.startSigma = timing.startSigma;
  prior.medium.frontLoss = prior.medium.backLoss = 0;
  return statedResponse(prior);
}

/// Depth goes with the root of the diffusivity, so that is scaled until the model fit gives the known depth.
MeasuredDiffusivity diffusivityOver(Indications indications, std::size_t index, double depth, Shot shot) {
  const Record::Field* sized = indications[index].estimates["fwhm"].find("times");
  if (sized == nullptr) {
    return {.reason = "The flaw of known depth could not be sized."};
  }
  // Sizing ends near half of the peak, which a wide flaw reaches at about 0.45 depth^2 / diffusivity.
  double diffusivity = 0.45 * depth * depth / std::get<std::vector<double>>(sized->value).back();
  indications[index].depth = depth;
  // The reason tells whether the back wall showed, and so whether the thickness follows the diffusivity.
  LayerKnowledge& top = shot.sound.layers.front();
  top = {.priorSigma = 0.3, .measured = {.reason = top.measured.reason}};
  for (int pass = 0; pass < 6; ++pass) {
    shot.sound = shot.sound.withDiffusivity(diffusivity, 0);
    const auto [found, sigma] = modelDepthOf(indications, index, shot);
    if (std::isnan(found)) {
      break;
    }
    diffusivity *= std::pow(depth / found, 2);
    if (std::abs(found - depth) < sigma) {
      return {diffusivity, 2 * sigma / depth};
    }
  }
  return {.reason = "No diffusivity lets the model fit the flaw at its stated depth."};
}

MeasuredDiffusivity fromKnownFlaw(KnownFlaw known, const Indications& indications, Shot shot,
                                  const Setup& setup, const Timing& timing) {
  const auto flaw = std::ranges::find(indications, known.id, &Indication::id);
  if (flaw == indications.end()) {
    throw InputError(
        "diffusivity.flaw is {}, but this shot has no indication of that number; see its defect table.",
        known.id);
  }
  const Specimen trial = withDiffusivity(setup.specimen, 1);
  if (const auto missing = missingForDepth(trial, timing); !missing.empty() && !shot.part.response) {
    throw InputError("diffusivity.flaw cannot be used without {}.", missing);
  }
  if (known.depth >= mediumOf(trial)->thickness()) {
    throw InputError("diffusivity.depth does not lie within the part; check it and the thickness.");
  }
  shot.sound = shot.part.response ? shot.sound : standInResponse(setup, timing);
  return diffusivityOver(indications, flaw - indications.begin(), known.depth, shot);
}

MeasuredDiffusivity fromSoundArea(const SoundPart& part, const Specimen& stated, const Timing& timing) {
  if (stated.layers.empty() || !stated.layers.front().thickness) {
    return {.reason = "It needs the thickness (--thickness), or a flaw of known depth."};
  }
  if (part.response) {
    return part.response->layers.front().measured;
  }
  if (const auto missing = missingForDepth(withDiffusivity(stated, 1), timing); !missing.empty()) {
    return {.reason = fmt::format("It needs {}.", missing)};
  }
  return {.reason = part.prior
                        ? "The sound area's cooling does not show the back of the top layer clearly enough."
                        : "Over other layers it needs the top layer's material."};
}

std::string spelled(const MeasuredDiffusivity& measured) {
  return fmt::format("{} ± {:.1f} %", formatQuantity(measured.value, Dimension::diffusivity, 3),
                     100 * measured.logSigma);
}

}  // namespace

DiffusivityChoice chooseDiffusivity(const Shot& shot, const Indications& indications, const Setup& setup,
                                    const Timing& timing, DiffusivitySource source,
                                    std::optional<KnownFlaw> flaw, const StepLog& log) {
  const Specimen& stated = setup.specimen;
  const MeasuredDiffusivity measured = flaw ? fromKnownFlaw(*flaw, indications, shot, setup, timing)
                                            : fromSoundArea(shot.part, stated, timing);
  log.findings.set("diffusivity", measured.value, Dimension::diffusivity)
      .set("diffusivity_sigma", measured.value * measured.logSigma, Dimension::diffusivity)
      .set("source", flaw ? "flaw" : "sound area")
      .set("used", "stated");
  const bool isAskedFor = flaw || source == DiffusivitySource::measured;
  DiffusivityChoice choice{shot.part};
  if (!measured.reason.empty()) {
    log.findings.set("reason", measured.reason);
    if (isAskedFor) {
      log.warn("The diffusivity was not measured. " + measured.reason);
    }
    return choice;
  }

  const auto material = stated.layers.empty() ? std::nullopt : stated.layers.front().material;
  const SoundResponse before = shot.part.response ? shot.sound : standInResponse(setup, timing);
  const LayerKnowledge& top = before.layers.front();
  std::optional<SoundResponse>& response = choice.part.response;
  const bool keepsStated = source == DiffusivitySource::stated;
  if (keepsStated && material) {
    // The shot has shown that the stated value is off by this much.
    const double off = std::log(measured.value / material->diffusivity());
    response = before.withDiffusivity(material->diffusivity(), std::hypot(top.sigma, off));
  } else if (keepsStated) {
    response.reset();
  } else if (isAskedFor) {
    response = before.withDiffusivity(measured.value, measured.logSigma);
    choice.part.witness = flaw ? Witness::knownFlaw : Witness::none;
  }
  // Otherwise `calibrate` has weighed the two by their sigmas already, and the surer one counts as used.
  if (!keepsStated &&
      (isAskedFor || !material || (top.departure == 0 && measured.logSigma < top.priorSigma))) {
    log.findings.set("used", "measured").set("doubt", response->layers.front().sigma);
    choice.specimen = withDiffusivity(stated, response->medium.slabs.front().diffusivity());
  } else if (top.departure != 0) {
    log.findings.set("doubt", std::abs(top.departure));
  }

  if (!material && !flaw && !keepsStated) {
    log.warn(
        fmt::format("No material is stated, so depths rest on the diffusivity of the sound area, {}, and on "
                    "the stated thickness.",
                    spelled(measured)));
  } else if (material && !isAskedFor && top.departure != 0) {
    log.warn(fmt::format(
        "The shot shows a diffusivity of {}, and the setup states {}. Either the wall is not as thick as "
        "stated, or depths are {:.2f} times those given; their uncertainty allows for that. If you have "
        "measured the wall at this place, state that diffusivity in the setup.",
        spelled(measured), formatQuantity(material->diffusivity(), Dimension::diffusivity, 3),
        std::sqrt(measured.value / material->diffusivity())));
  }
  return choice;
}

}  // namespace heatwake
