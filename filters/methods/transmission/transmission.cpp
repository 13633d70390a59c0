#include "heatwake/filters/methods/transmission/transmission.h"

#include <fmt/format.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/statistics.h"
#include "heatwake/core/heat/layered.h"
#include "heatwake/core/setup/tolerances.h"
#include "heatwake/core/support/error.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/shown_pixels.h"

namespace heatwake {
namespace {

/// Stuck pixels and a rim cost about this share of a picture.
constexpr double negligibleRearShare = 0.01;

/// Turns a diffusion time into the property that the setup leaves open.
struct RearProperty {
  std::string name;  ///< empty if the setup states too little
  std::string title;
  Dimension dimension = Dimension::none;
  double factor = noValue;
  double power = 0;
  double sharedSigma = 0;  ///< relative, from what the setup states

  double of(double diffusionTime) const { return factor * std::pow(diffusionTime, power); }
  double sigmaOf(double diffusionTime, double sigma) const {
    return of(diffusionTime) * std::hypot(power * sigma, sharedSigma);
  }
};

double statedWallOf(const Specimen& specimen) {
  double wall = specimen.layers.empty() ? noValue : 0;
  std::ranges::for_each(specimen.layers,
                        [&](const Layer& layer) { wall += layer.thickness.value_or(noValue); });
  return wall;
}

RearProperty rearPropertyOf(const Setup& setup) {
  const std::vector<Layer>& layers = setup.specimen.layers;
  if (const double wall = statedWallOf(setup.specimen); wall > 0) {
    return {"diffusivity",
            "Diffusivity",
            Dimension::diffusivity,
            wall * wall,
            -1,
            2 * tolerancesOf(setup, std::nullopt).thickness};
  }
  if (layers.size() > 1) {
    throw InputError(
        "Through-transmission takes the wall as one slab, so it cannot tell one layer's thickness; state "
        "them all.");
  }
  if (layers.empty() || !layers.front().material) {
    return {};
  }
  return {"thickness",
          "Thickness",
          Dimension::length,
          std::sqrt(layers.front().material->diffusivity()),
          0.5,
          diffusivitySigmaOfLayer(setup, 0) / 2};
}

void addRearCurve(Graph& graph, const std::string& name, const std::vector<double>& times,
                  const std::vector<double>& values, const RearFit& fit, const Excitation& excitation,
                  const RearProperty& property) {
  const int group = static_cast<int>(graph.readings.size());
  Graph::Curve measured{name, Graph::Style::points, evenlyTaken(times, 300), evenlyTaken(values, 300), group};
  const double cold = std::isnan(fit.cold) ? quantile({values.begin(), values.end()}, 0.02) : fit.cold;
  std::ranges::for_each(measured.y, [&](double& value) { value -= cold; });
  graph.curves.push_back(measured);
  Record& reading = graph.readings.emplace_back(Graph::Reading{name}).values;
  const double time = fit.slab.diffusionTime;
  if (!property.name.empty()) {
    reading.set(property.name, property.of(time), property.dimension)
        .set(property.name + "_sigma", property.sigmaOf(time, fit.sigma), property.dimension)
        .set("parker_" + property.name, property.of(fit.halfRise / parkerHalfRise), property.dimension);
  }
  reading.set("diffusion_time", time, Dimension::time)
      .set("diffusion_time_sigma", time * fit.sigma, Dimension::time)
      .set("half_rise_time", fit.halfRise, Dimension::time)
      .set("biot_number", fit.slab.biot)
      .set("start", fit.start, Dimension::time);
  if (!fit.reason.empty()) {
    reading.set("reason", fit.reason);
    return;
  }
  if (std::isnan(fit.halfRise)) {
    reading.set("reason", "The curve is still rising at its end, so it has no half-rise time.");
  }
  Graph::Curve fitted{name + ", fitted", Graph::Style::line, measured.x, measured.y, group};
  std::ranges::transform(fitted.x, fitted.y.begin(),
                         [&](double at) { return fit.valueAt(excitation, at) - cold; });
  graph.curves.push_back(std::move(fitted));
}

std::vector<double> curveOfPoint(const Sequence& sequence, std::size_t point) {
  std::vector<double> curve;
  std::vector<float> values(sequence.info().pixelsPerFrame());
  for (int frame = 0; frame < sequence.info().frames; ++frame) {
    sequence.read(frame, values);
    curve.push_back(values[point]);
  }
  dropSpikes(curve);
  return curve;
}

std::map<std::string, Map> mapsOfRearFace(const RearMaps& rear, const RearProperty& property) {
  std::map<std::string, Map> maps = {{"half_rise_time", {rear.halfRise, Dimension::time, "Half-rise time"}}};
  if (!property.name.empty()) {
    Map& value = maps[property.name] = {rear.diffusionTime, property.dimension, property.title};
    Map& sigma = maps[property.name + "_sigma"] = {rear.sigma, property.dimension,
                                                   "Standard deviation of the " + property.name};
    for (std::size_t i = 0; i < rear.sigma.size(); ++i) {
      value.image[i] = static_cast<float>(property.of(rear.diffusionTime[i]));
      sigma.image[i] = static_cast<float>(
          property.sigmaOf(rear.diffusionTime[i], std::hypot(rear.sigma[i], rear.typical.sigma)));
    }
  }
  return maps;
}

/// Damage from edge to edge casts no shadow, and shows only against the stated wall.
std::optional<std::string> gapOfRearWall(const Setup& setup, const RearFit& typical) {
  const auto medium = mediumOf(setup.specimen);
  if (!medium || medium->slabs.size() > 1 || !std::isfinite(medium->thickness())) {
    return std::nullopt;
  }
  const double ratio = typical.slab.diffusionTime / diffusionTime(*medium, medium->thickness());
  const double sigma =
      std::hypot(typical.sigma, diffusivitySigmaOfLayer(setup, 0), 2 * thicknessSigmaOfLayer(setup, 0));
  return std::abs(std::log(ratio)) < 3 * sigma
             ? std::nullopt
             : std::optional(fmt::format("Heat takes {:.2f} times as long to cross the wall as the setup "
                                         "implies: it may be {} all over.",
                                         ratio, ratio > 1 ? "porous or delaminated" : "thin"));
}

/// In pixels, by the half-rise time.
double sidewaysSpreadOf(const Setup& setup, const SequenceInfo& info, double wall) {
  const auto medium = mediumOf(setup.specimen);
  const double anisotropy =
      medium ? medium->slabs.front().lateralConductivity() / medium->slabs.front().conductivity : 1;
  return wall * std::sqrt(2 * parkerHalfRise * anisotropy) / info.pixelSize.value_or(noValue);
}

}  // namespace

Transmission measureTransmission(const Sequence& sequence, const Setup& setup, const Mask& region,
                                 const Progress& progress) {
  const SequenceInfo& info = sequence.info();
  Excitation excitation = setup.excitation;
  if (info.times.empty() || (info.points && info.points->isScan())) {
    throw InputError(
        "Through-transmission needs readings in time; give the frame rate, or a table with times.");
  }
  if (excitation.kind == ExcitationKind::periodic ||
      (excitation.kind == ExcitationKind::longPulse && !excitation.duration)) {
    throw InputError(
        "Through-transmission needs a flash, a step, or a long pulse with its excitation.duration.");
  }
  const RearProperty property = rearPropertyOf(setup);
  Transmission found{.graph = {"The rear face", {"Time", Dimension::time}, {"Rise", riseDimensionOf(info)}}};
  if (property.name.empty()) {
    found.warnings.emplace_back(
        "Only times are given; state the thickness for the diffusivity, or the material for the thickness.");
  } else if (setup.specimen.layers.size() > 1) {
    found.warnings.emplace_back(
        "The layers are taken as one slab, so the diffusivity is that of the whole wall.");
  }
  if (info.points) {
    // A table that begins at a negative time counts from the flash.
    if (!excitation.start && info.firstStamp.value_or(0) < 0) {
      excitation.start = -*info.firstStamp;
    }
    for (std::size_t point = 0; point < info.points->signals.size(); ++point) {
      const std::vector<double> curve = curveOfPoint(sequence, point);
      addRearCurve(found.graph, info.points->signals[point].name, info.times, curve,
                   fitRearCurve(info.times, curve, excitation), excitation, property);
    }
    return found;
  }

  const RearMaps rear = mapRearFace(sequence, excitation, region, progress);
  if (!rear.typical.reason.empty()) {
    throw InputError("The mean curve of the picture cannot be fitted. {}", rear.typical.reason);
  }
  addRearCurve(found.graph, "Typical area", info.times, rear.curve, rear.typical, excitation, property);
  const double wall = property.name == "thickness" ? property.of(rear.typical.slab.diffusionTime)
                                                   : statedWallOf(setup.specimen);
  found.shadows = findShadows(rear, sidewaysSpreadOf(setup, info, wall));
  for (Indication& flaw : found.shadows->indications) {
    if (property.name == "thickness") {
      addFlag(flaw, "thickness-change");
    }
  }
  found.maps = mapsOfRearFace(rear, property);
  found.maps["shadow"] = {found.shadows->shade, Dimension::none, "Shadow"};
  const auto judged = static_cast<double>(countOf(found.shadows->inspected));
  found.coverage = {
      .shallowest = 0, .deepest = wall, .judgedFraction = judged / static_cast<double>(region.size())};
  if (const double lost = 1 - judged / static_cast<double>(countOf(region)); lost > negligibleRearShare) {
    found.coverage.gaps.push_back(
        fmt::format("Almost no heat comes through {:.2g} % of the area, which may be background or a flaw; "
                    "if it is background, leave it out with transmission.region.",
                    100 * lost));
  }
  if (const auto gap = gapOfRearWall(setup, rear.typical)) {
    found.coverage.gaps.push_back(*gap);
  }
  return found;
}

}  // namespace heatwake
