#pragma once

#include "heatwake/io/formats/support/streamed_sequence.h"
#include "heatwake/io/formats/tiff/handle.h"

namespace heatwake {

/// What a TIFF's first page says about the recording, in its tags and in a description by ImageJ, OME,
/// tifffile or us.
struct TiffNotes {
  bool imageJ = false;
  bool statesAxes = false;  ///< so that the pages are known to be frames
  std::optional<std::uint64_t> frames;
  std::string unit;  ///< of scale * stored + offset
  double scale = 1;
  double offset = 0;
  std::vector<double> table;  ///< if there is one, the value of each stored number in that unit
  GapMarks gaps;
  bool emissivityApplied = false;
  std::optional<std::array<double, 2>> pixelSize;
  std::optional<double> interval;
  std::vector<double> times;
  std::vector<double> stamps;  ///< times that a camera gave, in which frames may be missing
  std::map<std::string, std::string> details;
  std::vector<std::string> warnings;
};

/// Throws InputError for a stack that has more axes than time.
TiffNotes readTiffNotes(const TiffHandle& tiff, const std::filesystem::path& file);

/// From the resolution tags, if those count pixels in this length.
std::optional<std::array<double, 2>> pixelSizeIn(const TiffHandle& tiff, double metresPerUnit);

/// The number of pages in a stack of channels, slices and times. Throws InputError if several of these vary.
std::uint64_t framesOfHyperstack(const std::filesystem::path& file, const std::array<double, 3>& axes,
                                 TiffNotes& notes);

Calibration adoptTiffNotes(SequenceInfo& info, const std::filesystem::path& file, const TiffNotes& notes);

/// The description that our writers put on the first page.
std::string tiffDescription(int frames, std::string_view unit, std::optional<double> pixelSize,
                            const std::vector<double>& times, bool emissivityApplied = false);

/// The same as one line among those from which ImageJ takes the scale, the frame interval and the unit.
std::string imageJDescription(const SequenceInfo& info);

}  // namespace heatwake
