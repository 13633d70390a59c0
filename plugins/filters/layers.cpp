// The steps that map a layer's thickness or diffusivity with the layered model.

#include "further_shots.h"
#include "heatwake/core/setup/stated_medium.h"
#include "heatwake/filters/calibrate/part_prior.h"
#include "heatwake/filters/methods/thickness/layer_fit.h"
#include "shared_parameters.h"

namespace heatwake {
namespace {

/// With the step's own parameters, for a specimen that has every value.
SoughtProperty soughtIn(const Context& context, const Specimen& specimen, std::size_t layer,
                        LayerProperty property) {
  const LayerModel model{*mediumOf(specimen),
                         layer,
                         property,
                         context.argument<double>("absorption_depth"),
                         context.optionalArgument<double>("least").value_or(noValue),
                         context.optionalArgument<double>("most").value_or(noValue)};
  if (model.least >= model.most) {
    throw InputError("The range's least value is not below its most; correct them.");
  }
  return {model, context.job.setup};
}

/// The shot's phases, and those of the same view at other frequencies.
std::vector<LockIn> phasesOf(const Context& context, const Modulation& modulation) {
  const auto& sequence = context.input(product::sequence);
  std::vector<LockIn> shots = {referredLockIn(context, sequence, modulation, "reference")};
  Excitation excitation = context.job.setup.excitation;
  excitation.frequency.reset();
  for (const std::string ordinal : {"second", "third"}) {
    if (const auto file = context.optionalArgument<std::filesystem::path>(ordinal + "_shot")) {
      const SequencePtr other = openShotOfSameView(context, *file);
      shots.push_back(referredLockIn(context, *other, modulationIn(context, *other, excitation, *file),
                                     ordinal + "_reference"));
    }
  }
  return shots;
}

std::optional<LayerFit> fitLayer(const Context& context, const SoughtProperty& sought) {
  const Sequence& sequence = context.input(product::sequence);
  const Excitation& excitation = context.job.setup.excitation;
  const Mask region = wantedArea(context, sequence.info().width, sequence.info().height);
  const auto fitTransient = [&](const TimedHeating& heating) {
    return fitLayerToTransient(sequence, sought, heating, region, context.log(), context.progress);
  };
  if (excitation.kind != ExcitationKind::periodic) {
    return fitTransient({context.input(product::timing), excitation});
  }
  const Modulation modulation = modulationIn(context, sequence, excitation, context.job.input);
  std::optional<LayerFit> transient;
  if (modulation.showsSwitchOn() && context.argument<bool>("switch_on")) {
    transient = fitTransient({modulation.timing,
                              {.kind = ExcitationKind::periodic, .frequency = modulation.frequency},
                              modulation.waveform});
  }
  const auto given = [&](const char* name) {
    return context.optionalArgument<std::filesystem::path>(name).has_value();
  };
  if (!given("reference")) {
    context.warn(
        fmt::format("The {} takes the lamp and the camera as prompt; a slow lamp needs a reference sample.",
                    sought.name));
  }
  if (transient && !given("reference") && !given("second_shot") && !given("third_shot")) {
    return transient;
  }
  const std::vector<LockIn> shots = phasesOf(context, modulation);
  if (std::ranges::any_of(shots, [](const LockIn& shot) { return std::isnan(shot.offsetSigma); })) {
    context.warn(fmt::format(
        "The {} needs the phase of the heating: give excitation.start or a reference sample.", sought.name));
    return std::nullopt;
  }
  context.findings.set("method", "phase");
  return fitLayerToPhases(shots, sequence.info(), sought, transient ? &transient->maps.value : nullptr,
                          region, context.progress);
}

void outputLayer(const Context& context, const SoughtProperty& sought, LayerFit fit) {
  const SequenceInfo& info = context.input(product::sequence).info();
  const auto& [model, name, title, dimension, sharedSigma] = sought;
  LayerMaps& maps = fit.maps;
  if (Mask region = wantedArea(context, info.width, info.height); std::ranges::count(region.pixels, 0) > 0) {
    context.output(name + "_region", std::move(region));
  }
  if (!info.points) {
    std::ranges::for_each(warningsAbout(maps, name), context.log().warn);
  }
  context.output(name + "_fit", std::move(fit.graph));
  if (std::ranges::count(maps.verdicts.pixels, LayerVerdict::ambiguous) > 0) {
    outputMap(context, name + "_lower",
              {std::move(maps.lower), dimension, title + ", the lower of two that fit"});
    outputMap(context, name + "_upper",
              {std::move(maps.upper), dimension, title + ", the upper of two that fit"});
  }
  outputMap(context, name, {std::move(maps.value), dimension, title});
  outputMap(context, name + "_sigma",
            {std::move(maps.sigma), dimension, "Standard deviation of the " + name});
  outputMap(context, name + "_misfit",
            {std::move(maps.misfit), Dimension::none, "Misfit of the " + name + "'s model, over the noise"});
}

/// Warns and returns false unless the specimen and the timing are enough for the model.
bool canModel(const Context& context, const Specimen& specimen, std::string_view name) {
  Timing timing = context.input(product::timing);
  if (context.job.setup.excitation.kind == ExcitationKind::periodic) {
    timing = {.clock = timing.clock, .startSource = StartSource::stated};
  }
  const std::string missing = missingForDepth(specimen, timing);
  if (!missing.empty()) {
    context.warn(fmt::format("The {} needs {}.", name, missing));
  }
  return missing.empty();
}

void mapThickness(const Context& context) {
  Specimen specimen = context.job.setup.specimen;
  const auto unknown = std::ranges::find_if(specimen.layers, &Layer::thicknessSought);
  if (unknown == specimen.layers.end()) {
    if (context.argument<bool>("required")) {
      throw InputError(
          "No layer's thickness is \"unknown\"; say which one to map with --thickness unknown, or in the "
          "setup.");
    }
    return;
  }
  if (std::ranges::count_if(specimen.layers, &Layer::thicknessSought) > 1) {
    context.warn(
        "Several layers' thicknesses are \"unknown\", and one shot can tell only one; give the others.");
    return;
  }
  unknown->thickness = 1;  // stands in for the values that are tried
  if (canModel(context, specimen, "thickness")) {
    const SoughtProperty sought =
        soughtIn(context, specimen, unknown - specimen.layers.begin(), LayerProperty::thickness);
    if (auto fit = fitLayer(context, sought)) {
      outputLayer(context, sought, *std::move(fit));
    }
  }
}

void mapDiffusivity(const Context& context) {
  Specimen specimen = context.job.setup.specimen;
  const auto layer = static_cast<std::size_t>(context.argument<int>("layer") - 1);
  if (layer >= specimen.layers.size() || !specimen.layers[layer].thickness) {
    throw InputError(
        "diffusivity-map needs the thickness of layer {}; give it with --thickness, or in the setup.",
        layer + 1);
  }
  if (specimen.layers.size() == 1 && !specimen.layers.front().material) {
    specimen = withDiffusivity(specimen, 1);
  }
  if (!canModel(context, specimen, "diffusivity")) {
    return;
  }
  const SoughtProperty sought = soughtIn(context, specimen, layer, LayerProperty::diffusivity);
  if (auto fit = fitLayer(context, sought)) {
    if (!specimen.layers[layer].material->diffusivityOnly) {
      outputMap(context, "thermal_resistance",
                {addThermalResistance(*fit, sought.model.medium.slabs[layer]), Dimension::thermalResistance,
                 "Thermal resistance of the layer"});
    }
    outputLayer(context, sought, *std::move(fit));
  }
}

BuiltInStep layerStep(std::string name, std::string summary, const std::string& property, Dimension dimension,
                      void (*run)(const Context&)) {
  BuiltInStep step{
      .name = std::move(name),
      .summary = std::move(summary),
      .inputs = {product::sequence, product::corrections.optional(), product::timing,
                 product::placement.optional()},
      .outputs = {{property + "_fit", ProductType::graph, true},
                  {property + "_region", ProductType::mask, true}},
      .parameters = {numberParameter("least", "The least value that it can have.", dimension, 1e-10, 1),
                     numberParameter("most", "The greatest.", dimension, 1e-10, 1),
                     numberParameter(
                         "absorption_depth",
                         "Of a translucent top layer: the depth in which it absorbs 63 % of the light.",
                         Dimension::length, 0, 0.1, 0.0),
                     flagParameter("switch_on", "Under periodic heating, also fit how the part warms up.",
                                   true),
                     referenceParameter("reference", "the periodic shot")},
      .run = run};
  std::ranges::copy(areaParameters(), std::back_inserter(step.parameters));
  for (const char* suffix : {"", "_sigma", "_misfit", "_lower", "_upper"}) {
    step.outputs.push_back({property + suffix, ProductType::map, true});
  }
  for (const std::string ordinal : {"second", "third"}) {
    step.parameters.push_back(
        {ordinal + "_shot", "The same view at a " + ordinal + " frequency.", ParameterType::file});
    step.parameters.push_back(referenceParameter(ordinal + "_reference", "that"));
  }
  return step;
}

BuiltInStep thicknessStep() {
  BuiltInStep step =
      layerStep("thickness", "Maps the layer whose thickness is \"unknown\", with its uncertainty.",
                "thickness", Dimension::length, mapThickness);
  step.parameters.push_back(
      flagParameter("required", "Refuse a setup in which no thickness is unknown.", false));
  return step;
}

BuiltInStep diffusivityMapStep() {
  BuiltInStep step = layerStep(
      "diffusivity-map", "Maps the diffusivity and the thermal resistance of a layer of known thickness.",
      "diffusivity", Dimension::diffusivity, mapDiffusivity);
  step.outputs.push_back({"thermal_resistance", ProductType::map, true});
  step.parameters.insert(step.parameters.begin(), countParameter("layer", "Counted from the surface.", 1, 1));
  return step;
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = builtInPlugin("layers", {thicknessStep(), diffusivityMapStep()});
}
