#include "heatwake/filters/contrast/contrast.h"

#include <algorithm>

#include "further_shots.h"
#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/support/version.h"
#include "heatwake/filters/contrast/contrast_noise.h"
#include "heatwake/filters/contrast/contrast_times.h"
#include "heatwake/filters/contrast/heating.h"
#include "heatwake/filters/contrast/smooth_frames.h"
#include "heatwake/filters/contrast/sound_reference.h"
#include "heatwake/filters/contrast/sound_shot.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"
#include "shared_parameters.h"

namespace heatwake {
namespace {

std::optional<int> degreeOf(const std::string& surface) {
  static const std::map<std::string, int> degrees = {
      {"constant", 0}, {"plane", 1}, {"quadratic", 2}, {"quartic", 4}};
  return degrees.contains(surface) ? std::optional(degrees.at(surface)) : std::nullopt;
}

SoundArea areaGiven(const std::vector<Polygon>& region, const Stack& rise, std::optional<int> degree) {
  SoundArea area{rasterise(region, rise.width, rise.height), degree.value_or(0)};
  std::ranges::transform(area.mask.pixels, finitePixels(frameOf(rise, 0)).pixels, area.mask.pixels.begin(),
                         std::logical_and());
  if (countOf(area.mask) == 0) {
    throw InputError(
        "sound-reference.region holds no inspected pixel; draw it on the part, within the {} x {} frame.",
        rise.width, rise.height);
  }
  if (!spansPart(area, frameOf(rise, 0))) {
    throw InputError(
        "sound-reference.region is too small to carry this sound-reference.surface across the part; add "
        "regions "
        "towards its corners, or choose \"constant\".");
  }
  return area;
}

void makeReference(const StepContext& context) {
  const auto& rise = context.input<Stack>("rise");
  const auto region = context.optionalArgument<std::vector<Polygon>>("region");
  const auto shot = context.optionalArgument<std::filesystem::path>("shot");
  if (region && shot) {
    throw InputError("sound-reference has both a region and a shot; give one of them.");
  }
  if (shot) {
    const Setup& setup = context.job.setup;
    const auto sound = openShotOfSameView(context, *shot);
    const Stack soundRise = riseOfSoundShot(*sound, setup, rise, shot->string(), context.progress);
    context.output(
        "reference",
        referenceFromShot(rise, soundRise, earlyBinCount(rise, context.input<Timing>("timing").noise)));
    return;
  }
  const auto degree = degreeOf(context.argument<std::string>("surface"));
  const SoundArea area = region ? areaGiven(*region, rise, degree) : findSoundArea(rise, degree);
  context.findings.set("degree", static_cast<double>(area.degree))
      .set("sound_area", static_cast<double>(countOf(area.mask)), Dimension::pixelArea);
  context.output("reference", soundReference(rise, area, context.progress));
}

Step soundReferenceStep() {
  return {.name = "sound-reference",
          .summary = "Estimates what each pixel would show if the part were sound.",
          .inputs = {{"sequence", ProductType::sequence},
                     {"timing", ProductType::timing},
                     {"rise", ProductType::stack}},
          .outputs = {{"reference", ProductType::stack}},
          .parameters = {{.name = "surface",
                          .summary = "The surface over the sound pixels. For a region, auto is constant.",
                          .type = ParameterType::choice,
                          .fallback = std::string("auto"),
                          .choices = {"auto", "constant", "plane", "quadratic", "quartic"}},
                         {.name = "region",
                          .summary = "Pixels known to be sound; without it they are found.",
                          .type = ParameterType::regions},
                         {.name = "shot",
                          .summary = "A recording of a sound part in the same place.",
                          .type = ParameterType::file}},
          .run = makeReference};
}

Step contrastStep() {
  return {.name = "contrast",
          .summary = "Subtracts the sound reference from the rise.",
          .inputs = {{"rise", ProductType::stack}, {"reference", ProductType::stack}},
          .outputs = {{"contrast", ProductType::stack}},
          .run = [](const StepContext& context) {
            context.output("contrast", absoluteContrast(context.input<Stack>("rise"),
                                                        context.input<Stack>("reference"), context.progress));
          }};
}

Step relativeContrastStep() {
  return {.name = "relative-contrast",
          .summary = "Gives the contrast as a share of the sound reference.",
          .inputs = {{"rise", ProductType::stack}, {"reference", ProductType::stack}},
          .outputs = {{"relative_contrast", ProductType::stack}},
          .run = [](const StepContext& context) {
            context.output("relative_contrast",
                           relativeContrast(context.input<Stack>("rise"), context.input<Stack>("reference"),
                                            context.progress));
          }};
}

void mapContrastTimes(const StepContext& context) {
  const auto& contrast = context.input<Stack>("contrast");
  const double smoothing = context.argument<double>("smoothing");
  ContrastTimes maps = contrastTimes(smoothFrames(contrast, smoothing, context.progress.part(0, 0.5)),
                                     ContrastNoise(contrast).ofBins(pixelsAveragedBy(smoothing)),
                                     context.progress.part(0.5, 1));
  context.output("peak_contrast", Map{std::move(maps.peakContrast), contrast.dimension, "Peak contrast"});
  context.output("inflection_time",
                 Map{std::move(maps.inflectionTime), contrast.clock, "Time to inflection"});
  context.output("half_peak_time",
                 Map{std::move(maps.halfPeakTime), contrast.clock, "Time to half of the peak"});
  context.output("peak_time", Map{std::move(maps.peakTime), contrast.clock, "Time to peak contrast"});
}

Step contrastTimesStep() {
  return {.name = "contrast-times",
          .summary = "Maps the peak contrast, and the times to inflection, half peak and peak.",
          .inputs = {{"contrast", ProductType::stack}},
          .outputs = {{"peak_contrast", ProductType::map},
                      {"inflection_time", ProductType::map},
                      {"half_peak_time", ProductType::map},
                      {"peak_time", ProductType::map}},
          .parameters = {smoothingParameter()},
          .run = mapContrastTimes};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = {.name = "contrast",
            .version = std::string(version()),
            .steps = {soundReferenceStep(), contrastStep(), relativeContrastStep(), contrastTimesStep()}};
}
