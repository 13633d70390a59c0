#include "heatwake/io/formats/cameras/fields.h"

#include <algorithm>
#include <cmath>
#include <ctime>

#include <fmt/chrono.h>

#include "heatwake/core/data/time_stamps.h"
#include "heatwake/core/support/error.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/formats/support/stated_values.h"

namespace heatwake {

std::string Fields::text(std::size_t offset, std::size_t size) const {
  const std::string_view field = bytes.text().substr(offset, size);
  return std::string(field.substr(0, field.find('\0')));
}

void noteDetail(SequenceInfo& info, const std::string& name, std::string_view value) {
  std::string shown(trimmed(value));
  std::ranges::replace_if(
      shown, [](unsigned char letter) { return letter < ' ' || letter > '~'; }, '?');
  if (!shown.empty()) {
    info.details[name] = std::move(shown);
  }
}

std::string calendarTime(double seconds) {
  if (std::isnan(seconds) || seconds <= 0 || seconds > 1e11) {
    return {};
  }
  const long long milliseconds = std::llround(seconds * 1e3);
  const std::time_t whole = milliseconds / 1000;
  return fmt::format("{:%F %T}.{:03}", fmt::gmtime(whole), milliseconds % 1000);
}

void adoptCameraClock(SequenceInfo& info, const std::filesystem::path& file, std::vector<double> stamps,
                      double resolution, std::optional<double> nominalRate) {
  if (std::ranges::count(stamps, 0.0) < std::ssize(stamps)) {
    adoptStamps(info, std::move(stamps), resolution, nominalRate, file.filename().string());
  } else if (nominalRate && info.frames > 1) {
    adoptInterval(info, file, 1 / *nominalRate);
    info.warnings.push_back(fmt::format(
        "{} has no time stamps, so its nominal {:.5g} Hz is used, which is often not the rate that was "
        "recorded; give the frame rate.",
        file.filename().string(), *nominalRate));
  }
}

void warnOfUnreadBytes(SequenceInfo& info, const ByteSource& source, std::uint64_t end) {
  if (end < source.size()) {
    info.warnings.push_back(fmt::format(
        "{} ends in {} bytes that it does not account for and that are not read; if it should have more than "
        "{} frame{}, export it again, or as TIFF or text frames.",
        source.file().filename().string(), source.size() - end, info.frames, info.frames == 1 ? "" : "s"));
  }
}

void throwUnreadVariant(const std::filesystem::path& file, std::string_view variant,
                        std::string_view remedy) {
  throw InputError("{} is {}, which heatwake does not read; {}.", file.string(), variant, remedy);
}

}  // namespace heatwake
