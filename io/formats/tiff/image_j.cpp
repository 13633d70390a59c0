#include "heatwake/io/formats/tiff/image_j.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include <fmt/core.h>

#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/stated_values.h"

namespace heatwake {
namespace {

class ImageJKeys {
 public:
  explicit ImageJKeys(const std::string& description) {
    std::istringstream lines(description);
    for (std::string line; std::getline(lines, line);) {
      if (const std::size_t equals = line.find('='); equals != std::string::npos) {
        values_[line.substr(0, equals)] = line.substr(equals + 1);
      }
    }
  }

  std::string text(const std::string& key, const std::string& otherwise = "") const {
    return values_.contains(key) ? values_.at(key) : otherwise;
  }
  double number(const std::string& key, double otherwise = noValue) const {
    return statedNumber(text(key)).value_or(otherwise);
  }

 private:
  std::map<std::string, std::string> values_;
};

/// ImageJ's calibration functions up to 6: polynomials of degree 1 to 4, an exponential, a power and a
/// logarithm.
double imageJFunction(int function, const std::array<double, 5>& c, double x) {
  if (function > 3) {
    return c[0] * (function == 4   ? std::exp(c[1] * x)
                   : function == 5 ? std::pow(x, c[1])
                                   : std::log(c[1] * x));
  }
  double sum = 0;
  for (int power = function + 1; power >= 0; --power) {
    sum = sum * x + c.at(power);
  }
  return sum;
}

void readImageJCalibration(const ImageJKeys& keys, int bits, const std::filesystem::path& file,
                           TiffNotes& notes) {
  constexpr double noFunction = 20;
  constexpr double lastKnownFunction = 6;
  const double function = keys.number("cf", noFunction);
  // ImageJ never converts 32-bit values, and applies no function without a unit.
  if (bits > 16 || function == noFunction || keys.text("vunit").empty()) {
    notes.unit = keys.text("vunit");
    return;
  }
  if (function < 0 || function > lastKnownFunction || std::isnan(keys.number("c0") + keys.number("c1"))) {
    notes.warnings.push_back(
        fmt::format("{} has a curved ImageJ calibration (number {:g}), which is not applied.",
                    file.filename().string(), function));
    return;
  }
  notes.unit = keys.text("vunit");
  std::array<double, 5> coefficients{};
  for (std::size_t index = 0; index < coefficients.size(); ++index) {
    coefficients.at(index) = keys.number(fmt::format("c{}", index), 0);
  }
  const bool clipsAtZero = keys.text("zeroclip") == "true";
  if (function == 0 && !clipsAtZero) {
    notes.offset = coefficients[0];
    notes.scale = coefficients[1];
    return;
  }
  notes.table.resize(std::size_t{1} << bits);
  for (std::size_t stored = 0; stored < notes.table.size(); ++stored) {
    const double value =
        imageJFunction(static_cast<int>(function), coefficients, static_cast<double>(stored));
    notes.table[stored] = !std::isfinite(value) ? noValue : clipsAtZero ? std::max(value, 0.0) : value;
  }
}

void readImageJScale(const ImageJKeys& keys, const TiffHandle& tiff, TiffNotes& notes) {
  const auto metres = statedMetres(keys.text("unit"));
  const int tagged = tiff.tag<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT).value_or(RESUNIT_NONE);
  // ImageJ itself writes 72 dpi and the like as inches, when it has taken them from another file.
  if (!metres || (tagged == RESUNIT_INCH && *metres == 0.0254)) {
    return;
  }
  const bool isPerCentimetre = tagged == RESUNIT_CENTIMETER && keys.text("unit") == "um";
  notes.pixelSize = pixelSizeIn(tiff, isPerCentimetre ? 0.01 : *metres);
  if (notes.pixelSize) {
    notes.pixelSize->back() *= statedMetres(keys.text("yunit")).value_or(*metres) / *metres;
  }
}

}  // namespace

void readImageJNotes(const TiffHandle& tiff, const std::filesystem::path& file,
                     const std::string& description, TiffNotes& notes) {
  const ImageJKeys keys(description);
  if (keys.text("8bitcolor") == "true") {
    throwNotNumbers(file, "the indices of a colour picture");
  }
  notes.imageJ = true;
  notes.statesAxes = true;
  const std::array axes = {keys.number("channels", 1), keys.number("slices", 1), keys.number("frames", 1)};
  const double product = axes[0] * axes[1] * axes[2];
  if (keys.number("images", product) == product) {
    framesOfHyperstack(file, axes, notes);
  }
  notes.frames = static_cast<std::uint64_t>(std::clamp(keys.number("images", 1), 1.0, 1e18));
  readImageJScale(keys, tiff, notes);
  // "fps" is only the speed of playback.
  if (const auto seconds = statedSeconds(keys.text("tunit", "sec"));
      seconds && keys.number("finterval") > 0) {
    notes.interval = keys.number("finterval") * *seconds;
  }
  readImageJCalibration(keys, tiff.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE).value_or(1), file, notes);
}

}  // namespace heatwake
