#include "heatwake/core/setup/unit_grammar.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>
#include <string>

#include <boost/algorithm/string/replace.hpp>

#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

using Powers = decltype(Unit::powers);

struct UnitSymbol {
  std::string_view spellings;  ///< each between spaces
  Unit unit;
};

constexpr Powers metre{1};
constexpr Powers kilogram{0, 1};
constexpr Powers second{0, 0, 1};
constexpr Powers hertz{0, 0, -1};
constexpr Powers kelvin{0, 0, 0, 1};
constexpr Powers radian{0, 0, 0, 0, 1};
constexpr Powers joule{2, 1, -2};
constexpr Powers watt{2, 1, -3};

constexpr auto unitSymbols = std::to_array<UnitSymbol>({
    {" m metre metres meter meters ", {1, metre}},
    {" cm ", {1e-2L, metre}},
    {" mm millimetre millimetres millimeter millimeters ", {1e-3L, metre}},
    {" um micron microns micrometre micrometres micrometer micrometers ", {1e-6L, metre}},
    {" nm ", {1e-9L, metre}},
    {" in inch inches ", {0.0254L, metre}},
    {" mil mils thou ", {0.0254e-3L, metre}},
    {" ft ", {0.3048L, metre}},
    {" kg ", {1, kilogram}},
    {" g ", {1e-3L, kilogram}},
    {" lb ", {0.45359237L, kilogram}},
    {" s sec secs second seconds ", {1, second}},
    {" ms msec millisecond milliseconds ", {1e-3L, second}},
    {" us ", {1e-6L, second}},
    {" ns ", {1e-9L, second}},
    {" min minute minutes ", {60, second}},
    {" h hr ", {3600, second}},
    {" Hz hertz fps ", {1, hertz}},
    {" mHz ", {1e-3L, hertz}},
    {" kHz ", {1e3L, hertz}},
    {" MHz ", {1e6L, hertz}},
    {" K kelvin ", {1, kelvin, 0}},
    {" degC C celsius ", {1, kelvin, 273.15L}},
    {" degF F fahrenheit ", {5.0L / 9, kelvin, 459.67L * 5 / 9}},
    {" J ", {1, joule}},
    {" kJ ", {1e3L, joule}},
    {" BTU ", {1055.05585262L, joule}},
    {" W ", {1, watt}},
    {" mW ", {1e-3L, watt}},
    {" kW ", {1e3L, watt}},
    {" MW ", {1e6L, watt}},
    {" rad radian radians ", {1, radian}},
    {" deg degree degrees ", {std::numbers::pi_v<long double> / 180, radian}},
    {" px pixel pixels ", {1, {0, 0, 0, 0, 0, 1}}},
    {" frame frames ", {1, {0, 0, 0, 0, 0, 0, 1}}},
    {" count counts ", {1, {0, 0, 0, 0, 0, 0, 0, 1}}},
    {" % ", {1e-2L, {}}},
});

/// Typographic signs as a keyboard spells them.
std::string inAscii(std::string_view unit) {
  static constexpr auto signs = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"\u00B5", "u"}, {"\u03BC", "u"}, {"\u039C", "u"}, {"º", "°"},      {"° ", "°"},     {"deg C", "°C"},
      {"deg F", "°F"}, {"°K", " K"},    {"°c", " degC"}, {"°f", " degF"}, {"°C", " degC"}, {"°F", " degF"},
      {"℃", " degC"},  {"°", "deg"},    {"¹", "1"},      {"²", "2"},      {"³", "3"},      {"⁻", "-"},
      {"·", " "},      {"⋅", " "},      {"*", " "},      {".", " "},      {"\"", "in"},
  });
  std::string text(unit);
  for (const auto& [sign, spelling] : signs) {
    boost::replace_all(text, sign, spelling);
  }
  return text;
}

Unit times(Unit left, const Unit& right, int power) {
  left.factor *= std::pow(right.factor, power);
  for (std::size_t i = 0; i < left.powers.size(); ++i) {
    left.powers[i] += power * right.powers[i];
  }
  return left;
}

std::optional<Unit> unitNamed(std::string_view name) {
  const std::string word = " " + std::string(name) + " ";
  for (const UnitSymbol& symbol : unitSymbols) {
    if (symbol.spellings.find(word) != std::string_view::npos) {
      return symbol.unit;
    }
  }
  // In another case only if one symbol fits: "MHZ" is neither mHz nor MHz.
  const auto fits = [lower = lowerCase(word)](const UnitSymbol& symbol) {
    return lowerCase(symbol.spellings).find(lower) != std::string::npos;
  };
  if (std::ranges::count_if(unitSymbols, fits) != 1) {
    return std::nullopt;
  }
  return std::ranges::find_if(unitSymbols, fits)->unit;
}

class UnitParser {
 public:
  explicit UnitParser(std::string_view text) : rest_(text) {}

  std::optional<Unit> whole() {
    const Unit unit = quotient();
    return failed_ || !rest_.empty() ? std::nullopt : std::optional(unit);
  }

 private:
  bool take(char sign) {
    const bool there = rest_.starts_with(sign);
    rest_.remove_prefix(there ? 1 : 0);
    return there;
  }

  bool productEnds() {
    while (take(' ')) {
    }
    return failed_ || rest_.empty() || rest_.front() == '/' || rest_.front() == ')';
  }

  Unit quotient() {
    Unit unit = product();
    while (take('/')) {
      failed_ |= productEnds();
      unit = times(unit, product(), -1);
    }
    return unit;
  }

  Unit product() {
    Unit unit;
    while (!productEnds()) {
      const Unit base = primary();
      unit = times(unit, base, exponent());
    }
    return unit;
  }

  Unit primary() {
    if (rest_.starts_with("1/")) {
      take('1');
      return {};
    }
    if (take('(')) {
      const Unit inner = quotient();
      failed_ |= !take(')');
      return inner;
    }
    std::string_view word = rest_.substr(0, rest_.find_first_of(" /()^-0123456789"));
    if (word.size() > 1 && (word.ends_with('K') || word.ends_with('k'))) {
      word.remove_suffix(1);  // as in W/mK and J/kgK
    }
    rest_.remove_prefix(word.size());
    const auto unit = unitNamed(word);
    failed_ |= !unit;
    return unit.value_or(Unit{});
  }

  int exponent() {
    const bool promised = take('^');
    int power = 1;
    const auto [end, problem] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), power);
    rest_.remove_prefix(end - rest_.data());
    failed_ |= (promised && problem != std::errc()) || problem == std::errc::result_out_of_range ||
               power < -3 || power > 3;
    return failed_ ? 1 : power;
  }

  std::string_view rest_;
  bool failed_ = false;
};

}  // namespace

std::optional<Unit> parseUnit(std::string_view text) {
  // These bound the recursion and the powers.
  if (text.size() > 64 || std::ranges::count(text, '(') > 4) {
    return std::nullopt;
  }
  std::string ascii = inAscii(text);
  ascii.erase(0, ascii.find_first_not_of(' '));
  // Stray signs are no unit, and a percentage is part of none.
  const bool hasLetter =
      std::ranges::any_of(ascii, [](unsigned char sign) { return std::isalpha(sign) != 0; });
  if (!text.empty() && ascii != "%" && (!hasLetter || ascii.find('%') != std::string::npos)) {
    return std::nullopt;
  }
  if (lowerCase(ascii) == "mk") {
    return Unit{1e-3L, kelvin, 0};
  }
  if (const auto alone = unitNamed(ascii); alone && ascii.find(' ') == std::string::npos) {
    return alone;
  }
  return UnitParser(ascii).whole();
}

}  // namespace heatwake
