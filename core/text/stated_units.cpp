#include "heatwake/core/text/stated_units.h"

#include <charconv>
#include <cmath>

#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

template <class Value>
struct Spellings {
  Value value;
  std::string_view names;  ///< folded, each between spaces
};

template <class Value>
std::optional<Value> lookUpUnit(std::string_view unit, std::initializer_list<Spellings<Value>> table) {
  const std::string key = " " + folded(unit) + " ";
  for (const Spellings<Value>& row : table) {
    if (row.names.find(key) != std::string_view::npos) {
      return row.value;
    }
  }
  return std::nullopt;
}

}  // namespace

// \260 and \265 are the degree and micro signs of Latin-1; ImageJ escapes them as \u00B0 and \u00B5.

std::optional<TemperatureUnit> statedTemperatureUnit(std::string_view unit) {
  return lookUpUnit<TemperatureUnit>(
      unit,
      {{{1, 0}, " k kelvin kelvins degk °k "},
       {{1e-3, 0}, " mk millikelvin "},
       {{1, 273.15}, " c °c ℃ \260c \\u00b0c degc celsius degreec degreesc degreecelsius degreescelsius "},
       {{5.0 / 9, 459.67 * 5 / 9}, " °f ℉ \260f \\u00b0f degf fahrenheit degreesfahrenheit "}});
}

std::optional<double> statedMetres(std::string_view unit) {
  return lookUpUnit<double>(
      unit, {{1, " m metre metres meter meters "},
             {1e-2, " cm centimetre centimetres centimeter centimeters "},
             {1e-3, " mm millimetre millimetres millimeter millimeters "},
             {1e-6, " um µm μm \265m \\u00b5m micron microns micrometre micrometres micrometer micrometers "},
             {1e-9, " nm nanometre nanometres nanometer nanometers "},
             {0.0254, " in inch inches "}});
}

std::optional<double> statedSeconds(std::string_view unit) {
  return lookUpUnit<double>(unit, {{1, " s sec secs second seconds "},
                                   {1e-3, " ms msec millisecond milliseconds "},
                                   {1e-6, " us µs μs \265s \\u00b5s usec microsecond microseconds "},
                                   {1e-9, " ns nanosecond nanoseconds "},
                                   {60, " min minute minutes "},
                                   {3600, " h hr hour hours "}});
}

std::optional<double> statedNumber(std::string_view text) {
  double number = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), number);
  if (result.ec != std::errc() || result.ptr != text.data() + text.size() || !std::isfinite(number)) {
    return std::nullopt;
  }
  return number;
}

}  // namespace heatwake
