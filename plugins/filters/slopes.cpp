// Lau's methods, which need no material data.

#include <algorithm>

#include "further_shots.h"
#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/planning/detection_rule.h"
#include "heatwake/core/support/version.h"
#include "heatwake/core/support/words.h"
#include "heatwake/filters/contrast/smooth_frames.h"
#include "heatwake/filters/correction/bad_pixels.h"
#include "heatwake/filters/correction/rise.h"
#include "heatwake/filters/support/stacks.h"
#include "heatwake/filters/thickness/gauge.h"
#include "heatwake/filters/timing/binning.h"
#include "heatwake/filters/timing/curve_timing.h"
#include "heatwake/filters/timing/find_timing.h"
#include "shared_parameters.h"
#include "shown_pixels.h"

namespace heatwake {
namespace {

constexpr const char* noInflection =
    "The log-slope does not turn clearly within the recording; record faster, for longer or with more heat.";

/// A rise, and the noise of one of its pixels in one frame.
struct SmoothRise {
  Stack rise;
  double noise = 0;
};

SmoothRise smoothRiseOf(const Sequence& sequence, const Timing& timing, const std::string& name,
                        const StepContext& context) {
  const Excitation& excitation = context.job.setup.excitation;
  if (timing.startSource == StartSource::assumed) {
    throw InputError(
        "The start of heating is not known in {}, and the log-slope needs it; give excitation.start.", name);
  }
  if (excitation.kind == ExcitationKind::periodic) {
    throw InputError(
        "excitation.kind is \"periodic\", and the log-slope needs a flash or a step; use the recipe "
        "lock-in.");
  }
  Timing lit = timing;
  for (std::size_t frame = 0; frame < lit.roles.size(); ++frame) {
    // Until it ends, a long pulse is a step.
    if (excitation.kind == ExcitationKind::longPulse && lit.times[frame] - lit.start > *excitation.duration) {
      lit.roles[frame] = FrameRole::blank;
    }
  }
  Stack stack = binFrames(sequence, lit, excitation, usualBins, context.progress.part(0, 0.4));
  if (sequence.info().points) {
    if (firstHotBin(stack) == 0 &&
        sequence.info().points->signals.front().dimension == Dimension::temperature) {
      throw InputError(
          "{} holds temperatures and no readings before the heating; add some, or give the rise.", name);
    }
    return {firstHotBin(stack) == 0 ? stack : subtractCold(stack, lit), timing.noise};
  }
  const double smoothing = context.argument<double>("smoothing");
  return {smoothFrames(subtractCold(replaceBadPixels(stack, findBadPixels(stack)), lit), smoothing),
          timing.noise / std::sqrt(pixelsAveragedBy(smoothing))};
}

SmoothRise smoothRiseIn(const StepContext& context) {
  return smoothRiseOf(context.input<Sequence>("sequence"), context.input<Timing>("timing"),
                      context.job.input.string(), context);
}

Graph graphOf(const Stack& stack, std::string title, Graph::Axis axis, const ShownPixels& shown) {
  Graph graph{std::move(title), {"Time since heating began", stack.clock, true}, std::move(axis)};
  for (const auto& [pixel, name] : shown) {
    Graph::Curve& curve =
        graph.curves.emplace_back(Graph::Curve{.name = name, .group = static_cast<int>(graph.curves.size())});
    for (int bin = 0; bin < stack.count(); ++bin) {
      curve.x.push_back(stack.bins[bin].time);
      curve.y.push_back(stack.frame(bin)[pixel]);
    }
  }
  return graph;
}

Record& addReading(Graph& graph, const std::string& subject, const std::string& name, double value,
                   double sigma, Dimension dimension) {
  Record& values = graph.readings.emplace_back(Graph::Reading{subject}).values;
  values.set(name, value, dimension).set(name + "_sigma", sigma, dimension);
  return std::isnan(value) ? values.set("reason", noInflection) : values;
}

void warnOfGaps(const StepContext& context, const Image& times) {
  const auto missing = std::ranges::count_if(times.pixels, [](float time) { return std::isnan(time); });
  if (!context.input<Sequence>("sequence").info().points && 20 * missing > std::ssize(times.pixels)) {
    context.warn(fmt::format("{} % of the pixels have no inflection time. {}",
                             100 * missing / std::ssize(times.pixels), noInflection));
  }
}

void findLogSlope(const StepContext& context) {
  const auto [rise, noise] = smoothRiseIn(context);
  Inflection inflection = inflectionOf(rise, noise, context.progress.part(0.4, 0.7));
  Stack slopes = logSlopeOf(rise, context.progress.part(0.7, 1));
  const ShownPixels shown = pixelsToShow(context.input<Sequence>("sequence").info(), inflection.time);
  Graph graph = graphOf(slopes, "Log-slope", {"d ln rise / d ln t"}, shown);
  for (const auto& [pixel, name] : shown) {
    const double time = inflection.time[pixel];
    addReading(graph, name, "inflection_time", time,
               time * std::hypot(inflection.logSigma[pixel], gaugeError), rise.clock);
  }
  warnOfGaps(context, inflection.time);
  context.output("log_slope_curves", std::move(graph));
  context.output("log_slope", std::move(slopes));
  outputMap(context, "slope_inflection_time",
            {std::move(inflection.time), rise.clock, "Inflection time of the log-slope"});
}

/// A stated start is the inspected shot's. It serves here too, unless these frames show another.
Timing timingOfPiece(const StepContext& context, const Sequence& piece, const std::string& name) {
  const Excitation& excitation = context.job.setup.excitation;
  if (piece.info().points) {
    return timingOfCurves(piece, excitation, name);
  }
  Excitation unstated = excitation;
  unstated.start.reset();
  Timing own = findTiming(piece, unstated, {}, name);
  if (!excitation.start) {
    return own;
  }
  const double doubt = own.times.back() / static_cast<double>(own.times.size() - 1) + 3 * own.startSigma;
  if (own.startSource == StartSource::assumed || std::abs(own.start - *excitation.start) < doubt) {
    return findTiming(piece, excitation, {}, name);
  }
  context.warn(fmt::format(
      "The heating in {} does not begin at excitation.start, so it is timed by its own frames.", name));
  return own;
}

Inflection inflectionOfPiece(const StepContext& context, const Sequence& piece, const std::string& name) {
  const Timing timing = timingOfPiece(context, piece, name);
  if (timing.clock != context.input<Timing>("timing").clock) {
    throw InputError("Only one of {} and the inspected shot has time stamps; give --frame-rate.", name);
  }
  const auto [rise, noise] = smoothRiseOf(piece, timing, name, context);
  return inflectionOf(rise, noise);
}

/// The pixels that the step's parameters name, in the recording that shows the calibration piece.
Mask placeOfPiece(const StepContext& context, const SequenceInfo& info) {
  if (const auto signal = context.optionalArgument<std::string>("signal")) {
    const auto names = namesOf(info.points ? info.points->signals : std::vector<Signal>(), &Signal::name);
    const auto named = std::ranges::find(names, folded(*signal), folded);
    if (named == names.end()) {
      throw InputError("gauge.signal \"{}\" is no curve of the table; {}", *signal,
                       suggestion(*signal, names, "`heatwake info` lists them"));
    }
    Mask curve(info.width, info.height);
    curve[named - names.begin()] = 1;
    return curve;
  }
  const auto region = context.optionalArgument<std::vector<Polygon>>("region");
  return region ? rasterise(*region, info.width, info.height) : Mask(info.width, info.height, 1);
}

GaugeCalibration calibrationIn(const StepContext& context, const Inflection& own, double thickness) {
  const auto file = context.optionalArgument<std::filesystem::path>("shot");
  if (!file && !context.optionalArgument<std::vector<Polygon>>("region") &&
      !context.optionalArgument<std::string>("signal")) {
    throw InputError(
        "gauge needs to know where the calibration piece is; give gauge.region, gauge.shot or gauge.signal.");
  }
  const SequencePtr other = file ? openFurtherShot(context, *file) : nullptr;
  const Mask place = placeOfPiece(context, (other ? *other : context.input<Sequence>("sequence")).info());
  const auto calibration =
      calibrateGauge(other ? inflectionOfPiece(context, *other, file->string()) : own, place, thickness);
  if (!calibration) {
    throw InputError("The calibration piece has no inflection time. {}", noInflection);
  }
  return *calibration;
}

void gauge(const StepContext& context) {
  const auto known = context.optionalArgument<double>("thickness");
  if (!known) {
    throw InputError("gauge.thickness is missing; give that of the calibration piece's coating.");
  }
  const auto [rise, noise] = smoothRiseIn(context);
  const Inflection inflection = inflectionOf(rise, noise, context.progress.part(0.4, 0.7));
  const GaugeCalibration calibration = calibrationIn(context, inflection, *known);
  context.findings.set("calibration_time", calibration.time, rise.clock);
  auto [thickness, sigma] = gaugeThickness(inflection, calibration);
  const ShownPixels shown = pixelsToShow(context.input<Sequence>("sequence").info(), thickness);
  Graph graph =
      graphOf(logSlopeOf(rise, context.progress.part(0.7, 1)), "Log-slope", {"d ln rise / d ln t"}, shown);
  for (const auto& [pixel, name] : shown) {
    addReading(graph, name, "thickness", thickness[pixel], sigma[pixel], Dimension::length)
        .set("inflection_time", inflection.time[pixel], rise.clock);
  }
  warnOfGaps(context, thickness);
  context.output("gauge_curves", std::move(graph));
  outputMap(context, "thickness", {std::move(thickness), Dimension::length, "Thickness"});
  outputMap(context, "thickness_sigma",
            {std::move(sigma), Dimension::length, "Standard deviation of the thickness"});
}

void convertResponse(const StepContext& context) {
  const Stack rise = smoothRiseIn(context).rise;
  const bool toStep = context.job.setup.excitation.kind == ExcitationKind::flash;
  Stack response = toStep ? stepResponseOf(rise) : flashResponseOf(rise);
  const SequenceInfo& info = context.input<Sequence>("sequence").info();
  context.output("response_curves", graphOf(response,
                                            toStep ? "Response to a step, of the flash's energy each second"
                                                   : "Response to a flash, of one second of the heating",
                                            {"Rise", riseDimensionOf(info), true},
                                            pixelsToShow(info, frameOf(response, response.count() - 1))));
  context.output("response", std::move(response));
}

Step slopeStep(std::string name, std::string summary, std::vector<Port> outputs,
               std::vector<Parameter> parameters, void (*run)(const StepContext&)) {
  parameters.push_back(smoothingParameter());
  return {std::move(name),
          std::move(summary),
          {{"sequence", ProductType::sequence}, {"timing", ProductType::timing}},
          std::move(outputs),
          std::move(parameters),
          run};
}

std::vector<Step> slopeSteps() {
  using enum ProductType;
  return {
      slopeStep("log-slope", "Gives the slope of log rise against log time, and the time of its inflection.",
                {{"log_slope", stack}, {"log_slope_curves", graph}, {"slope_inflection_time", map, true}}, {},
                findLogSlope),
      slopeStep(
          "gauge", "Gives a coating's thickness from one calibration piece, without material data.",
          {{"gauge_curves", graph}, {"thickness", map, true}, {"thickness_sigma", map, true}},
          {{.name = "thickness",
            .summary = "Of the calibration piece's coating.",
            .dimension = Dimension::length,
            .least = 1e-7,
            .most = 1},
           {.name = "shot",
            .summary = "The recording that shows that piece; without it, this one.",
            .type = ParameterType::file},
           {.name = "region", .summary = "Where the piece lies in an image.", .type = ParameterType::regions},
           {.name = "signal", .summary = "Which of a table's curves it is.", .type = ParameterType::text}},
          gauge),
      slopeStep("response", "Turns the response to a step into that to a flash, or the other way round.",
                {{"response", stack}, {"response_curves", graph}}, {}, convertResponse)};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  plugin = {.name = "slopes", .version = std::string(heatwake::version()), .steps = heatwake::slopeSteps()};
}
