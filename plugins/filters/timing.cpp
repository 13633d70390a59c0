#include "further_shots.h"
#include "heatwake/core/planning/detection_rule.h"
#include "heatwake/core/setup/heating_side.h"
#include "heatwake/filters/correct/black_hot.h"
#include "heatwake/filters/correct/rescaled.h"
#include "heatwake/filters/correct/timing/binning.h"
#include "heatwake/filters/correct/timing/curve_timing.h"
#include "heatwake/filters/correct/timing/faulty_frames.h"
#include "heatwake/filters/correct/timing/find_timing.h"
#include "heatwake/filters/correct/timing/masked_frames.h"
#include "heatwake/filters/correct/timing/modulation.h"
#include "heatwake/filters/support/shown_pixels.h"

namespace heatwake {
namespace {

void reportFrameRoles(const Context& context, const Timing& timing) {
  for (const auto& [role, name] : {std::pair{FrameRole::cold, "cold"},
                                   {FrameRole::flash, "flash"},
                                   {FrameRole::saturated, "saturated"},
                                   {FrameRole::repeated, "repeated"},
                                   {FrameRole::torn, "torn"},
                                   {FrameRole::blank, "blank"}}) {
    const bool isFault = role == FrameRole::repeated || role == FrameRole::torn || role == FrameRole::blank;
    const std::vector<int> frames = framesWithRole(timing.roles, role);
    context.findings.set(fmt::format("{}_frame_numbers", name),
                         std::vector<double>(frames.begin(), frames.end()));
    if (isFault && !frames.empty()) {
      context.warn(fmt::format("{} of the {} frames {} {} and left out; the first is frame {}.",
                               frames.size(), timing.roles.size(), frames.size() == 1 ? "is" : "are", name,
                               frames.front()));
    }
  }
}

void reportStart(const Context& context, const Timing& timing) {
  static constexpr std::array sources = {"stated", "measured", "bracketed", "assumed"};
  context.findings.set("start", timing.start, timing.clock)
      .set("start_sigma", timing.startSigma, timing.clock)
      .set("start_source", sources.at(static_cast<std::size_t>(timing.startSource)));
}

void warnOfStart(const Context& context, const Timing& timing) {
  if (context.input(product::sequence).info().points ||
      context.job.setup.excitation.kind == ExcitationKind::periodic) {
    return;  // their steps need no cold level, and refine the start
  }
  if (coldFramesAreClipped(timing)) {
    context.warn(
        "The first frames are clipped and none is cold, so the part's starting temperature is estimated and "
        "patterns in it may show as indications; export the recording with a range that begins below that "
        "temperature.");
  } else if (!hasColdFrames(timing)) {
    context.warn(
        "No cold frames precede the heating, so the part's starting temperature is estimated and patterns "
        "in it may show as indications; start recording before the flash, with a range that holds the cold "
        "part.");
  } else if (timing.startSource == StartSource::assumed) {
    context.warn(
        "The part warms for too long for a flash, so the heating is not timed; set excitation.kind to "
        "\"long-pulse\" and give excitation.duration.");
  }
  if (timing.startSource == StartSource::bracketed) {
    context.warn(
        "The first frames fix the start of heating no better than the gap between cold and usable frames; "
        "check the excitation and the layers, or record faster.");
  }
}

void requireImages(const SequenceInfo& info, const std::filesystem::path& input) {
  if (info.points) {
    throw InputError("{} holds {}, and this analysis needs images; give a camera's recording.",
                     input.string(),
                     info.points->isScan() ? "a scan of single points" : "curves of single points");
  }
}

Timing timingIn(const Context& context) {
  const auto& sequence = context.input(product::sequence);
  const auto& points = sequence.info().points;
  const Setup& setup = context.job.setup;
  const std::string name = context.job.input.string();
  if (points && points->isScan()) {
    requireImages(sequence.info(), context.job.input);
  }
  if (setup.excitation.kind == ExcitationKind::periodic) {
    return findModulation(sequence, setup.excitation, name, context.progress).timing;
  }
  if (points) {
    return timingOfCurves(sequence, setup.excitation, name);
  }
  try {
    return findTiming(sequence, setup.excitation, setup.specimen, name, context.progress);
  } catch (const BlackHotError&) {
    context.output(product::sequence, turnedOver(context.shared(product::sequence), name));
    context.warn(turnedOverWarning);
    return findTiming(context.input(product::sequence), setup.excitation, setup.specimen, name,
                      context.progress);
  }
}

void runTiming(const Context& context) {
  if (isHeatedFromBehind(context.job.setup)) {
    throw InputError(
        "This recipe is for the heated face, and excitation.side is back; run the recipe transmission.");
  }
  const bool isPeriodic = context.job.setup.excitation.kind == ExcitationKind::periodic;
  const auto unscaled = isPeriodic ? std::nullopt : undoRescaling(context.shared(product::sequence));
  Timing timing = unscaled ? unscaled->timing : timingIn(context);
  reportFrameRoles(context, timing);
  reportStart(context, timing);
  if (unscaled) {
    context.output(product::sequence, unscaled->sequence);
    context.warn(rescaledWarning);
  } else {
    warnOfStart(context, timing);
  }
  const Dimension unit = riseDimensionOf(context.input(product::sequence).info());
  context.findings.set("noise", timing.noise, unit)
      .set("level_step", timing.step > 0 ? timing.step : noValue, unit);
  context.output(product::timing, std::move(timing));
}

void mend(const Context& context) {
  CameraCorrections made = correctionsIn(context);
  made.mending = {context.argument<bool>("drift"), context.argument<bool>("stripes")};
  const Mended mended = mendFrames(context.shared(product::sequence), context.job.setup.excitation.kind,
                                   *made.mending, context.progress);
  if (mended.wasBlackHot) {
    context.warn(turnedOverWarning);
  }
  made.telemetryRows = mended.telemetryRows;
  context.output(product::corrections, made);
  context.output(product::sequence, mended.sequence);
  const Dimension unit = riseDimensionOf(mended.sequence->info());
  const auto series = [](const std::vector<int>& numbers) {
    return std::vector<double>(numbers.begin(), numbers.end());
  };
  const char* driftSource = mended.driftFromShutter ? "shutter" : "cold-frames";
  context.findings.set("telemetry_rows", series(mended.telemetryRows))
      .set("shutter_frame_numbers", series(mended.shutterFrames))
      .set("shutter_steps", mended.shutterSteps, unit)
      .set("drift", mended.drift, unit)
      .set("drift_source", std::isnan(mended.drift) ? "none" : driftSource)
      .set("row_noise", mended.rowNoise, unit)
      .set("column_noise", mended.columnNoise, unit);
}

BuiltInStep mendFramesStep() {
  return {
      .name = "mend-frames",
      .summary = "Takes out rows of telemetry, the step after a shutter, drift, and row and column noise.",
      .inputs = {product::sequence, product::corrections.optional()},
      .outputs = {product::sequence, product::corrections},
      .parameters = {flagParameter("drift",
                                   "Take out the drift that a shutter's step or the cold frames show.", true),
                     flagParameter("stripes", "Take out row and column noise.", true)},
      .run = mend};
}

void removeLag(const Context& context) {
  if (const auto lag = context.optionalArgument<double>("lag")) {
    CameraCorrections made = correctionsIn(context);
    made.lag = *lag;
    context.output(product::corrections, made);
    context.output(product::sequence,
                   withoutDetectorLag(context.shared(product::sequence), context.job.input, *lag));
    context.findings.set("lag", *lag, Dimension::time);
  }
}

BuiltInStep removeLagStep() {
  return {.name = "remove-lag",
          .summary = "Takes out the time constant of a slow detector, if one is given.",
          .inputs = {product::sequence, product::corrections.optional()},
          .outputs = {product::sequence, product::corrections.optional()},
          .parameters = {numberParameter("lag", "That time constant.", Dimension::time, 0, 100)},
          .run = removeLag};
}

BuiltInStep timingStep() {
  return {.name = "timing",
          .summary = "Finds the cold, saturated, repeated and torn frames, and the start of heating.",
          .inputs = {product::sequence},
          .outputs = {product::timing},
          .run = runTiming};
}

BuiltInStep binStep() {
  return {.name = "bin",
          .summary = "Reads the frames once, into a small stack that is evenly spaced in log time.",
          .inputs = {product::sequence, product::timing},
          .outputs = {product::stack},
          .parameters = {countParameter("bins", "The most bins to keep.", usualBins, 16, 1000)},
          .run = [](const Context& context) {
            requireImages(context.input(product::sequence).info(), context.job.input);
            requireFixedScale(context.input(product::sequence).info(), context.job.input);
            if (context.job.setup.excitation.kind == ExcitationKind::periodic) {
              throw InputError(
                  "excitation.kind is \"periodic\", and this analysis needs a flash, a long pulse or a step; "
                  "use inspect, lock-in or thickness.");
            }
            Stack stack =
                binFrames(context.input(product::sequence), context.input(product::timing),
                          context.job.setup.excitation, context.argument<int>("bins"), context.progress);
            context.findings.set("bins", static_cast<double>(stack.count()));
            context.output(product::stack, std::move(stack));
          }};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = builtInPlugin("timing", {mendFramesStep(), removeLagStep(), timingStep(), binStep()});
}
