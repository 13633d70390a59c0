#include "heatwake/io/formats/mat/candidates.h"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "heatwake/core/data/time_stamps.h"
#include "heatwake/core/input/cut_short.h"
#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/support/faults.h"

namespace heatwake {
namespace {

using MatCandidates = std::vector<MatCandidate>;

bool isEmptyValue(const MatValue& value) { return value.shape.empty() || std::ranges::min(value.shape) == 0; }

bool isVector(const MatValue& value) {
  return std::ranges::count_if(value.shape, [](std::uint64_t size) { return size > 1; }) <= 1;
}

bool isImageOrCube(const MatValue& value) {
  return value.kind == MatValue::Kind::numbers && !isEmptyValue(value) && !isVector(value);
}

/// Colour pictures count too, so that a film of them is refused as such.
bool isPicture(const MatValue& value) {
  return isImageOrCube(value) &&
         (value.shape.size() == 2 || (value.shape.size() == 3 && value.shape[2] == 3));
}

/// Adds the arrays as one candidate if all are pictures or empty. Whether they match is seen on opening.
bool addSeries(MatCandidates& found, const std::string& name, std::span<const MatValue> items) {
  const auto pictures = std::ranges::count_if(items, isPicture);
  const auto empty = std::ranges::count_if(items, isEmptyValue);
  if (pictures < 2 || pictures + empty < std::ssize(items)) {
    return false;
  }
  MatCandidate candidate{.series = true};
  std::vector<MatValue> arrays(items.begin(), items.end());
  const std::size_t length = arrays.size();
  while (!isPicture(arrays.back())) {
    arrays.pop_back();
  }
  if (arrays.size() < length) {
    candidate.warnings.push_back(fmt::format("The last {} of the {} frames of {} are empty and left out.",
                                             length - arrays.size(), length, name));
  }
  const Shape& last = arrays.back().shape;
  candidate.choice = {name, {last[0], last[1], arrays.size()}};
  candidate.arrays = std::move(arrays);
  found.push_back(std::move(candidate));
  return true;
}

bool isDate(const MatValue& value) {
  return value.kind == MatValue::Kind::numbers && isVector(value) && !isEmptyValue(value) &&
         std::ranges::max(value.shape) == MatDate().size();
}

/// NaN if it is no date.
double secondsAt(const MatDate& date) {
  const auto& [year, month, day, hour, minute, second, millisecond] = date;
  const bool isInCalendar = year >= 0 && year < 1e4 && month >= 0 && month <= 12 && day >= 0 && day <= 366;
  if (!isInCalendar) {
    return noValue;
  }
  // Some cameras' clocks know no year, or count the days through it.
  const std::chrono::sys_days first =
      std::chrono::year(std::max(static_cast<int>(year), 1970)) / std::max(static_cast<int>(month), 1) / 1;
  const double days = static_cast<double>(first.time_since_epoch().count()) + day - 1;
  return ((days * 24 + hour) * 60 + minute) * 60 + second + millisecond / 1e3;
}

/// Adds fields such as frame1, frame2, ... of a single struct as a series.
void addNumberedSeries(MatCandidates& found, const std::string& prefix, const MatValue& single) {
  std::map<std::string, std::multimap<std::uint64_t, std::size_t>> byStem;
  std::map<std::string, const MatValue*> dates;
  for (std::size_t field = 0; field < single.fields.size(); ++field) {
    const std::string& name = single.fields[field];
    if (isDate(single.items[field])) {
      dates[name] = &single.items[field];
    }
    const std::size_t digits = name.find_last_not_of("0123456789") + 1;
    std::uint64_t number = 0;
    if (std::from_chars(name.data() + digits, name.data() + name.size(), number).ec == std::errc()) {
      byStem[name.substr(0, digits)].emplace(number, field);
    }
  }
  for (const auto& [stem, numbered] : byStem) {
    std::vector<MatValue> arrays;
    for (const auto& [number, field] : numbered) {
      arrays.push_back(single.items[field]);
    }
    if (!addSeries(found, prefix + stem + "*", arrays)) {
      continue;
    }
    for (const auto& [number, field] : numbered) {
      if (const auto date = dates.find(single.fields[field] + "_DateTime"); date != dates.end()) {
        found.back().dates.push_back(*date->second);
      }
    }
    found.back().dates.resize(std::min(found.back().dates.size(), found.back().arrays.size()));
    const std::uint64_t first = numbered.begin()->first;
    const std::uint64_t last = numbered.rbegin()->first;
    if (last - first + 1 != numbered.size() && found.back().dates.empty()) {
      found.back().warnings.push_back(fmt::format(
          "The {} frames of {}{}* are numbered from {} to {}, so they may not be evenly spaced in time.",
          numbered.size(), prefix, stem, first, last));
    }
  }
}

void searchMatValue(MatCandidates& found, const std::string& name, const MatValue& value);

void searchMatFields(MatCandidates& found, const std::string& prefix, const MatValue& single) {
  addNumberedSeries(found, prefix, single);
  for (std::size_t field = 0; field < single.fields.size(); ++field) {
    searchMatValue(found, prefix + single.fields[field], single.items[field]);
  }
}

void searchMatCells(MatCandidates& found, const std::string& name, const MatValue& cells) {
  if (isVector(cells) && addSeries(found, name, cells.items)) {
    return;
  }
  for (std::size_t index = 0; index < cells.items.size(); ++index) {
    searchMatValue(found, fmt::format("{}{{{}}}", name, index + 1), cells.items[index]);
  }
}

void searchMatStructs(MatCandidates& found, const std::string& name, const MatValue& structs) {
  if (structs.items.size() == structs.fields.size()) {
    searchMatFields(found, name + ".", structs);
    return;
  }
  const std::size_t count = structs.items.size() / structs.fields.size();
  for (std::size_t field = 0; field < structs.fields.size(); ++field) {
    const std::string& fieldName = structs.fields[field];
    const auto items = std::span(structs.items).subspan(field * count, count);
    if (!isVector(structs) || !addSeries(found, fmt::format("{}.{}", name, fieldName), items)) {
      for (std::size_t index = 0; index < count; ++index) {
        searchMatValue(found, fmt::format("{}({}).{}", name, index + 1, fieldName), items[index]);
      }
    }
  }
}

void searchMatValue(MatCandidates& found, const std::string& name, const MatValue& value) {
  if (isImageOrCube(value)) {
    found.push_back({{name, value.shape}, {value}});
  } else if (value.kind == MatValue::Kind::cells) {
    searchMatCells(found, name, value);
  } else if (value.kind == MatValue::Kind::structs) {
    searchMatStructs(found, name, value);
  }
}

}  // namespace

std::vector<MatCandidate> findMatCandidates(const MatValue& variables) {
  MatCandidates found;
  if (variables.items.size() == variables.fields.size()) {
    searchMatFields(found, "", variables);
  }
  return found;
}

MatCandidate chooseMatCandidate(const std::filesystem::path& file, std::vector<MatCandidate> candidates,
                                const std::optional<std::string>& wanted) {
  std::vector<DatasetChoice> choices(candidates.size());
  std::ranges::transform(candidates, choices.begin(), &MatCandidate::choice);
  MatCandidate chosen = std::move(candidates[chooseDataset(file, choices, wanted)]);
  const Shape& last = chosen.arrays.back().shape;
  if (chosen.series && last.size() != 2) {
    throwNotNumbers(file, fmt::format("colour pictures in {}", chosen.choice.name));
  }
  for (std::size_t index = 0; index < chosen.arrays.size(); ++index) {
    if (chosen.arrays[index].shape != last) {
      throwUnlikeMatFrames(file, chosen, index);
    }
  }
  return chosen;
}

SequenceInfo describeMat(const std::filesystem::path& file, const MatCandidate& chosen,
                         const FrameLayout& layout, TimeAxis time,
                         const std::function<MatDate(const MatValue&)>& dateOf) {
  SequenceInfo info = describeFrames("MAT", layout);
  info.details["dataset"] = chosen.choice.name;
  info.details["axes"] = describeAxes(chosen.choice.shape, time);
  info.warnings = chosen.warnings;
  if (chosen.mayBeCutShort) {
    warnCutShort(info,
                 fmt::format("{} is cut short, so variables may be missing.", file.filename().string()));
  }
  if (!chosen.dates.empty()) {
    std::vector<double> stamps(chosen.dates.size());
    std::ranges::transform(chosen.dates, stamps.begin(),
                           [&](const MatValue& date) { return secondsAt(dateOf(date)); });
    const bool isWhole = std::ranges::all_of(
        stamps, [&](double stamp) { return std::abs(std::remainder(stamp - stamps.front(), 1e-3)) < 1e-6; });
    adoptStamps(info, std::move(stamps), isWhole ? 1e-3 : 0, std::nullopt, file.filename().string());
  }
  return info;
}

void throwUnlikeMatFrames(const std::filesystem::path& file, const MatCandidate& series, std::size_t index) {
  throw InputError("{} has frames that differ in size or class (elements {} and {} of {}); save them alike.",
                   file.string(), index + 1, series.arrays.size(), series.choice.name);
}

}  // namespace heatwake
