#include "heatwake/core/input/series_times.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "heatwake/core/data/time_stamps.h"
#include "heatwake/core/input/input_path.h"
#include "heatwake/core/input/some_of.h"
#include "heatwake/core/support/error.h"

namespace heatwake {
namespace {

/// The usual step between the numbers, if every step is a multiple of it; otherwise 0.
std::int64_t strideOf(const NamedSeries& series) {
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  std::int64_t common = 0;
  for (std::size_t index = 1; index < series.numbers.size(); ++index) {
    const std::int64_t step = series.numbers[index] - series.numbers[index - 1];
    if (step == 0) {
      throw InputError("{} and {} have the same number; keep each recording in a folder of its own.",
                       series.files[index - 1].string(), series.files[index].filename().string());
    }
    least = std::min(least, step);
    common = std::gcd(common, step);
  }
  return common == least ? common : 0;
}

/// "7", "12 to 15", ...
std::vector<std::string> absentNumbers(const NamedSeries& series, std::int64_t stride) {
  std::vector<std::string> gaps;
  for (std::size_t index = 1; stride > 0 && index < series.numbers.size(); ++index) {
    const std::int64_t from = series.numbers[index - 1] + stride;
    const std::int64_t to = series.numbers[index] - stride;
    if (from <= to) {
      gaps.push_back(from == to ? std::to_string(from) : fmt::format("{} to {}", from, to));
    }
  }
  return gaps;
}

/// The files do not say how fine their clock is, but its readings do.
double tickOf(const std::vector<double>& stamps) {
  const auto allWhole = [&](double tick) {
    return std::ranges::all_of(
        stamps, [&](double stamp) { return std::abs(std::remainder(stamp - stamps.front(), tick)) < 1e-6; });
  };
  if (allWhole(1) && std::ranges::adjacent_find(stamps) != stamps.end()) {
    return 1;
  }
  return allWhole(1e-3) ? 1e-3 : 0;
}

void adoptFileStamps(SequenceInfo& info, const std::vector<SeriesFrame>& frames,
                     const std::vector<double>& slots, const std::string& name) {
  const auto stampsBy = [&](std::optional<double> SeriesFrame::*member) {
    std::vector<double> stamps;
    for (const SeriesFrame& frame : frames) {
      if (frame.*member) {
        stamps.push_back(*(frame.*member));
      }
    }
    // One stamp in all files is that of the recording or the export.
    return stamps.size() > 1 && std::ranges::min(stamps) == std::ranges::max(stamps) ? std::vector<double>()
                                                                                     : stamps;
  };
  std::vector<double> stamps = stampsBy(&SeriesFrame::stamp);
  stamps = stamps.empty() ? stampsBy(&SeriesFrame::clock) : stamps;
  if (stamps.empty()) {
    return;
  }
  const double tick = tickOf(stamps);
  const bool hasGaps = slots.back() >= static_cast<double>(slots.size());
  if (hasGaps && std::abs(stamps.back() - stamps.front()) < 2 * tick * slots.back()) {
    info.warnings.push_back(
        fmt::format("The time stamps of {} are ignored, because they are too coarse to show its gaps; give "
                    "the frame rate.",
                    name));
    return;
  }
  adoptStamps(info, std::move(stamps), tick, std::nullopt, name);
}

/// By the camera's own count, if every frame has one, it rises, and its usual step is one. Otherwise empty.
std::vector<double> slotsByCount(const std::vector<SeriesFrame>& frames) {
  std::vector<double> slots;
  std::size_t single = 0;
  for (const SeriesFrame& frame : frames) {
    const double slot = frame.number.value_or(noValue) - frames.front().number.value_or(noValue);
    if (!(slots.empty() ? slot == 0 : slot >= slots.back() + 1)) {
      return {};
    }
    single += !slots.empty() && slot == slots.back() + 1 ? 1 : 0;
    slots.push_back(slot);
  }
  return 2 * single >= slots.size() ? slots : std::vector<double>();
}

void warnOfNumbering(SequenceInfo& info, const NamedSeries& series, std::int64_t stride, bool timed,
                     const std::string& name) {
  if (const auto gaps = absentNumbers(series, stride); !gaps.empty()) {
    info.warnings.push_back(fmt::format(
        "The numbering of {} skips {}; {}.", name, someOf(gaps),
        timed ? "the times allow for that" : "give the frame rate, so that the times can allow for that"));
  }
  if (!info.times.empty()) {
    return;
  }
  if (stride == 0) {
    info.warnings.push_back(
        fmt::format("The names of {} hold no even frame count, so a missing file would not show; they are "
                    "taken as evenly spaced.",
                    name));
  } else if (stride > 1) {
    info.warnings.push_back(
        fmt::format("The numbers of {} go in steps of {}; the frame rate is taken as that of the files, not "
                    "of the numbers.",
                    name, stride));
  }
}

}  // namespace

std::vector<double> placeInTime(SequenceInfo& info, const NamedSeries& series,
                                const std::vector<SeriesFrame>& frames, bool rateIsGiven) {
  const std::int64_t stride = strideOf(series);
  const auto placeOf = [&](const SeriesFrame& frame) {
    return stride > 0 ? series.numbers[frame.index] / stride : static_cast<std::int64_t>(frame.index);
  };
  std::vector<double> slots(frames.size());
  std::ranges::transform(frames, slots.begin(), [&](const SeriesFrame& frame) {
    return static_cast<double>(placeOf(frame) - placeOf(frames.front()));
  });
  const std::string name = inputName(series.pattern);
  const std::vector<double> counted = slotsByCount(frames);
  const double dropped = counted.empty() ? 0 : counted.back() - slots.back();
  slots = dropped > 0 ? counted : slots;
  adoptFileStamps(info, frames, slots, name);
  if (dropped > 0 && info.times.empty()) {
    info.warnings.push_back(
        fmt::format("The frame numbers within {} show {:.0f} dropped frames; the times allow "
                    "for that once the frame rate is given.",
                    name, dropped));
  }
  warnOfNumbering(info, series, stride, rateIsGiven || !info.times.empty(), name);
  return slots;
}

}  // namespace heatwake
