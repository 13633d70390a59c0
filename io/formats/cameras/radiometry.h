#pragma once

#include "heatwake/core/data/sequence.h"
#include "heatwake/core/setup/setup.h"

namespace heatwake {

/// The counts that a FLIR camera gives for a black body: r1 / (r2 (exp(b / T) - f)) - o.
struct PlanckCurve {
  double r1 = 0;
  double r2 = 0;
  double b = 0;
  double f = 0;
  double o = 0;

  double counts(double kelvin) const;
  /// NaN where no temperature gives these counts.
  double kelvin(double counts) const;
  bool operator==(const PlanckCurve&) const = default;
};

/// The maker's fit of the air's transmission in the camera's band, as two exponentials in sqrt(distance).
struct AirFit {
  double alpha1 = 0;
  double alpha2 = 0;
  double beta1 = 0;
  double beta2 = 0;
  double x = 1;

  bool operator==(const AirFit&) const = default;
};

/// All that turns a frame's counts into the temperature of the surface.
struct Radiometry {
  PlanckCurve planck;
  AirFit air;
  double emissivity = 1;
  double reflectedTemperature = 0;
  double distance = 0;
  double humidity = 0;  ///< relative, as a fraction
  double airTemperature = 0;
  double windowTransmission = 1;
  double windowTemperature = 0;

  bool operator==(const Radiometry&) const = default;
};

/// With the values that the setup gives in place of the file's.
Radiometry overridden(Radiometry radiometry, const Camera& camera);

/// Whether the constants describe a camera at all.
bool isCalibrated(const PlanckCurve& planck);

/// Over the whole distance.
double airTransmission(const Radiometry& scene);

/// Throws InputError, naming the key to give, if a value is one that no scene can have.
void requirePhysical(const Radiometry& radiometry, const std::filesystem::path& file);

/// The temperature of each count in a range.
class KelvinTable {
 public:
  explicit KelvinTable(const Radiometry& radiometry, int leastCount = 0, int mostCount = 65535);

  /// The counts are uint16, and within the range.
  void convert(const StoredFrame& counts, std::span<float> kelvin) const;

 private:
  int leastCount_;
  std::vector<float> kelvin_;
};

/// For a calibration that serves one frame: tabulates only the range of counts that occurs.
void convertToKelvin(const Radiometry& radiometry, const StoredFrame& counts, std::span<float> kelvin);

}  // namespace heatwake
