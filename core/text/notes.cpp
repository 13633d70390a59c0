#include "heatwake/core/text/notes.h"

#include <algorithm>
#include <chrono>

#include "heatwake/core/support/words.h"
#include "heatwake/core/text/heading.h"
#include "heatwake/core/text/stated_units.h"

namespace heatwake {
namespace {

constexpr double secondsPerDay = 86400;

/// Without what a spreadsheet puts around a cell.
std::string_view unwrapped(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of("#,; \t\""), text.size()));
  return text.substr(0, text.find_last_not_of(",; \t\"") + 1);
}

std::optional<double> numberWithEitherMark(std::string_view text) {
  std::string number(trimmed(text));
  std::ranges::replace(number, ',', '.');
  return statedNumber(number);
}

/// Empty unless every part is a number.
std::vector<double> numbersBetween(std::string_view text, char joint) {
  std::vector<double> numbers;
  for (std::size_t at = 0; at <= text.size();) {
    const std::string_view part = text.substr(at, text.find(joint, at) - at);
    const auto number = numberWithEitherMark(part);
    if (!number) {
      return {};
    }
    numbers.push_back(*number);
    at += part.size() + 1;
  }
  return numbers;
}

/// Only 2020-02-01 and 01.02.2020 leave no doubt of the order.
std::optional<double> secondsAtDate(std::string_view text) {
  auto parts = numbersBetween(text.substr(0, 10), '-');
  if (parts.size() != 3) {
    parts = numbersBetween(text.substr(0, 10), '.');
    std::ranges::reverse(parts);
  }
  if (parts.size() != 3 || parts[0] < 1970 || parts[0] > 9999 || parts[1] > 12 || parts[2] > 31) {
    return std::nullopt;
  }
  const auto date =
      std::chrono::year(static_cast<int>(parts[0])) / static_cast<int>(parts[1]) / static_cast<int>(parts[2]);
  return secondsPerDay * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

/// "13:48:49.893", after an ISO date or a day's number if there is one.
std::optional<double> secondsOnClock(std::string_view text, double midnight) {
  if (const auto date = secondsAtDate(text); date && text.size() > 11) {
    midnight = *date;
    text = text.substr(11, text.find_first_of("Z+-", 11) - 11);
  }
  std::vector<double> parts = numbersBetween(text, ':');
  // A fourth part is the day in front (IRIG), unless it is the milliseconds behind.
  if (parts.size() == 4 && text.find(':') == 3) {
    midnight = parts.front() * secondsPerDay;
    parts.erase(parts.begin());
  }
  if (parts.size() != 3) {
    return std::nullopt;
  }
  return midnight + parts[0] * 3600 + parts[1] * 60 + parts[2];
}

/// "0.02 s", or a number whose unit is in the key.
std::optional<double> secondsElapsed(std::string_view value, std::string_view unit) {
  const std::size_t end = std::min(value.find_first_not_of("0123456789.,+-eE"), value.size());
  const auto number = numberWithEitherMark(value.substr(0, end));
  const auto seconds = statedSeconds(unit.empty() ? value.substr(end) : unit);
  return number && seconds ? std::optional(*number * *seconds) : std::nullopt;
}

}  // namespace

Notes::Notes(std::span<const std::string> lines) {
  for (const std::string& whole : lines) {
    const std::string_view line = unwrapped(whole);
    fromIrbis_ |= folded(line) == "[settings]";
    if (const auto size = parseSizeLine(whole)) {
      sizeLine_ = size;
      continue;
    }
    const std::size_t joint = std::min(line.find('='), line.find_first_of(":;\t,"));
    if (joint != std::string_view::npos) {
      std::string_view value = unwrapped(line.substr(joint + 1));
      value = unwrapped(value.substr(value.starts_with('=') ? 1 : 0));
      notes_.emplace_back(unwrapped(line.substr(0, joint)), value);
    } else if (const Heading title = parseHeading(line);
               folded(title.name).starts_with("temp") && statedTemperatureUnit(title.unit)) {
      unitInTitle_ = title.unit;
    }
  }
}

std::optional<std::string> Notes::find(std::initializer_list<std::string_view> keys) const {
  for (const std::string_view wanted : keys) {
    for (const auto& [key, value] : notes_) {
      if (folded(key) == wanted) {
        return value;
      }
    }
  }
  return std::nullopt;
}

std::optional<double> Notes::number(std::initializer_list<std::string_view> keys) const {
  return numberWithEitherMark(find(keys).value_or(""));
}

std::string Notes::unit() const {
  const std::string stated =
      find({"tempunit", "temperatureunit", "temperatureunits", "unit", "units", "einheit"})
          .value_or(unitInTitle_);
  // ResearchIR writes "Temperature (C)". An "Amplitude (K)" is no temperature, and keeps its name.
  const Heading heading = parseHeading(stated);
  const std::string name = folded(heading.name);
  const bool plain = name.empty() || name == "temperature" || name == "temperatur" || name == "temp";
  const std::string unit = plain ? heading.unit : stated;
  return folded(unit) == "f" ? "°F" : unit;
}

std::optional<double> Notes::stamp() const {
  const auto milliseconds = number({"ms"});
  return milliseconds ? std::optional(*milliseconds / 1e3) : clock();
}

std::optional<double> Notes::clock() const {
  const double midnight =
      secondsAtDate(find({"params.rec.date", "recdate", "date"}).value_or("")).value_or(0);
  for (const auto& [key, value] : notes_) {
    const Heading heading = parseHeading(key);
    const std::string name = folded(heading.name);
    if (name != "time" && name != "timestamp" && name != "params.rec.time" && name != "date" &&
        name != "datetime" && name != "rectime") {
      continue;
    }
    const auto shown = secondsOnClock(value, midnight);
    if (const auto seconds = shown ? shown : secondsElapsed(value, heading.unit)) {
      return seconds;
    }
  }
  return std::nullopt;
}

std::optional<StatedSize> Notes::size() const {
  const auto width = number({"imagewidth", "width"});
  const auto height = number({"imageheight", "height"});
  return width && height ? StatedSize{*width, *height} : sizeLine_;
}

std::optional<StatedSize> parseSizeLine(std::string_view line) {
  line = line.substr(0, line.find_last_not_of(",; \t\"") + 1);
  line.remove_prefix(std::min(line.find_first_not_of(" \""), line.size()));
  const std::size_t gap = line.find_first_not_of("0123456789");
  const std::size_t second = line.find_first_not_of(",; \t\"xX", gap);
  if (second == std::string_view::npos ||
      line.find_first_not_of("0123456789", second) != std::string_view::npos) {
    return std::nullopt;
  }
  const auto width = statedNumber(line.substr(0, gap));
  const auto height = statedNumber(line.substr(second));
  return width && height ? std::optional(StatedSize{*width, *height}) : std::nullopt;
}

}  // namespace heatwake
