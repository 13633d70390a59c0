#include "heatwake/io/formats/vti.h"

#include <bit>

#include <fmt/format.h>

#include "heatwake/io/formats/support/output.h"

// Frames are slices and not time steps, because VTK's reader numbers those instead of keeping their times.
// Rows run towards -y, so that the picture is upright and lies on the flaws that are exported in 3-D.

namespace heatwake {
namespace {

std::string vtiField(std::string_view name, const std::vector<double>& values) {
  return fmt::format(
      R"(      <DataArray type="Float64" Name="{}" NumberOfTuples="{}" format="ascii">{}</DataArray>)"
      "\n",
      name, values.size(), fmt::join(values, " "));
}

std::string vtiHead(const SequenceInfo& info) {
  constexpr std::array types = {"UInt8", "Int8", "UInt16", "Int16", "UInt32", "Int32", "Float32", "Float64"};
  std::string fields = vtiField("heatwake_version", {exportVersion});
  if (info.pixelSize) {
    fields += vtiField("pixel_size_m", {*info.pixelSize});
  }
  if (!info.times.empty()) {
    fields += vtiField("times_s", info.times);
  }
  if (exportsSurfaceTemperatures(info)) {
    fields += vtiField("emissivity_applied", {1});
  }
  return fmt::format(
      R"(<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="{order}Endian" header_type="UInt64">
  <ImageData WholeExtent="{extent}" Origin="0 0 0" Spacing="{size} {size} {interval}" Direction="1 0 0 0 -1 0 0 0 1">
    <FieldData>
{fields}    </FieldData>
    <Piece Extent="{extent}">
      <PointData Scalars="{name}">
        <DataArray type="{type}" Name="{name}" format="appended" offset="0"/>
      </PointData>
    </Piece>
  </ImageData>
  <AppendedData encoding="raw">
   _)",
      fmt::arg("order", std::endian::native == std::endian::big ? "Big" : "Little"),
      fmt::arg("extent", fmt::format("0 {} 0 {} 0 {}", info.width - 1, info.height - 1, info.frames - 1)),
      fmt::arg("size", info.pixelSize ? *info.pixelSize * 1e3 : 1.0),
      fmt::arg("interval", evenInterval(info.times).value_or(1)), fmt::arg("fields", fields),
      fmt::arg("name", info.dimension == Dimension::temperature ? "temperature_K" : "counts"),
      fmt::arg("type", types.at(static_cast<std::size_t>(exportedType(info)))));
}

}  // namespace

void writeVti(const Sequence& sequence, const std::filesystem::path& file, const Progress& progress) {
  OutputFile output(file);
  output.write(vtiHead(sequence.info()));
  const std::uint64_t size = exportedBytes(sequence.info());
  output.write(std::as_bytes(std::span(&size, 1)));
  exportFrames(sequence, progress, [&](std::span<const std::byte> frame) { output.write(frame); });
  output.write("\n  </AppendedData>\n</VTKFile>\n");
  output.finish();
}

}  // namespace heatwake
