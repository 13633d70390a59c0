#include "heatwake/io/formats/nrrd.h"

#include <algorithm>
#include <sstream>

#include <fmt/format.h>

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/nrrd/header.h"
#include "heatwake/io/formats/support/array_axes.h"
#include "heatwake/io/formats/support/array_frames.h"
#include "heatwake/io/formats/support/inflated_stream.h"
#include "heatwake/io/formats/support/mapped_file.h"
#include "heatwake/io/formats/support/output.h"
#include "heatwake/io/formats/support/stated_values.h"

namespace heatwake {
namespace {

/// The header's axes by their meaning.
struct NrrdGeometry {
  NrrdAxis x;
  NrrdAxis y;
  NrrdAxis time{.size = 1};
  bool interleaved = false;
};

NrrdGeometry nrrdGeometry(const std::filesystem::path& file, const NrrdHeader& header,
                          std::optional<TimeAxis> stated) {
  Shape shape(header.axes.size());
  std::ranges::transform(header.axes, shape.begin(), &NrrdAxis::size);
  requireFrameAxes(file, shape);
  std::vector<NrrdAxis> axes;
  for (const std::size_t axis : keptAxes(shape)) {
    axes.push_back(header.axes[axis]);
  }
  if (axes.size() == 2) {
    return {axes[0], axes[1]};
  }
  if (!stated && axes[1].isTime) {
    throw InputError("{} has time as its middle axis; save it with time first or last.", file.string());
  }
  const bool timeFirst = !axes[2].isTime && (axes[0].isTime || (axes[0].isList && !axes[2].isList));
  if (stated ? stated == TimeAxis::first : timeFirst) {
    return {axes[1], axes[2], axes[0], true};
  }
  return {axes[0], axes[1], axes[2]};
}

void adoptNrrdScales(SequenceInfo& info, const std::filesystem::path& file, const NrrdHeader& header,
                     const NrrdGeometry& geometry) {
  const auto metres = [](const NrrdAxis& axis) {
    return std::abs(axis.spacing) * statedMetres(axis.unit).value_or(noValue);
  };
  adoptPixelSize(info, file, metres(geometry.x), metres(geometry.y));

  const std::optional<double> seconds = statedSeconds(geometry.time.unit);
  if (const auto list = header.keyValues.find("times_s"); list != header.keyValues.end()) {
    std::vector<double> times;
    std::istringstream words(list->second);
    for (std::string word; words >> word;) {
      times.push_back(statedNumber(word).value_or(noValue));
    }
    adoptTimes(info, file, std::move(times));
  } else if (seconds && geometry.time.spacing > 0) {
    adoptInterval(info, file, geometry.time.spacing * *seconds);
  }
}

/// A gzip stream ends with its content's size modulo 2^32. Only if that differs must it be unpacked to be
/// measured.
ByteSourcePtr inflatedNrrd(const ByteSourcePtr& source, std::uint64_t offset, std::uint64_t expected) {
  const PackedStream stream{source, offset, source->sizeFrom(offset)};
  const bool whole = stream.size > 4 && couldInflateTo(stream, expected) &&
                     numberAt<std::uint32_t>(*source, source->size() - 4, std::endian::little) ==
                         static_cast<std::uint32_t>(expected);
  return inflated(stream, whole ? expected : inflatedSize(stream));
}

std::string nrrdHeaderText(const SequenceInfo& info) {
  constexpr std::array types = {"uint8", "int8", "uint16", "int16", "uint32", "int32", "float", "double"};
  // What is unknown is 1 without a unit: given NaN, VTK could place no point.
  const std::optional<double> interval = evenInterval(info.times);
  std::string text = fmt::format(
      "NRRD0004\ntype: {}\ndimension: 3\nsizes: {} {} {}\nkinds: space space time\n"
      "spacings: {size} {size} {interval}\nunits: \"{length}\" \"{length}\" \"{time}\"\n"
      "sample units: {unit}\nendian: {endian}\nencoding: raw\nheatwake_version:={version}\n",
      types.at(static_cast<std::size_t>(exportedType(info))), info.width, info.height, info.frames,
      fmt::arg("size", info.pixelSize ? *info.pixelSize * 1e3 : 1.0),
      fmt::arg("interval", interval.value_or(1)), fmt::arg("length", info.pixelSize ? "mm" : ""),
      fmt::arg("time", interval ? "s" : ""), fmt::arg("unit", exportedUnit(info)),
      fmt::arg("endian", std::endian::native == std::endian::big ? "big" : "little"),
      fmt::arg("version", exportVersion));
  if (!info.times.empty()) {
    text += fmt::format("times_s:={}\n", fmt::join(info.times, " "));
  }
  if (exportsSurfaceTemperatures(info)) {
    text += "emissivity_applied:=1\n";
  }
  return text + '\n';
}

}  // namespace

bool isNrrd(const std::filesystem::path& /*file*/, std::string_view head) {
  return head.starts_with("NRRD000");
}

SequencePtr openNrrd(const std::filesystem::path& file, const Setup& setup) {
  const NrrdHeader header = readNrrdHeader(file);
  if (const auto version = header.keyValues.find("heatwake_version"); version != header.keyValues.end()) {
    requireKnownExport(file, statedNumber(version->second).value_or(0));
  }
  const NrrdGeometry geometry = nrrdGeometry(file, header, setup.input.timeAxis);
  const FrameLayout layout{
      .extent = checkedExtent(file, geometry.x.size, geometry.y.size, geometry.time.size),
      .coding = header.coding,
      .interleaved = geometry.interleaved};
  SequenceInfo info = describeFrames("NRRD", layout);
  info.details.insert(header.keyValues.begin(), header.keyValues.end());
  info.details.erase("times_s");
  info.details["axes"] = geometry.interleaved ? "frame, column, row" : "column, row, frame";
  adoptNrrdScales(info, file, header, geometry);
  Calibration calibration = adoptUnit(info, header.unit, header.scale, header.offset);
  const auto applied = info.details.extract("emissivity_applied");
  adoptAppliedEmissivity(info, applied && applied.mapped() == "1");

  if (header.dataFile != file) {
    info.files = {file, header.dataFile};
  }
  ByteSourcePtr source = mapFile(header.dataFile);
  if (header.gzip) {
    source = inflatedNrrd(source, header.dataOffset, header.unpackedSkip + layout.totalBytes());
  }
  FrameSource frames =
      arrayFrames(source, header.gzip ? header.unpackedSkip : header.dataOffset, layout, info);
  return calibratedSequence(std::move(info), std::move(frames), std::move(calibration));
}

void writeNrrd(const Sequence& sequence, const std::filesystem::path& file, const Progress& progress) {
  OutputFile output(file);
  output.write(nrrdHeaderText(sequence.info()));
  exportFrames(sequence, progress, [&](std::span<const std::byte> frame) { output.write(frame); });
  output.finish();
}

}  // namespace heatwake
