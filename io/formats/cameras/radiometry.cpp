#include "heatwake/io/formats/cameras/radiometry.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include "heatwake/core/support/error.h"

namespace heatwake {
namespace {

std::uint16_t countAt(const std::byte* counts, std::size_t pixel) {
  std::uint16_t count = 0;
  std::memcpy(&count, counts + pixel * sizeof(count), sizeof(count));
  return count;
}

}  // namespace

// The square of that over half the distance, which some readers take, misses the maker's
// own export by 0.04 K at 1 m.
double airTransmission(const Radiometry& scene) {
  if (scene.distance == 0) {
    return 1;
  }
  const double t = scene.airTemperature - 273.15;
  const double water =
      scene.humidity * std::exp(1.5587 + t * (0.06939 + t * (-0.00027816 + t * 0.00000068455)));
  const auto decay = [&](double alpha, double beta) {
    return std::exp(-std::sqrt(scene.distance) * (alpha + beta * std::sqrt(water)));
  };
  const AirFit& air = scene.air;
  return air.x * decay(air.alpha1, air.beta1) + (1 - air.x) * decay(air.alpha2, air.beta2);
}

double PlanckCurve::counts(double kelvin) const { return r1 / (r2 * (std::exp(b / kelvin) - f)) - o; }

double PlanckCurve::kelvin(double counts) const {
  const double exponential = r1 / (r2 * (counts + o)) + f;
  return counts + o > 0 && exponential > 1 ? b / std::log(exponential) : noValue;
}

Radiometry overridden(Radiometry radiometry, const Camera& camera) {
  const auto take = [](double& value, std::optional<double> given) { value = given.value_or(value); };
  take(radiometry.emissivity, camera.emissivity);
  take(radiometry.reflectedTemperature, camera.reflectedTemperature);
  take(radiometry.distance, camera.distance);
  take(radiometry.humidity, camera.humidity);
  take(radiometry.airTemperature, camera.airTemperature);
  take(radiometry.windowTransmission, camera.windowTransmission);
  take(radiometry.windowTemperature, camera.windowTemperature);
  return radiometry;
}

bool isCalibrated(const PlanckCurve& planck) {
  return planck.r1 > 0 && planck.r2 > 0 && planck.b > 0 &&
         std::isfinite(planck.r1 + planck.r2 + planck.b + planck.f);
}

void requirePhysical(const Radiometry& radiometry, const std::filesystem::path& file) {
  const auto require = [&](bool needed, std::string_view key, double value, double least, double most) {
    if (needed && (std::isnan(value) || value < least || value > most)) {
      throw InputError("{} states {:.4g} for camera.{}, which no scene can have; give that key in the setup.",
                       file.string(), value, key);
    }
  };
  require(true, "emissivity", radiometry.emissivity, 1e-3, 1);
  require(true, "distance", radiometry.distance, 0, 1e6);
  require(true, "window_transmission", radiometry.windowTransmission, 1e-3, 1);
  require(radiometry.emissivity < 1, "reflected_temperature", radiometry.reflectedTemperature, 0, 1e4);
  require(radiometry.distance > 0, "humidity", radiometry.humidity, 0, 1);
  require(radiometry.distance > 0, "air_temperature", radiometry.airTemperature, 1, 1e4);
  require(radiometry.windowTransmission < 1, "window_temperature", radiometry.windowTemperature, 1, 1e4);
  if (!(airTransmission(radiometry) > 0)) {
    throw InputError(
        "By the calibration of {}, no radiation passes {:.4g} m of this air; check camera.distance, "
        "camera.humidity and camera.air_temperature.",
        file.string(), radiometry.distance);
  }
}

KelvinTable::KelvinTable(const Radiometry& radiometry, int leastCount, int mostCount)
    : leastCount_(leastCount), kelvin_(mostCount - leastCount + 1) {
  // The camera sees the surface, what it mirrors, the air and the window, each through those in front of it.
  const double window = radiometry.windowTransmission;
  const double air = airTransmission(radiometry);
  const auto glow = [&](double share, double kelvin) {
    return share == 0 ? 0 : share * radiometry.planck.counts(kelvin);
  };
  const double stray = glow(1 - window, radiometry.windowTemperature) +
                       glow(window * (1 - air), radiometry.airTemperature) +
                       glow(window * air * (1 - radiometry.emissivity), radiometry.reflectedTemperature);
  const double surfaceShare = window * air * radiometry.emissivity;
  for (int count = leastCount; count <= mostCount; ++count) {
    kelvin_[count - leastCount] = radiometry.planck.kelvin((count - stray) / surfaceShare);
  }
}

void KelvinTable::convert(const StoredFrame& counts, std::span<float> kelvin) const {
  if (counts.bytes.size() != kelvin.size() * sizeof(std::uint16_t)) {
    throw std::invalid_argument("KelvinTable: the frame and its destination differ in size");
  }
  for (std::size_t i = 0; i < kelvin.size(); ++i) {
    kelvin[i] = kelvin_[countAt(counts.bytes.data(), i) - leastCount_];
  }
}

void convertToKelvin(const Radiometry& radiometry, const StoredFrame& counts, std::span<float> kelvin) {
  std::uint16_t least = countAt(counts.bytes.data(), 0);
  std::uint16_t most = least;
  for (std::size_t i = 0; i < counts.bytes.size() / sizeof(least); ++i) {
    least = std::min(least, countAt(counts.bytes.data(), i));
    most = std::max(most, countAt(counts.bytes.data(), i));
  }
  KelvinTable(radiometry, least, most).convert(counts, kelvin);
}

}  // namespace heatwake
