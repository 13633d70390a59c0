#include "heatwake/io/formats/hdf5.h"
#include "heatwake/io/formats/hdf5/outline.h"
#include "heatwake/io/formats/support/output.h"

namespace heatwake {
namespace {

/// Returns where the frames go.
std::uint64_t writeOutline(const std::filesystem::path& file, const SequenceInfo& info) {
  const Hdf5Outline outline(file, "heatwake-hdf5", exportVersion);
  if (!info.times.empty()) {
    outline.addNumbers("times", info.times, "s");
  }
  const std::array sizes = {info.frames, info.height, info.width};
  const Hdf5Id frames(
      outline.createDataset("frames", hdf5TypeOf(exportedType(info)), {sizes.begin(), sizes.end()}));
  outline.setTexts(frames, "units", {std::string(exportedUnit(info)).c_str()});
  outline.setTexts(frames, "DIMENSION_LABELS", {"time", "y", "x"});
  if (info.pixelSize) {
    outline.setValue(frames, "pixel_size_m", H5T_NATIVE_DOUBLE, &*info.pixelSize);
  }
  if (const int applied = 1; exportsSurfaceTemperatures(info)) {
    outline.setValue(frames, "emissivity_applied", H5T_NATIVE_INT, &applied);
  }
  return outline.offsetOf(frames);
}

}  // namespace

void writeHdf5(const Sequence& sequence, const std::filesystem::path& file, const Progress& progress) {
  const SequenceInfo& info = sequence.info();
  OutputFile output(file);
  output.reserve(exportedBytes(info) + info.times.size() * sizeof(double) + Hdf5Outline::room);
  const std::uint64_t start = writeOutline(file, info);
  output.seek(start);
  exportFrames(sequence, progress, [&](std::span<const std::byte> frame) { output.write(frame); });
  output.finish();
}

}  // namespace heatwake
