#include "further_shots.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/core/input/scene_keys.h"
#include "heatwake/filters/calibrate/contrast/heating.h"
#include "heatwake/filters/calibrate/sound_part.h"
#include "heatwake/filters/correct/background.h"
#include "heatwake/filters/correct/bad_pixels.h"
#include "heatwake/filters/correct/emissivity.h"
#include "heatwake/filters/correct/flat_field.h"
#include "heatwake/filters/correct/heated_part.h"
#include "heatwake/filters/correct/rise.h"
#include "heatwake/filters/correct/timing/binning.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/stacks.h"
#include "shared_parameters.h"

namespace heatwake {
namespace {

using Path = std::filesystem::path;

/// The mean frame of another recording of the same view.
Image imageFrom(const Path& file, const Setup& setup, const Context& context) {
  return meanFrame(*requireSameView(context, file, openCompanion(context, file, setup)));
}

void correctNonuniformity(const Context& context) {
  const auto cool = context.optionalArgument<Path>("cool");
  const auto warm = context.optionalArgument<Path>("warm");
  if (!cool && !warm) {
    return;
  }
  if (!cool || !warm) {
    throw InputError("nonuniformity.{} is missing; give recordings of both a cool and a warm uniform scene.",
                     cool ? "warm" : "cool");
  }
  Setup camera{.camera = context.job.setup.camera};
  if (cool->extension() == context.job.input.extension()) {
    camera.input = {.raw = context.job.setup.input.raw, .text = context.job.setup.input.text};
  }
  const FlatField field = twoPointField(imageFrom(*cool, camera, context), imageFrom(*warm, camera, context));
  const double scatter = robustSigma(field.gain.pixels);
  constexpr double mostGainScatter = 0.3;  // beyond any detector's: it is noise over noise
  if (!(scatter < mostGainScatter)) {
    throw InputError(
        "{} and {} hardly differ or lack values, so they give no gain; record the two scenes further apart "
        "in temperature.",
        cool->string(), warm->string());
  }
  context.findings.set("gain_scatter", scatter);
  context.output(product::stack, applyFlatField(context.input(product::stack), field, context.progress));
}

BuiltInStep nonuniformityStep() {
  return {.name = "nonuniformity",
          .summary = "Two-point correction of each pixel's gain and offset, if flat fields are given.",
          .inputs = {product::sequence, product::stack},
          .outputs = {product::stack},
          .parameters = {{"cool", "A recording of a uniform, cool scene.", ParameterType::file},
                         {"warm", "A recording of a uniform, warmer scene.", ParameterType::file}},
          .run = correctNonuniformity};
}

void applyEmissivity(const Context& context) {
  const Camera& camera = context.job.setup.camera;
  const auto file = context.optionalArgument<Path>("map");
  const SequenceInfo& info = context.input(product::sequence).info();
  const bool applied = info.emissivityApplied;
  if (!file && (applied || !camera.emissivity)) {
    return;  // opening has warned of a camera.emissivity that came too late
  }
  if (hasFixedEmissivity(info)) {
    throw InputError(
        "emissivity.map would correct {} twice, since an emissivity was applied before it was exported; open "
        "the camera's own file.",
        context.job.input.string());
  }
  if (applied && camera.emissivity != 1.0) {
    throw InputError(
        "emissivity.map would correct {} twice, since its calibration applies an emissivity; also set "
        "camera.emissivity to 1.",
        context.job.input.string());
  }
  const auto& stack = context.input(product::stack);
  if (stack.dimension != Dimension::temperature) {
    throw InputError(
        "{} needs temperatures, and {} holds counts; give camera.count, or leave the emissivity out.",
        file ? "emissivity.map" : "camera.emissivity", context.job.input.string());
  }
  const Band band{context.argument<double>("band_from"), context.argument<double>("band_to")};
  if (band.from >= band.to) {
    throw InputError(
        "emissivity.band_from is not below emissivity.band_to; give the camera's shortest and longest "
        "wavelength.");
  }
  const Image emissivity =
      file ? imageFrom(*file, {}, context) : Image(stack.width, stack.height, *camera.emissivity);
  if (file && std::ranges::any_of(emissivity.pixels, [](float value) { return value < 0 || value > 1; })) {
    throw InputError("{} holds values outside 0 to 1; save the emissivity map as floating-point fractions.",
                     file->string());
  }
  const double reflected = camera.reflectedTemperature.value_or(293.15);
  if (!camera.reflectedTemperature) {
    context.warn(
        "The surroundings are taken to be at 20 °C; give camera.reflected_temperature if they were not.");
  }
  Stack surface = correctEmissivity(stack, emissivity, reflected, band, context.progress);
  if (!std::ranges::all_of(medianCurve(surface), [](double level) { return std::isfinite(level); })) {
    throw InputError(
        "No temperature explains {} with this emissivity; check camera.count, the emissivity and "
        "camera.reflected_temperature.",
        context.job.input.string());
  }
  context.output(product::stack, std::move(surface));
  context.output(product::timing, correctEmissivity(context.input(product::timing), median(emissivity.pixels),
                                                    reflected, band));
}

BuiltInStep emissivityStep() {
  return {
      .name = "emissivity",
      .summary =
          "Turns apparent into surface temperature, in radiance, if camera.emissivity or a map is given.",
      .inputs = {product::sequence, product::timing, product::stack},
      .outputs = {product::timing, product::stack},
      .parameters = {{"map", "An image of each pixel's emissivity.", ParameterType::file},
                     numberParameter("band_from", "The shortest wavelength that the camera sees.",
                                     Dimension::length, 0.7e-6, 30e-6, Band{}.from),
                     numberParameter("band_to", "The longest.", Dimension::length, 0.7e-6, 30e-6, Band{}.to)},
      .run = applyEmissivity};
}

/// Sets the rows that hold telemetry, and so are no part of the picture.
void fillTelemetry(const Context& context, Mask& mask, std::uint8_t value) {
  for (const int row : correctionsIn(context).telemetryRows) {
    if (row < mask.height) {
      std::fill_n(&mask(0, row), mask.width, value);
    }
  }
}

void mendBadPixels(const Context& context) {
  const auto& stack = context.input(product::stack);
  Mask bad = findBadPixels(stack);
  fillTelemetry(context, bad, 0);
  context.findings.set("count", static_cast<double>(countOf(bad)));
  // A detector has under 1 % of them.
  if (countOf(bad) > bad.size() / 100) {
    context.warn(fmt::format(
        "{} of the {} pixels are bad, clipped or without values; lone ones are filled in, which can "
        "hide a flaw of their size, and patches are not inspected.",
        countOf(bad), bad.size()));
  }
  context.output(product::stack, replaceBadPixels(stack, bad, context.progress));
  context.output("bad_pixels", std::move(bad));
}

BuiltInStep badPixelsStep() {
  return {.name = "bad-pixels",
          .summary = "Finds stuck, flickering and clipped pixels, and fills them from their neighbours.",
          .inputs = {product::stack, product::corrections.optional()},
          .outputs = {product::stack, {"bad_pixels", ProductType::mask}},
          .run = mendBadPixels};
}

BuiltInStep subtractColdStep() {
  return {.name = "subtract-cold",
          .summary = "Subtracts the cold frames, or an estimate of them, which leaves the rise.",
          .inputs = {product::stack, product::timing},
          .outputs = {product::rise},
          .run = [](const Context& context) {
            context.output(product::rise, subtractCold(context.input(product::stack),
                                                       context.input(product::timing), context.progress));
          }};
}

void chooseArea(const Context& context) {
  const auto& rise = context.input(product::rise);
  const auto& timing = context.input(product::timing);
  Mask wanted = wantedArea(context, rise.width, rise.height);
  Mask background = context.argument<bool>("find_background")
                        ? findBackground(rise, timing, context.find(product::sequence))
                        : Mask(rise.width, rise.height);
  fillTelemetry(context, background, 1);
  Mask sought = wanted;
  std::ranges::transform(wanted.pixels, background.pixels, sought.pixels.begin(),
                         [](bool isWanted, bool isBackground) { return isWanted && !isBackground; });
  Mask inspected = heatedPart(rise, timing, sought);
  if (countOf(inspected) < leastInspectedPixels) {
    throw InputError(
        "{} has too few heated pixels in area.region, {} where {} are needed; give a larger region on the "
        "part, within the {} x {} frame.",
        context.job.input.string(), countOf(inspected), leastInspectedPixels, rise.width, rise.height);
  }
  context.findings.set("background_area", static_cast<double>(countOf(background)), Dimension::pixelArea);
  if (countOf(background) > 0) {
    context.output(product::background, std::move(background));
  } else {
    context.replace(product::background.name, std::nullopt);
  }
  context.output(product::rise, restrictedTo(rise, inspected));
  context.output(product::region, std::move(wanted));
  context.output("inspected", std::move(inspected));
}

BuiltInStep areaStep() {
  std::vector<Parameter> parameters = areaParameters();
  parameters.push_back(
      flagParameter("find_background", "Leave out the bench round the part, and the part's edge.", true));
  return {.name = "area",
          .summary = "Keeps to the heated part, within the region of interest.",
          .inputs = {product::rise, product::timing, product::sequence.optional(),
                     product::corrections.optional(), product::placement.optional()},
          .outputs = {product::rise,
                      product::region,
                      {"inspected", ProductType::mask},
                      product::background.optional()},
          .parameters = std::move(parameters),
          .run = chooseArea};
}

void normalise(const Context& context) {
  const auto& rise = context.input(product::rise);
  const int first = context.input(product::soundPart).firstClearBin;
  const int early = earlyBinCount(rise, context.input(product::timing).noise, first);
  const auto& method = context.argument<std::string>("method");
  const bool perPixel = method == "pixel" || (method == "auto" && finePatternPersists(rise, early, first));
  Image heating = heatingOf(rise, early, perPixel, first);
  context.findings.set("method", perPixel ? "pixel" : "smooth")
      .set("until", rise.bins[first + early - 1].time, rise.clock);
  context.output(product::rise, applyFlatField(rise, {.gain = heating}, context.progress));
  context.output(product::heating,
                 Map{std::move(heating), Dimension::none, "Early response, relative to the median pixel"});
}

BuiltInStep normaliseStep() {
  return {
      .name = "normalise",
      .summary = "Divides each pixel by its early response, which removes uneven heating and surface marks.",
      .inputs = {product::rise, product::timing, product::soundPart},
      .outputs = {product::rise, product::heating},
      .parameters = {choiceParameter(
          "method", "Divide by each pixel's own response, or by a smoothed one where the fine pattern fades.",
          {"auto", "pixel", "smooth"})},
      .run = normalise};
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = builtInPlugin("correction", {nonuniformityStep(), emissivityStep(), badPixelsStep(),
                                        subtractColdStep(), areaStep(), normaliseStep()});
}
