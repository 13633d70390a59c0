#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>

#include <fmt/format.h>

#include "heatwake/core/text/notes.h"
#include "heatwake/core/text/safe_text.h"
#include "heatwake/io/formats/support/output.h"
#include "heatwake/io/formats/text.h"

// Everything but the numbers stands behind "#", which numpy.loadtxt skips. No note has a comma, so that a
// spreadsheet keeps each in one cell.

namespace heatwake {
namespace {

/// With the fewest digits that give the same sample back.
template <class Sample>
void appendNumber(const std::byte* at, std::string& text) {
  Sample sample;
  std::memcpy(&sample, at, sizeof(Sample));
  std::array<char, 32> digits{};
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), sample).ptr);
}

void appendSample(SampleType type, std::span<const std::byte> samples, std::size_t index, std::string& text) {
  // In the order of SampleType.
  static constexpr std::array appenders = {appendNumber<std::uint8_t>,  appendNumber<std::int8_t>,
                                           appendNumber<std::uint16_t>, appendNumber<std::int16_t>,
                                           appendNumber<std::uint32_t>, appendNumber<std::int32_t>,
                                           appendNumber<float>,         appendNumber<double>};
  appenders.at(static_cast<std::size_t>(type))(samples.data() + index * bytesPerSample(type), text);
}

void writeCsvFrames(const Sequence& sequence, OutputFile& output, const Progress& progress) {
  const SequenceInfo& info = sequence.info();
  const SampleType type = exportedType(info);
  output.write(fmt::format("# width = {}\n# height = {}\n# frames = {}\n# type = {}\n# unit = {}\n",
                           info.width, info.height, info.frames, nameOf(type), exportedUnit(info)));
  if (info.pixelSize) {
    output.write(fmt::format("# pixel_size_m = {}\n", *info.pixelSize));
  }
  if (exportsSurfaceTemperatures(info)) {
    output.write("# emissivity_applied = 1\n");
  }
  std::size_t frame = 0;
  exportFrames(sequence, progress, [&](std::span<const std::byte> samples) {
    std::string text = fmt::format("# frame = {}\n", frame);
    if (!info.times.empty()) {
      text += fmt::format("# time_s = {}\n", info.times[frame]);
    }
    for (std::size_t i = 0; i < info.pixelsPerFrame(); ++i) {
      appendSample(type, samples, i, text);
      text += (i + 1) % info.width == 0 ? '\n' : ',';
    }
    output.write(text);
    ++frame;
  });
}

/// A name from someone's table stays text in a spreadsheet.
std::string headingCell(const Signal& signal, const SequenceInfo& info) {
  std::string text =
      fmt::format("{} ({})", signal.name, info.dimension == Dimension::temperature ? "K" : signal.unit);
  std::ranges::replace_if(
      text, [](unsigned char sign) { return sign < ' '; }, ' ');
  // A reader takes a first apostrophe for the guard.
  text.insert(0, text.starts_with('\'') ? "'" : "");
  const std::string quoted = csvText(text);
  return text.find_first_of(",;\"") == std::string::npos ? quoted.substr(1, quoted.size() - 2) : quoted;
}

void writeCsvPoints(const Sequence& sequence, OutputFile& output, const Progress& progress) {
  const SequenceInfo& info = sequence.info();
  const PointData& points = *info.points;
  std::vector<double> times = info.times;
  for (double& time : times) {
    time += info.firstStamp.value_or(0);
  }
  std::vector<std::string> headings;
  std::vector<std::span<const double>> axes;
  for (const auto& [heading, values] :
       {std::pair("time (s)", std::span<const double>(times).first(points.isScan() ? 0 : times.size())),
        {"position (m)", points.positions},
        {"frequency (Hz)", points.frequencies}}) {
    if (!values.empty()) {
      headings.emplace_back(heading);
      axes.push_back(values);
    }
  }
  for (const Signal& signal : points.signals) {
    headings.push_back(headingCell(signal, info));
  }
  std::vector<std::byte> samples;
  exportFrames(sequence, progress,
               [&](auto frame) { samples.insert(samples.end(), frame.begin(), frame.end()); });

  const std::size_t rows = points.isScan() ? info.width : info.frames;
  const std::size_t signals = points.signals.size();
  std::string text = fmt::format("# rows = {}\n# {}\n", rows, fmt::join(headings, ","));
  for (std::size_t row = 0; row < rows; ++row) {
    for (const std::span<const double> axis : axes) {
      text += fmt::format("{},", axis[row]);
    }
    for (std::size_t i = 0; i < signals; ++i) {
      appendSample(exportedType(info), samples, points.isScan() ? i * rows + row : row * signals + i, text);
      text += i + 1 == signals ? '\n' : ',';
    }
  }
  output.write(text);
}

}  // namespace

void writeCsv(const Sequence& sequence, const std::filesystem::path& file, const Progress& progress) {
  OutputFile output(file);
  output.write(fmt::format("# format = {}\n# version = {}\n", csvExportName, exportVersion));
  (sequence.info().points ? writeCsvPoints : writeCsvFrames)(sequence, output, progress);
  // Without it, a file cut inside its last number could not be told from a whole one.
  output.write("# end\n");
  output.finish();
}

}  // namespace heatwake
