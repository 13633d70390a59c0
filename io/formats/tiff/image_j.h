#pragma once

#include "heatwake/io/formats/tiff/notes.h"

namespace heatwake {

/// Takes the scale, the frame interval and the calibration from ImageJ's lines of key=value. Throws
/// InputError for the indices of a colour picture.
void readImageJNotes(const TiffHandle& tiff, const std::filesystem::path& file,
                     const std::string& description, TiffNotes& notes);

}  // namespace heatwake
