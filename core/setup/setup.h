#pragma once

#include <bit>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "heatwake/core/data/sequence.h"
#include "heatwake/core/heat/specimen.h"

namespace heatwake {

enum class TimeAxis { first, last };

/// How the colours of a video or a picture stand for its signal.
struct PaletteOptions {
  std::string name;            ///< as given; empty if none is
  std::filesystem::path file;  ///< what it means unless it is built in
  /// The temperatures of the palette's first and last colour.
  std::optional<std::pair<double, double>> range;
};

/// The layout of a file that has no header to state it.
struct RawLayout {
  std::optional<int> width;
  std::optional<int> height;
  std::optional<SampleType> sampleType;
  std::optional<std::endian> byteOrder;
  std::optional<int> fileHeaderBytes;
  std::optional<int> frameHeaderBytes;

  bool operator==(const RawLayout&) const = default;
};

enum class DecimalMark { point, comma };
/// `rows` have theirs in the first column, and `columns` in the first row.
enum class Labels { none, rows, columns, both };
/// What a line without values stands for, between lines of numbers.
enum class BlankLines { nothing, pixels, frames };

/// What a text file of numbers may leave open.
struct TextOptions {
  std::string encoding;  ///< as iconv names it; empty if not given
  std::string unit;      ///< of the values: one of temperature, or "counts"; empty if not given
  std::optional<DecimalMark> decimal;
  std::optional<Labels> labels;
  std::optional<BlankLines> blankLines;
  std::vector<std::string> columns;  ///< headings that replace those of a table
};

/// [input]: where the frames are in a file that leaves it open.
struct InputOptions {
  std::optional<std::string> dataset;
  std::optional<TimeAxis> timeAxis;
  PaletteOptions palette;
  RawLayout raw;
  TextOptions text;
};

/// Of a camera in focus, where camera.blur is not given.
inline constexpr double usualBlur = 0.6;

/// [camera]
struct Camera {
  std::optional<double> frameRate;
  std::optional<double> pixelSize;
  std::optional<double> count;  ///< kelvin per stored count
  std::optional<double> blur;   ///< standard deviation, in pixels
  std::optional<double> emissivity;
  std::optional<double> reflectedTemperature;
  // What lies between the part and the lens, for a recording that carries a radiometric calibration.
  std::optional<double> distance;
  std::optional<double> humidity;  ///< relative, as a fraction
  std::optional<double> airTemperature;
  std::optional<double> windowTransmission;
  std::optional<double> windowTemperature;
  std::optional<std::filesystem::path> countTable;  ///< of counts and their temperatures
};

/// [report]
struct ReportHeading {
  std::string title;
  std::string part;
  std::string serial;
  std::string operatorName;
  std::string procedure;
  std::string notes;
};

/// What the operator knows about a shot. It overrides what the recording says.
struct Setup {
  InputOptions input;
  Camera camera;
  Excitation excitation;
  Specimen specimen;
  ReportHeading report;
  /// Every key as the user gave it, such as "layers.1.thickness" -> "3 mm", for the result's provenance.
  std::map<std::string, std::string> given;
  /// What had to be assumed in reading the setup file.
  std::vector<std::string> warnings;
};

}  // namespace heatwake
