#include <algorithm>

#include "depth_inputs.h"
#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/setup/materials.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/core/support/version.h"
#include "heatwake/filters/characterisation/characterise.h"
#include "heatwake/filters/characterisation/diffusivity.h"
#include "heatwake/filters/characterisation/known_flaw.h"
#include "heatwake/filters/inversion/coverage.h"

namespace heatwake {
namespace {

double crossingRateOf(const Specimen& specimen, const SequenceInfo& info) {
  const auto medium = mediumOf(specimen);
  if (!medium || !info.pixelSize) {
    return 0;
  }
  return greatestLateralDiffusivity(*medium) /
         std::pow(*info.pixelSize * std::min(info.width, info.height), 2);
}

/// Without its medium.
KnownShot knownTransientOf(const StepContext& context, const Specimen& specimen) {
  KnownShot known = knownShotOf(context, specimen, context.input<Timing>("timing"));
  known.crossingRate = crossingRateOf(specimen, context.input<Sequence>("sequence").info());
  return known;
}

/// Empty if the user names no flaw.
std::optional<MeasuredDiffusivity> fromKnownFlaw(const StepContext& context, const KnownShot& known) {
  const auto id = context.optionalArgument<int>("flaw");
  const auto depth = context.optionalArgument<double>("depth");
  if (id.has_value() != depth.has_value()) {
    throw InputError("diffusivity.{} is missing; give both the number of a flaw and its known depth.",
                     id ? "depth" : "flaw");
  }
  if (!id) {
    return std::nullopt;
  }
  const auto& indications = context.input<Indications>("indications");
  const auto flaw = std::ranges::find(indications, *id, &Indication::id);
  if (flaw == indications.end()) {
    throw InputError(
        "diffusivity.flaw is {}, but this shot has no indication of that number; see its defect table.", *id);
  }
  const Specimen& stated = context.job.setup.specimen;
  const Specimen trial = withDiffusivity(stated, 1);
  if (const auto missing = missingForDepth(trial, context.input<Timing>("timing")); !missing.empty()) {
    throw InputError("diffusivity.flaw cannot be used without {}.", missing);
  }
  if (*depth >= mediumOf(trial)->thickness()) {
    throw InputError("diffusivity.depth does not lie within the part; check it and the thickness.");
  }
  return diffusivityOfKnownFlaw(indications, flaw - indications.begin(), *depth, contrastShotIn(context),
                                stated, known);
}

MeasuredDiffusivity fromSoundArea(const StepContext& context, const KnownShot& known) {
  const Specimen& stated = context.job.setup.specimen;
  if (stated.layers.empty() || !stated.layers.front().thickness) {
    return {.reason = "It needs the thickness (--thickness), or a flaw of known depth."};
  }
  if (const auto missing = missingForDepth(withDiffusivity(stated, 1), context.input<Timing>("timing"));
      !missing.empty()) {
    return {.reason = fmt::format("It needs {}.", missing)};
  }
  if (stated.layers.size() > 1 && !known.conductivityKnown) {
    return {.reason = "Over other layers it needs the top layer's material."};
  }
  MeasuredDiffusivity measured = diffusivityOfSoundArea(contrastShotIn(context), stated, known);
  // It is the square of the thickness over a time.
  measured.logSigma = std::hypot(measured.logSigma, 2 * known.tolerances.thickness);
  return measured;
}

void measureDiffusivity(const StepContext& context) {
  const Specimen& stated = context.job.setup.specimen;
  const KnownShot known = knownTransientOf(context, stated);
  const auto ofFlaw = fromKnownFlaw(context, known);
  const MeasuredDiffusivity measured = ofFlaw ? *ofFlaw : fromSoundArea(context, known);
  const auto material = stated.layers.empty() ? std::nullopt : stated.layers.front().material;
  const auto& choice = context.argument<std::string>("value");
  const bool wanted = choice == "measured" || (choice == "auto" && (ofFlaw || !material));
  context.findings.set("diffusivity", measured.value, Dimension::diffusivity)
      .set("diffusivity_sigma", measured.value * measured.logSigma, Dimension::diffusivity)
      .set("source", ofFlaw ? "flaw" : "sound area")
      .set("used", wanted && measured.reason.empty() ? "measured" : "stated");
  if (!measured.reason.empty()) {
    context.findings.set("reason", measured.reason);
    if (ofFlaw || choice == "measured") {
      context.warn("The diffusivity was not measured. " + measured.reason);
    }
    return;
  }
  const std::string spelled = fmt::format(
      "{} ± {:.1f} %", formatQuantity(measured.value, Dimension::diffusivity, 3), 100 * measured.logSigma);
  if (wanted) {
    context.output("specimen", withDiffusivity(stated, measured.value));
    context.findings.set("doubt", measured.logSigma);
    if (!material && !ofFlaw) {
      context.warn(fmt::format(
          "No material is stated, so depths rest on the diffusivity of the sound area, {}, and on the "
          "stated thickness.",
          spelled));
    }
  } else if (material) {
    const double ratio = measured.value / material->diffusivity();
    if (std::abs(std::log(ratio)) > 3 * measured.logSigma + 2 * known.tolerances.diffusivity) {
      context.findings.set("doubt", std::abs(std::log(ratio)));
      context.warn(fmt::format(
          "The shot shows a diffusivity of {}, and the setup states {}. If the thickness and frame rate are "
          "right, "
          "depths are {:.2f} times those given; their uncertainty allows for that. Correct the material, or "
          "set "
          "diffusivity.value to \"measured\".",
          spelled, formatQuantity(material->diffusivity(), Dimension::diffusivity, 3), std::sqrt(ratio)));
    }
  }
}

Step diffusivityStep() {
  return {
      .name = "diffusivity",
      .summary = "Measures the top layer's diffusivity from the sound area, or from a flaw of known depth.",
      .inputs = contrastAnd({{"sequence", ProductType::sequence},
                             {"timing", ProductType::timing},
                             {"indications", ProductType::indications}}),
      .outputs = {specimenPort()},
      .parameters = {{.name = "value",
                      .summary = "Which value gives the depths. Auto takes the measured one if a flaw is "
                                 "named or no material is stated.",
                      .type = ParameterType::choice,
                      .fallback = std::string("auto"),
                      .choices = {"auto", "stated", "measured"}},
                     {.name = "flaw",
                      .summary = "The number of an indication whose depth is known.",
                      .type = ParameterType::integer,
                      .least = 1},
                     {.name = "depth",
                      .summary = "That depth.",
                      .dimension = Dimension::length,
                      .least = 1e-6,
                      .most = 1}},
      .run = measureDiffusivity};
}

/// Takes over how sure `diffusivity` left the value in use.
void learnOfDiffusivity(KnownShot& known, const Workspace& workspace) {
  const Record findings = findingsOf(workspace, "diffusivity");
  if (const double doubt = findings.number("doubt"); !std::isnan(doubt)) {
    known.tolerances.diffusivity = doubt;
  }
  const double check = findings.number("diffusivity_sigma") / findings.number("diffusivity");
  known.diffusivityCheck = std::isnan(check) ? std::numeric_limits<double>::infinity() : check;
}

void lookForPaint(KnownShot& known, const StepContext& context) {
  const Material paint = findMaterial(builtInMaterials(), parseAssignment("material=paint")).material;
  if (const auto coat = unstatedCoat(contrastShotIn(context), paint, known)) {
    known.unstatedCoatTime = coat->thickness * coat->thickness / coat->diffusivity();
    const double thickness = std::sqrt(known.unstatedCoatTime * paint.diffusivity());
    context.findings.set("unstated_paint", thickness, Dimension::length);
    context.warn(
        fmt::format("The part cools as if under {:.0f} µm of paint, which makes flaws read too deep; their "
                    "uncertainty allows for that. "
                    "If it is painted, state that as the first layer, with the material \"paint\".",
                    1e6 * thickness));
  }
}

void characteriseAll(const StepContext& context) {
  if (!missingForDepth(specimenIn(context), context.input<Timing>("timing")).empty()) {
    return;  // `invert` has said so
  }
  KnownShot known = knownTransientOf(context, specimenIn(context));
  known.medium = *mediumOf(specimenIn(context));
  learnOfDiffusivity(known, context.workspace);
  lookForPaint(known, context);
  Indications indications = context.input<Indications>("indications");
  DepthMaps maps{context.input<Map>("depth").image, context.input<Map>("depth_sigma").image,
                 context.input<Map>("misfit").image};
  characterise(indications, maps, contrastShotIn(context), known, context.progress);
  flagDepthsIfUnlikePart(indications, contrastShotIn(context), known.medium, known.excitation);
  outputDepths(context, std::move(indications), std::move(maps));
}

Step characteriseStep() {
  std::vector<Port> inputs = depthPorts();
  inputs.insert(inputs.end(),
                {{"sequence", ProductType::sequence}, {"timing", ProductType::timing}, specimenPort()});
  return {.name = "characterise",
          .summary =
              "Fits each indication with a model in which heat also flows sideways: outline, depth, kind and "
              "resistance.",
          .inputs = contrastAnd(std::move(inputs)),
          .outputs = depthPorts(),
          .run = characteriseAll};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = {.name = "characterisation",
            .version = std::string(version()),
            .steps = {diffusivityStep(), characteriseStep()}};
}
