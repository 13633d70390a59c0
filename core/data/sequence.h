#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "heatwake/core/data/dimension.h"

namespace heatwake {

enum class SampleType { uint8, int8, uint16, int16, uint32, int32, float32, float64 };

std::size_t bytesPerSample(SampleType type);

/// As NumPy spells it.
std::string_view nameOf(SampleType type);

/// One frame as the file holds it: row by row, in this machine's byte order, not necessarily aligned.
struct StoredFrame {
  SampleType type = SampleType::float32;
  std::span<const std::byte> bytes;
  std::shared_ptr<const void> owner;  ///< keeps the bytes alive
};

/// One quantity that point radiometry measured.
struct Signal {
  std::string name;
  /// Temperature, temperature difference or angle, in SI; or counts for anything else, such as a voltage.
  Dimension dimension = Dimension::counts;
  std::string unit;  ///< of the values: "K", "rad", or for counts whatever the table says

  bool operator==(const Signal&) const = default;
};

/// What a sequence holds that came from a table of point radiometry, and is no image.
///
/// Curves have a frame of one row for each time, with a pixel for each signal; `firstStamp` is the table's
/// first time. A scan has one frame, with a row for each signal and a column for each reading.
struct PointData {
  std::vector<Signal> signals;
  // Of a scan, which has either or both: one for each column, in the table's order.
  std::vector<double> positions;
  std::vector<double> frequencies;

  bool isScan() const { return !positions.empty() || !frequencies.empty(); }
  bool operator==(const PointData&) const = default;
};

struct SequenceInfo {
  std::string format;
  int width = 0;
  int height = 0;
  int frames = 0;
  SampleType storedType = SampleType::float32;
  /// Of the values that read() gives: temperature (kelvin) if calibrated, otherwise counts.
  Dimension dimension = Dimension::counts;
  /// Seconds from the first frame, rising but not always evenly; empty if unknown.
  std::vector<double> times;
  /// When the first frame was taken, in seconds on the camera's clock. It orders the files of a folder in
  /// time.
  std::optional<double> firstStamp;
  std::optional<double> pixelSize;
  /// The temperatures are those of the surface already: the reader has applied the setup's emissivity.
  bool emissivityApplied = false;
  std::optional<PointData> points;
  /// Whatever else the file says, for people to read.
  std::map<std::string, std::string> details;
  std::vector<std::string> warnings;
  /// What was read, if the input was a folder, a pattern, or a header whose data lie in another file.
  std::vector<std::filesystem::path> files;

  std::size_t pixelsPerFrame() const { return static_cast<std::size_t>(width) * height; }
};

/// A recording whose frames are read on demand, in any order and from any thread.
class Sequence {
 public:
  virtual ~Sequence() = default;

  virtual const SequenceInfo& info() const = 0;
  virtual StoredFrame stored(int frame) const = 0;
  /// The frame in info().dimension. A calibrated format overrides this; the default gives the stored values.
  virtual void read(int frame, std::span<float> pixels) const;
};

using SequencePtr = std::shared_ptr<const Sequence>;

/// pixel = scale * stored + offset
void convertSamples(const StoredFrame& frame, std::span<float> pixels, double scale = 1, double offset = 0);

/// Frames that are already in memory, as [frame, row, column].
SequencePtr sequenceInMemory(SequenceInfo info, std::vector<float> pixels);

}  // namespace heatwake
