#pragma once

#include <map>
#include <string>
#include <vector>

#include "heatwake/core/data/polygon.h"
#include "heatwake/core/data/record.h"

namespace heatwake {

enum class FlawKind { unknown, disbond, materialLoss, inclusion };

/// Warmer or cooler than the sound part, when it first shows.
enum class Polarity { hot, cold };

/// A reason to read an indication's numbers with care.
struct Flag {
  std::string name;     ///< such as "cut-by-edge"
  std::string meaning;  ///< a sentence for the inspector
};

/// A place that differs from the sound part. Lateral sizes are in pixels, since a shot may have no scale.
struct Indication {
  int id = 0;
  Polarity polarity = Polarity::hot;
  FlawKind kind = FlawKind::unknown;

  /// The best estimate of the flaw's edge, of three vertices or more. Centre, area and diameter follow from
  /// it.
  Polygon outline;
  double diameterSigma = noValue;
  double length = noValue;       ///< the long side of the smallest rectangle round the outline
  double width = noValue;        ///< its short side
  double orientation = noValue;  ///< of the long side, from +x towards +y, in (-pi/2, pi/2]

  double depth = noValue;
  double depthSigma = noValue;
  double resistance = noValue;

  /// What each method gave, by the method's name.
  std::map<std::string, Record> estimates;
  std::vector<Flag> flags;
  /// Why a value is missing, by its name in the result without the unit: "depth", "orientation", ...
  std::map<std::string, std::string> reasons;

  Point centre() const { return centroidOf(outline); }
  double area() const { return areaOf(outline); }
  /// Of the circle of equal area.
  double diameter() const;
  bool hasFlag(std::string_view name) const;
  /// Adds the flag unless it is there already.
  void flag(std::string name, std::string meaning);
};

using Indications = std::vector<Indication>;

}  // namespace heatwake
