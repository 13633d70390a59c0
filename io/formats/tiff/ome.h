#pragma once

#include "heatwake/io/formats/tiff/notes.h"

namespace heatwake {

bool isOmeDescription(std::string_view description);

/// Takes the scale and the times from the XML of an OME-TIFF. Throws InputError if it holds several images.
void readOmeNotes(std::string_view xml, const std::filesystem::path& file, TiffNotes& notes);

}  // namespace heatwake
