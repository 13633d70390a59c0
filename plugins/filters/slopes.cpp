// Lau's methods, which need no material data.

#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/support/version.h"
#include "heatwake/core/support/words.h"
#include "heatwake/filters/contrast/smooth_frames.h"
#include "heatwake/filters/correction/bad_pixels.h"
#include "heatwake/filters/correction/rise.h"
#include "heatwake/filters/support/stacks.h"
#include "heatwake/filters/thickness/log_slope.h"
#include "heatwake/filters/timing/binning.h"
#include "heatwake/filters/timing/curve_timing.h"
#include "heatwake/filters/timing/find_timing.h"
#include "shared_parameters.h"
#include "shown_pixels.h"

namespace heatwake {
namespace {

/// What the sparse first frames do to an inflection time.
constexpr double gaugeError = 0.03;
/// A substrate that the heat crosses as soon as the coating bends the square law, by this share of a
/// thickness's logarithmic distance from the calibration piece's.
constexpr double substrateError = 0.1;
constexpr const char* noInflection =
    "The log-slope does not turn clearly within the recording; record faster, for longer or with more heat.";

/// A rise, and the noise of one of its pixels in one frame.
struct SmoothRise {
  Stack rise;
  double noise = 0;
};

SmoothRise smoothRiseOf(const Sequence& sequence, const Timing& timing, const StepContext& context) {
  const Excitation& excitation = context.job.setup.excitation;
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
  Stack stack = binFrames(sequence, lit, excitation, 64, context.progress.part(0, 0.4));
  if (sequence.info().points) {
    if (firstHotBin(stack) == 0 &&
        sequence.info().points->signals.front().dimension == Dimension::temperature) {
      throw InputError(
          "{} holds temperatures and no readings before the heating; add some, or give the rise.",
          context.job.input.string());
    }
    return {firstHotBin(stack) == 0 ? stack : subtractCold(stack, lit), timing.noise};
  }
  const double smoothing = context.argument<double>("smoothing");
  return {smoothFrames(subtractCold(replaceBadPixels(stack, findBadPixels(stack)), lit), smoothing),
          timing.noise / std::sqrt(pixelsAveragedBy(smoothing))};
}

SmoothRise smoothRiseIn(const StepContext& context) {
  const auto& timing = context.input<Timing>("timing");
  if (timing.startSource == StartSource::assumed) {
    throw InputError(
        "The start of heating is not known in {}, and the log-slope needs it; give excitation.start.",
        context.job.input.string());
  }
  return smoothRiseOf(context.input<Sequence>("sequence"), timing, context);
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

/// The inflection times of the calibration piece.
std::vector<float> calibrationTimes(const StepContext& context, const Inflection& own) {
  const auto region = context.optionalArgument<std::vector<Polygon>>("region");
  const auto file = context.optionalArgument<std::filesystem::path>("shot");
  const auto signal = context.optionalArgument<std::string>("signal");
  if (!region && !file && !signal) {
    throw InputError(
        "gauge needs to know where the calibration piece is; give gauge.region, gauge.shot or gauge.signal.");
  }
  const Setup& setup = context.job.setup;
  const SequencePtr other = file ? openSequence(*file, setup, context.registry) : nullptr;
  Image times = own.time;
  if (other) {
    const Timing timing = other->info().points ? timingOfCurves(*other, setup.excitation, file->string())
                                               : findTiming(*other, setup.excitation, {}, file->string());
    const auto [rise, noise] = smoothRiseOf(*other, timing, context);
    times = inflectionOf(rise, noise).time;
  }
  if (signal) {
    const auto& points = (other ? *other : context.input<Sequence>("sequence")).info().points;
    const auto names = namesOf(points ? points->signals : std::vector<Signal>(), &Signal::name);
    const auto named = std::ranges::find(names, folded(*signal), folded);
    if (named == names.end()) {
      throw InputError("gauge.signal \"{}\" is no curve of the table; {}", *signal,
                       suggestion(*signal, names, "`heatwake info` lists them"));
    }
    return {times[named - names.begin()]};
  }
  return region ? valuesIn(times, rasterise(*region, times.width, times.height)) : times.pixels;
}

void gauge(const StepContext& context) {
  const auto known = context.optionalArgument<double>("thickness");
  if (!known) {
    throw InputError("gauge.thickness is missing; give that of the calibration piece's coating.");
  }
  const auto [rise, noise] = smoothRiseIn(context);
  const Inflection inflection = inflectionOf(rise, noise, context.progress.part(0.4, 0.7));
  const std::vector<float> calibration = calibrationTimes(context, inflection);
  if (2 * sampleOf(calibration, calibration.size() + 1).size() <= calibration.size()) {
    throw InputError("The calibration piece has no inflection time. {}", noInflection);
  }
  const double time = median(calibration);
  const double scatter = calibration.size() > 1
                             ? robustSigma(calibration) / time / std::sqrt(calibration.size() / 10.0 + 1)
                             : median(inflection.logSigma.pixels);
  context.findings.set("calibration_time", time, rise.clock);
  Image thickness = inflection.time;
  Image sigma = inflection.time;
  for (std::size_t i = 0; i < thickness.size(); ++i) {
    thickness[i] = *known * std::sqrt(inflection.time[i] / time);
    sigma[i] =
        thickness[i] * std::hypot(inflection.logSigma[i] / 2, std::fmax(scatter, 0) / 2,
                                  std::hypot(gaugeError, substrateError * std::log(thickness[i] / *known)));
  }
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
