// Lau's methods of the log-slope, which need no material data.

#include "further_shots.h"
#include "heatwake/core/support/words.h"
#include "heatwake/filters/correct/rescaled.h"
#include "heatwake/filters/methods/thickness/lau_gauge.h"
#include "heatwake/filters/methods/thickness/lau_log_slope.h"
#include "heatwake/filters/support/shown_pixels.h"
#include "heatwake/filters/support/stacks.h"
#include "shared_parameters.h"

namespace heatwake {
namespace {

constexpr const char* noInflection =
    "The log-slope does not turn clearly within the recording; record faster, for longer or with more heat.";

SmoothRise smoothRiseIn(const Context& context, const Sequence& sequence, const Timing& timing,
                        const std::string& name) {
  requireFixedScale(sequence.info(), name);
  return smoothRiseOf(sequence, timing, context.job.setup.excitation, context.argument<double>("smoothing"),
                      name, context.progress.part(0, 0.4));
}

SmoothRise smoothRiseIn(const Context& context) {
  return smoothRiseIn(context, context.input(product::sequence), context.input(product::timing),
                      context.job.input.string());
}

Record& addReading(Graph& graph, const std::string& subject, const std::string& name, double value,
                   double sigma, Dimension dimension) {
  Record& values = graph.readings.emplace_back(Graph::Reading{subject}).values;
  values.set(name, value, dimension).set(name + "_sigma", sigma, dimension);
  return std::isnan(value) ? values.set("reason", noInflection) : values;
}

void warnOfGaps(const Context& context, const Image& times) {
  const auto missing = std::ranges::count_if(times.pixels, [](float time) { return std::isnan(time); });
  if (!context.input(product::sequence).info().points && 20 * missing > std::ssize(times.pixels)) {
    context.warn(fmt::format("{} % of the pixels have no inflection time. {}",
                             100 * missing / std::ssize(times.pixels), noInflection));
  }
}

void findLogSlope(const Context& context) {
  const auto [rise, noise] = smoothRiseIn(context);
  Inflection inflection = inflectionOf(rise, noise, context.progress.part(0.4, 0.7));
  Stack slopes = logSlopeOf(rise, context.progress.part(0.7, 1));
  const ShownPixels shown = pixelsToShow(context.input(product::sequence).info(), inflection.time);
  Graph graph = graphOf(slopes, "Log-slope", {"d ln rise / d ln t"}, shown);
  for (const auto& [pixel, name] : shown) {
    const double time = inflection.time[pixel];
    addReading(graph, name, "inflection_time", time,
               time * std::hypot(inflection.logSigma[pixel], gaugeError), rise.clock);
  }
  warnOfGaps(context, inflection.time);
  context.output("log_slope_curves", std::move(graph));
  context.output(ProductKey<Stack>{"log_slope"}, std::move(slopes));
  outputMap(context, "slope_inflection_time",
            {std::move(inflection.time), rise.clock, "Inflection time of the log-slope"});
}

Inflection inflectionOfPiece(const Context& context, const Sequence& piece, const std::string& name) {
  const Timing timing = timingOfPiece(piece, context.job.setup.excitation, name, context.log());
  if (timing.clock != context.input(product::timing).clock) {
    throw InputError("Only one of {} and the inspected shot has time stamps; give --frame-rate.", name);
  }
  const auto [rise, noise] = smoothRiseIn(context, piece, timing, name);
  return inflectionOf(rise, noise);
}

/// The pixels that the step's parameters name, in the recording that shows the calibration piece.
Mask placeOfPiece(const Context& context, const SequenceInfo& info) {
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

GaugeCalibration calibrationIn(const Context& context, const Inflection& own, double thickness) {
  const auto file = context.optionalArgument<std::filesystem::path>("shot");
  if (!file && !context.optionalArgument<std::vector<Polygon>>("region") &&
      !context.optionalArgument<std::string>("signal")) {
    throw InputError(
        "gauge needs to know where the calibration piece is; give gauge.region, gauge.shot or gauge.signal.");
  }
  const SequencePtr other = file ? openFurtherShot(context, *file) : nullptr;
  const Mask place = placeOfPiece(context, (other ? *other : context.input(product::sequence)).info());
  const auto calibration =
      calibrateGauge(other ? inflectionOfPiece(context, *other, file->string()) : own, place, thickness);
  if (!calibration) {
    throw InputError("The calibration piece has no inflection time. {}", noInflection);
  }
  return *calibration;
}

void gauge(const Context& context) {
  const auto known = context.optionalArgument<double>("thickness");
  if (!known) {
    throw InputError("gauge.thickness is missing; give that of the calibration piece's coating.");
  }
  const auto [rise, noise] = smoothRiseIn(context);
  const Inflection inflection = inflectionOf(rise, noise, context.progress.part(0.4, 0.7));
  const GaugeCalibration calibration = calibrationIn(context, inflection, *known);
  context.findings.set("calibration_time", calibration.time, rise.clock);
  auto [thickness, sigma] = gaugeThickness(inflection, calibration);
  const ShownPixels shown = pixelsToShow(context.input(product::sequence).info(), thickness);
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

void convertResponse(const Context& context) {
  const Stack rise = smoothRiseIn(context).rise;
  const bool toStep = context.job.setup.excitation.kind == ExcitationKind::flash;
  Stack response = toStep ? stepResponseOf(rise) : flashResponseOf(rise);
  const SequenceInfo& info = context.input(product::sequence).info();
  context.output("response_curves", graphOf(response,
                                            toStep ? "Response to a step, of the flash's energy each second"
                                                   : "Response to a flash, of one second of the heating",
                                            {"Rise", riseDimensionOf(info), true},
                                            pixelsToShow(info, frameOf(response, response.count() - 1))));
  context.output(ProductKey<Stack>{"response"}, std::move(response));
}

std::vector<BuiltInStep> logSlopeSteps() {
  using enum ProductType;
  const std::vector<Port> inputs = {product::sequence, product::timing};
  return {{"log-slope",
           "Gives the slope of log rise against log time, and the time of its inflection.",
           inputs,
           {{"log_slope", stack}, {"log_slope_curves", graph}, {"slope_inflection_time", map, true}},
           {smoothingParameter()},
           findLogSlope},
          {"gauge",
           "Gives a coating's thickness from one calibration piece, without material data.",
           {product::sequence, product::corrections.optional(), product::timing},
           {{"gauge_curves", graph}, {"thickness", map, true}, {"thickness_sigma", map, true}},
           {numberParameter("thickness", "Of the calibration piece's coating.", Dimension::length, 1e-7, 1),
            {"shot", "The recording that shows that piece; without it, this one.", ParameterType::file},
            {"region", "Where the piece lies in an image.", ParameterType::regions},
            {"signal", "Which of a table's curves it is.", ParameterType::text},
            smoothingParameter()},
           gauge},
          {"response",
           "Turns the response to a step into that to a flash, or the other way round.",
           inputs,
           {{"response", stack}, {"response_curves", graph}},
           {smoothingParameter()},
           convertResponse}};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = builtInPlugin("slopes", logSlopeSteps());
}
