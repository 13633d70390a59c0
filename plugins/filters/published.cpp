// The published methods that simulate a flaw. They only add to each indication's estimates.

#include "heatwake/core/learning/estimator_file.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/characterise/published/rajic_cavity.h"
#include "heatwake/filters/characterise/published/saintey_crack.h"
#include "shot_products.h"

namespace heatwake {
namespace {

/// What keeps the shot from being simulated, as a sentence; empty if nothing.
std::string whyNotSimulated(const Context& context) {
  std::string missing = missingForResponse(context);
  if (missing.empty() && !mediumOf(specimenIn(context))) {
    missing = "the material (--material)";
  }
  if (missing.empty() && !context.input(product::sequence).info().pixelSize) {
    missing = "the scale (--pixel-size)";
  }
  if (missing.empty() && context.find(product::placement) != nullptr) {
    missing = "a square-on shot with one pixel size, and no landmarks";
  }
  return missing.empty() ? "" : fmt::format("Simulating a flaw needs {}.", missing);
}

/// The published methods take the part as it is stated, and not as `calibrate` has fitted it.
Shot statedShotIn(const Context& context) {
  Shot shot = shotIn(context);
  shot.sound.medium = *mediumOf(specimenIn(context));
  return shot;
}

void declineAll(const Context& context, void (*decline)(Indication&, const std::string&),
                const std::string& reason) {
  Indications indications = context.input(product::indications);
  for (Indication& indication : indications) {
    decline(indication, reason);
  }
  context.warn(reason);
  context.output(product::indications, std::move(indications));
}

void estimateAll(
    const Context& context,
    const std::function<Indication(const Indications&, std::size_t, const Progress&)>& estimate) {
  const Indications& given = context.input(product::indications);
  Indications indications(given.size());
  parallelJobs(
      given.size(),
      [&](std::size_t index, const Progress& alive) { indications[index] = estimate(given, index, alive); },
      context.progress);
  context.output(product::indications, std::move(indications));
}

void runRajicCavity(const Context& context) {
  CavityOptions options{{context.argument<double>("profile_weight"), context.argument<double>("peak_weight"),
                         context.argument<double>("half_peak_weight")}};
  if (options.weights.peakTime + options.weights.halfPeakTime == 0) {
    throw InputError(
        "rajic-cavity.peak_weight and half_peak_weight are both 0, and only those times tell the depth; "
        "raise one.");
  }
  if (const auto& shape = context.argument<std::string>("shape"); shape != "auto") {
    options.shape = shape == "groove" ? CavityShape::groove : CavityShape::round;
  }
  std::string reason = whyNotSimulated(context);
  if (reason.empty() && std::isinf(mediumOf(specimenIn(context))->thickness())) {
    reason = "A cavity reaches the back of the part, so it needs the thickness (--thickness).";
  }
  if (!reason.empty()) {
    return declineAll(context, declineCavityEstimates, reason);
  }
  const Shot shot = statedShotIn(context);
  estimateAll(context, [&](const Indications& all, std::size_t index, const Progress& progress) {
    return withCavityEstimates(all, index, shot, options, progress);
  });
}

BuiltInStep rajicCavityStep() {
  const auto weight = [](std::string name, std::string summary) {
    return numberParameter(std::move(name), std::move(summary), Dimension::none, 0, 1000, 1.0);
  };
  return {
      .name = "rajic-cavity",
      .summary = "Fits a cavity, upright and then tapered, by shapes and times that paint does not disturb.",
      .inputs = shotAnd({product::indications, product::specimen.optional()}),
      .outputs = {product::indications},
      .parameters =
          {weight("profile_weight", "Of the correlation between the measured profiles and the cavity's."),
           weight("peak_weight", "Of the times to peak contrast."),
           weight("half_peak_weight",
                  "Of the times to half of it; lower it if they lie in the first few frames."),
           choiceParameter(
               "shape",
               "Round, or a long groove; by default a groove if it is over three times as long as wide.",
               {"auto", "round", "groove"})},
      .run = runRajicCavity};
}

void runSaintey(const Context& context) {
  const auto file = context.optionalArgument<std::filesystem::path>("estimator");
  if (!file) {
    return declineAll(
        context, declineCrackEstimate,
        "No estimator is given; make one with `heatwake train`, and name it in saintey.estimator.");
  }
  const CrackEstimator estimator = readEstimator(*file);
  context.findings.set("trained_for", estimator.domain.material)
      .set("hold_out_diameter_rms", estimator.holdOut.rms.diameter)
      .set("hold_out_depth_rms", estimator.holdOut.rms.depth);
  if (const std::string reason = whyNotSimulated(context); !reason.empty()) {
    return declineAll(context, declineCrackEstimate, reason);
  }
  const Shot shot = statedShotIn(context);
  if (const std::string reason = whyNotForShot(estimator, shot); !reason.empty()) {
    return declineAll(context, declineCrackEstimate, reason);
  }
  const ContrastNoise noise(shot);
  estimateAll(context, [&](const Indications& all, std::size_t index, const Progress& /*progress*/) {
    return withCrackEstimate(all, index, shot, noise, estimator);
  });
}

BuiltInStep sainteyStep() {
  return {.name = "saintey",
          .summary = "Gives a round crack's diameter and depth from five features, by a trained perceptron.",
          .inputs = shotAnd({product::indications, product::specimen.optional()}),
          .outputs = {product::indications},
          .parameters = {{"estimator", "The file that `heatwake train` made for this part.",
                          ParameterType::file}},
          .run = runSaintey};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = builtInPlugin("published", {rajicCavityStep(), sainteyStep()});
}
