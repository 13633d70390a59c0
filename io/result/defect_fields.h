#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "heatwake/core/data/indication.h"

namespace heatwake {

inline constexpr const char* noPixelSizeReason =
    "The pixel size is not known: give --pixel-size or camera.pixel_size.";
inline constexpr const char* undeterminedReason = "No step of the recipe determined this value.";

/// A number that every defect has. The result's JSON, its CSV, its schema, the tables, Python and the
/// reference all follow from this.
struct FieldDeclaration {
  std::string name;                       ///< without its unit. "NAME_sigma" is the uncertainty of "NAME".
  Dimension dimension = Dimension::none;  ///< one in pixels is also written in millimetres
  /// A member, or a function of the outline or the estimates. Indication itself cannot grow, since plugins
  /// are built against its layout.
  std::variant<double Indication::*, double (*)(const Indication&)> source;
  std::string meaning;
  std::string heading;  ///< with one, it gets a column in the tables that people read
  double least = 0;     ///< as the result states it
  double most = INFINITY;
  std::string usualReason;  ///< why it has no value, if only some kinds of flaw have one

  double valueIn(const Indication& indication) const;
};

/// In the order of the CSV's columns, so a new one goes last.
const std::vector<FieldDeclaration>& fieldDeclarations();

/// The value of the field of this name; NaN if there is no such field.
double fieldValue(const Indication& indication, const std::string& name);

/// The names that a field has in a result: with its unit, and in millimetres too if that is pixels.
std::vector<std::string> resultNamesOf(const FieldDeclaration& field);

/// One number of a defect, as a result states it.
struct DefectField {
  std::string name;  ///< with its unit, such as "depth_mm"
  double value = noValue;
  std::string reason;  ///< a sentence if there is no value, and otherwise empty
};

/// The same fields in the same order for every indication. Those in pixels are taken from it as it is in the
/// picture, and all others from it as it is on the part.
std::vector<DefectField> defectFields(const Indication& inPicture, const Indication& onPart,
                                      std::optional<double> pixelSize);

/// What a method estimated for the flaw; an empty record if it gave nothing.
const Record& estimateOf(const Indication& flaw, const std::string& method);

/// Why a value, named without its unit, is missing. A sigma shares the reason of its value.
std::string reasonForMissing(const Indication& indication, const std::string& name);

/// The length or area that a number of pixels stands for: its dimension, and its SI value per pixel.
struct PixelScale {
  Dimension dimension = Dimension::length;
  double perPixel = noValue;
};

/// Nothing for a dimension that is not counted in pixels.
std::optional<PixelScale> pixelScale(Dimension dimension, std::optional<double> pixelSize);

std::string_view nameOf(FlawKind kind);
std::string_view nameOf(Polarity polarity);

}  // namespace heatwake
