#include "heatwake/io/formats/nrrd/header.h"

#include <algorithm>
#include <clocale>
#include <cmath>
#include <fstream>
#include <mutex>
#include <sstream>
#include <utility>

#include <NrrdIO.h>

#include "heatwake/core/support/error.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/stated_values.h"

namespace heatwake {
namespace {

std::string textOrEmpty(const char* text) { return text != nullptr ? text : ""; }

/// NrrdIO quotes a faulty field, and the file's path, in a buffer of 1 KB, which it would overrun.
constexpr std::size_t longestField = 480;

void requireShortField(const std::filesystem::path& file, const std::string& line) {
  const bool isPair = !line.starts_with(":=") && line.find(":=") < line.find(": ");
  const bool isFree = line.starts_with('#') || line.starts_with("content: ") || isPair;
  // A zero may splice the line's parts into any other kind of line.
  if (line.size() > longestField && (!isFree || line.find('\0') != std::string::npos)) {
    throwDamaged(file, fmt::format("a field of its header is longer than {} bytes", longestField));
  }
}

/// NrrdIO would read "-" from the standard input, and use a pattern as a printf format.
void requireOneDataFile(const std::filesystem::path& file, const std::string& line) {
  const std::size_t colon = line.find(": ");
  if (colon == std::string::npos || folded(line.substr(0, colon)) != "datafile") {
    return;
  }
  const std::string name = line.substr(std::min(line.find_first_not_of(" \t", colon + 1), line.size()));
  if (name == "-" || name.starts_with("LIST") || name.find('%') != std::string::npos) {
    throw InputError("{} spreads its data over several files or none; save it with one data file.",
                     file.string());
  }
  if (std::error_code ignored; !is_regular_file(file.parent_path() / name, ignored)) {
    throw InputError("{} needs the data file {}, which is missing; keep the two together.", file.string(),
                     name);
  }
}

void requireFitForNrrdIo(const std::filesystem::path& file) {
  if (absolute(file).native().size() > longestField) {
    throw InputError("{}: an NRRD file's path may have {} bytes; move it.", file.string(), longestField);
  }
  std::ifstream stream(file, std::ios::binary);
  for (std::string run; std::getline(stream, run) && !run.empty() && run != "\r";) {
    // For NrrdIO a return ends a line too.
    std::istringstream lines(run);
    for (std::string line; std::getline(lines, line, '\r');) {
      requireShortField(file, line);
      if (line.find('\0') != std::string::npos) {
        throwDamaged(file, "its header is not text");
      }
      requireOneDataFile(file, line);
    }
  }
}

/// The last line of NrrdIO's account is the innermost: "[nrrd] function: cause".
std::string nrrdComplaint() {
  const std::unique_ptr<char, decltype(&std::free)> account(biffGetDone(NRRD), std::free);
  std::string text = textOrEmpty(account.get());
  text.erase(text.find_last_not_of('\n') + 1);
  text.erase(0, text.rfind('\n') + 1);
  const std::size_t colon = text.find(": ");
  return text.substr(colon == std::string::npos ? 0 : colon + 2, 160);
}

NrrdAxis describeNrrdAxis(const Nrrd& nrrd, unsigned index, const std::filesystem::path& file) {
  const NrrdAxisInfo& info = nrrd.axis[index];
  if (nrrdKindSize(info.kind) > 1) {
    throwNotNumbers(file, fmt::format("values of kind {}", airEnumStr(nrrdKind, info.kind)));
  }
  NrrdAxis axis{.size = info.size, .unit = textOrEmpty(info.units)};
  std::array<double, NRRD_SPACE_DIM_MAX> direction{};
  if (nrrdSpacingCalculate(&nrrd, index, &axis.spacing, direction.data()) == nrrdSpacingStatusDirection) {
    const auto along = std::ranges::max_element(direction.begin(), direction.begin() + nrrd.spaceDim, {},
                                                [](double part) { return std::abs(part); }) -
                       direction.begin();
    axis.unit = textOrEmpty(nrrd.spaceUnits[along]);
  }
  axis.isTime =
      info.kind == nrrdKindTime || isNameOfTimeAxis(textOrEmpty(info.label)) || statedSeconds(axis.unit);
  axis.isList = info.kind == nrrdKindList || info.kind == nrrdKindVector;
  return axis;
}

SampleCoding nrrdCoding(const Nrrd& nrrd, const NrrdIoState& state, const std::filesystem::path& file) {
  if (nrrd.type == nrrdTypeBlock) {
    throwNotNumbers(file, "opaque blocks");
  }
  NumberKind kind = NumberKind::real;
  if (nrrdTypeIsIntegral[nrrd.type] != 0) {
    kind = nrrdTypeIsUnsigned[nrrd.type] != 0 ? NumberKind::unsignedInteger : NumberKind::signedInteger;
  }
  return {kind, nrrdElementSize(&nrrd),
          state.endian == airEndianBig ? std::endian::big : std::endian::little};
}

/// NrrdIO reads numbers with sscanf, which under a locale with a decimal comma takes "0.5" for 0.
class PointAsDecimalMark {
 public:
  PointAsDecimalMark() : plain_(newlocale(LC_ALL_MASK, "C", nullptr)), earlier_(uselocale(plain_)) {}
  PointAsDecimalMark(const PointAsDecimalMark&) = delete;
  PointAsDecimalMark& operator=(const PointAsDecimalMark&) = delete;
  ~PointAsDecimalMark() {
    uselocale(earlier_);
    freelocale(plain_);
  }

 private:
  locale_t plain_;
  locale_t earlier_;
};

/// Teem writes the unit in quotation marks, and NrrdIO hands them on.
std::string unquoted(std::string text) {
  std::erase(text, '"');
  return text;
}

/// Teem quantises the range from "old min" to "old max" into equal bins, and a value is its bin's middle.
void takeQuantisation(const Nrrd& nrrd, NrrdHeader& header) {
  if (header.coding.kind != NumberKind::real && std::isfinite(nrrd.oldMin + nrrd.oldMax)) {
    const double bins = std::ldexp(1, 8 * static_cast<int>(header.coding.bytes));
    const double lowest = header.coding.kind == NumberKind::signedInteger ? -bins / 2 : 0;
    header.scale = (nrrd.oldMax - nrrd.oldMin) / bins;
    header.offset = nrrd.oldMin + (0.5 - lowest) * header.scale;
  }
}

}  // namespace

NrrdHeader readNrrdHeader(const std::filesystem::path& file) {
  requireFitForNrrdIo(file);
  // NrrdIO keeps its errors in one list for the process.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  const PointAsDecimalMark locale;
  nrrdStateVerboseIO = 0;

  const std::unique_ptr<Nrrd, decltype(&nrrdNuke)> nrrd(nrrdNew(), nrrdNuke);
  const std::unique_ptr<NrrdIoState, decltype(&nrrdIoStateNix)> state(nrrdIoStateNew(), nrrdIoStateNix);
  state->skipData = 1;
  state->keepNrrdDataFileOpen = 1;
  if (nrrdLoad(nrrd.get(), absolute(file).c_str(), state.get()) != 0) {
    throwDamaged(file, nrrdComplaint());
  }
  if (state->dataFile == nullptr) {
    throwDamaged(file, "it does not say where its data are");
  }
  const long offset = std::ftell(state->dataFile);
  std::fclose(std::exchange(state->dataFile, nullptr));

  const bool gzip = state->encoding == nrrdEncodingGzip;
  if ((!gzip && state->encoding != nrrdEncodingRaw) || (gzip && state->byteSkip < 0)) {
    throw InputError("{} has the NRRD encoding {}{}, which cannot be streamed; save it as raw or plain gzip.",
                     file.string(), state->encoding->name, gzip ? " with a negative byte skip" : "");
  }
  NrrdHeader header{.coding = nrrdCoding(*nrrd, *state, file),
                    .gzip = gzip,
                    .dataFile = state->dataFNArr->len > 0 ? file.parent_path() / state->dataFN[0] : file,
                    .dataOffset = static_cast<std::uint64_t>(offset),
                    .unpackedSkip = static_cast<std::uint64_t>(gzip ? state->byteSkip : 0),
                    .unit = unquoted(textOrEmpty(nrrd->sampleUnits))};
  takeQuantisation(*nrrd, header);
  for (unsigned axis = 0; axis < nrrd->dim; ++axis) {
    header.axes.push_back(describeNrrdAxis(*nrrd, axis, file));
  }
  for (std::size_t pair = 0; pair < nrrdKeyValueSize(nrrd.get()); ++pair) {
    header.keyValues[nrrd->kvp[2 * pair]] = nrrd->kvp[2 * pair + 1];
  }
  return header;
}

}  // namespace heatwake
