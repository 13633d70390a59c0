#include "further_shots.h"
#include "heatwake/filters/calibrate/part_prior.h"
#include "heatwake/filters/characterise/phase_fit.h"
#include "heatwake/filters/correct/heated_part.h"
#include "heatwake/filters/judge/coverage.h"
#include "heatwake/filters/size/phase_flaws.h"
#include "heatwake/filters/size/size.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/shown_pixels.h"
#include "shared_parameters.h"
#include "shot_products.h"

namespace heatwake {
namespace {

void runLockIn(const Context& context) {
  const Sequence& sequence = context.input(product::sequence);
  if (const auto& points = sequence.info().points; points && points->isScan()) {
    throw InputError("{} holds a scan of single points, and this analysis needs images or curves over time.",
                     context.job.input.string());
  }
  const Modulation modulation =
      modulationIn(context, sequence, context.job.setup.excitation, context.job.input);
  LockIn result = referredLockIn(context, sequence, modulation, "reference");
  if (std::isnan(result.offsetSigma)) {
    context.warn(
        "The start of heating is not known, so the phases share an unknown offset; give excitation.start, or "
        "a lock-in.reference.");
  }
  const Dimension rise = riseDimensionOf(sequence.info());
  const bool isTimed = modulation.timing.clock == Dimension::time;
  context.findings.set("frequency", result.frequency, isTimed ? Dimension::frequency : Dimension::none)
      .set("waveform", modulation.waveform == Waveform::sine ? "sine" : "square")
      .set("amplitude_noise", result.noise, rise)
      .set("phase_offset_sigma", result.offsetSigma, Dimension::angle);
  context.output("oscillation", oscillationGraph(sequence, modulation, result));
  outputMap(context, "amplitude", {std::exchange(result.amplitude, {}), rise, "Lock-in amplitude"});
  outputMap(context, "phase", {std::exchange(result.phase, {}), Dimension::angle, "Lock-in phase"});
  context.output(product::lockIn, result);
}

BuiltInStep lockInStep() {
  return {.name = "lock-in",
          .summary =
              "Gives each pixel's amplitude and phase under periodic heating, and finds the frequency if it "
              "is not stated.",
          .inputs = {product::sequence, product::corrections.optional()},
          .outputs = {product::amplitude.optional(),
                      product::phase.optional(),
                      {"oscillation", ProductType::graph},
                      product::lockIn},
          .parameters = {referenceParameter("reference", "the shot")},
          .run = runLockIn};
}

void findFlawsInPhase(const Context& context) {
  const Setup& setup = context.job.setup;
  const SequenceInfo& info = context.input(product::sequence).info();
  const LockIn* found = context.find(product::lockIn);
  const LockIn images{found == nullptr ? noValue : found->frequency, context.input(product::amplitude).image,
                      context.input(product::phase).image, found == nullptr ? 0 : std::fmax(found->noise, 0)};
  Mask wanted = wantedArea(context, info.width, info.height);
  Image contrast = phaseContrastOf(images, wanted);
  if (countOf(finitePixels(contrast)) < leastInspectedPixels) {
    throw InputError(
        "{} has too few pixels that oscillate in phase-flaws.region; check the heating, or give a larger "
        "region.",
        context.job.input.string());
  }
  const Sensitivity sensitivity = sensitivityIn(context);
  Indications indications = findPhaseFlaws(images, contrast, sensitivity, context.progress.part(0, 0.2));

  Coverage coverage{.gaps = {unknownDepthGap}};
  const Timing steady{.clock = info.times.empty() ? Dimension::frames : Dimension::time,
                      .startSource = StartSource::stated};
  if (const auto missing = missingForDepth(setup.specimen, steady); missing.empty()) {
    fitPhaseFlaws(indications, contrast, setup, scaleIn(context), images.frequency,
                  context.progress.part(0.2, 1));
    coverage = coverageOfPhase(images.frequency, contrast, *mediumOf(setup.specimen), sensitivity);
  } else {
    context.warn(fmt::format("Sizes that allow for diffusion need {}.", missing));
  }
  if (const Map* thickness = context.find(product::thickness)) {
    flagChangesOfThickness(indications, thickness->image);
  }
  addAreaCovered(coverage, contrast, wanted);
  addLostEnd(coverage, info);
  // The lamp's own lag is in every pixel's phase, so one phase says nothing of the wall.
  context.output(product::wall, {});
  context.output(product::indications, std::move(indications));
  context.output(product::depth, {Image(info.width, info.height, noPixel), Dimension::length, "Depth"});
  context.output(product::coverage, std::move(coverage));
  context.output(product::region, std::move(wanted));
  context.output("phase_contrast", Map{std::move(contrast), Dimension::angle, "Phase contrast"});
}

BuiltInStep phaseFlawsStep() {
  return {.name = "phase-flaws",
          .summary = "Finds flaws in the lock-in phase, and sizes them with the model of lateral heat flow.",
          .inputs = {product::sequence, product::amplitude, product::phase, product::lockIn.optional(),
                     product::thickness.optional(), product::placement.optional(),
                     product::scaleSigma.optional()},
          .outputs = {product::indications,
                      product::depth,
                      product::coverage,
                      product::wall,
                      product::region,
                      {"phase_contrast", ProductType::map}},
          .parameters = sensitivityParametersAnd(areaParameters()),
          .run = findFlawsInPhase};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = builtInPlugin("periodic", {lockInStep(), phaseFlawsStep()});
}
