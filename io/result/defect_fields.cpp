#include "heatwake/io/result/defect_fields.h"

#include <algorithm>
#include <array>
#include <functional>

#include "heatwake/io/result/result_unit.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {

const std::vector<FieldDeclaration>& fieldDeclarations() {
  using enum Dimension;
  using Flaw = const Indication&;
  constexpr const char* noLossReason = "It needs a fitted loss of material, and the pixel size.";
  constexpr const char* noFloorReason = "Only a loss of material with an uneven floor has one.";
  static const std::vector<FieldDeclaration> fields = {
      {"x", pixels, [](Flaw flaw) { return flaw.centre().x; }, "The column of the outline's centroid", "",
       -INFINITY},
      {"y", pixels, [](Flaw flaw) { return flaw.centre().y; }, "Its row", "", -INFINITY},
      {"area", pixelArea, [](Flaw flaw) { return flaw.area() > 0 ? flaw.area() : noValue; },
       "Within the outline"},
      {"diameter", pixels, [](Flaw flaw) { return flaw.area() > 0 ? flaw.diameter() : noValue; },
       "Of the circle of equal area"},
      {"diameter_sigma", pixels, &Indication::diameterSigma, "Its standard deviation"},
      {"length", pixels, &Indication::length, "The long side of the smallest rectangle round the outline"},
      {"width", pixels, &Indication::width, "Its short side"},
      {"orientation", angle, &Indication::orientation, "Of the long side, from +x towards +y, in (-90, 90]",
       "", -90, 90},
      {"depth", length, &Indication::depth,
       "From the inspected surface to the flaw; for material loss, the least remaining wall", "Depth"},
      {"depth_sigma", length, &Indication::depthSigma, "Its standard deviation"},
      {"resistance", thermalResistance, &Indication::resistance,
       "A disbond's thermal resistance. Its sigma, air gap and lower bound are in `estimates.model`"},
      {"volume_lost", volume, [](Flaw flaw) { return estimateOf(flaw, "model").number("volume_lost"); },
       "Of a loss of material, with the rim beyond its outline", "", 0, INFINITY, noLossReason},
      {"thinnest_x", pixels, [](Flaw flaw) { return estimateOf(flaw, "model").number("thinnest_x"); },
       "The column where an uneven loss of material leaves the least wall", "", -INFINITY, INFINITY,
       noFloorReason},
      {"thinnest_y", pixels, [](Flaw flaw) { return estimateOf(flaw, "model").number("thinnest_y"); },
       "Its row", "", -INFINITY, INFINITY, noFloorReason},
  };
  return fields;
}

double FieldDeclaration::valueIn(const Indication& indication) const {
  return std::visit([&](auto own) -> double { return std::invoke(own, indication); }, source);
}

double fieldValue(const Indication& indication, const std::string& name) {
  const auto field = std::ranges::find(fieldDeclarations(), name, &FieldDeclaration::name);
  return field == fieldDeclarations().end() ? noValue : field->valueIn(indication);
}

std::vector<std::string> resultNamesOf(const FieldDeclaration& field) {
  std::vector names = {field.name + std::string(resultUnit(field.dimension).suffix)};
  if (const auto scale = pixelScale(field.dimension, std::nullopt)) {
    names.push_back(field.name + std::string(resultUnit(scale->dimension).suffix));
  }
  return names;
}

std::vector<DefectField> defectFields(const Indication& inPicture, const Indication& onPart,
                                      std::optional<double> pixelSize) {
  std::vector<DefectField> fields;
  const auto add = [&](const std::string& name, double value, Dimension dimension,
                       const std::string& reason) {
    const bool known = std::isfinite(value);
    fields.push_back({name, known ? value * resultUnit(dimension).perSi : noValue, known ? "" : reason});
  };
  for (const FieldDeclaration& field : fieldDeclarations()) {
    const std::string reason =
        field.usualReason.empty() ? reasonForMissing(onPart, field.name) : field.usualReason;
    const auto scale = pixelScale(field.dimension, pixelSize);
    add(resultNamesOf(field).front(), field.valueIn(scale ? inPicture : onPart), field.dimension, reason);
    if (scale) {
      add(resultNamesOf(field).back(), field.valueIn(onPart) * scale->perPixel, scale->dimension,
          pixelSize ? reason : noPixelSizeReason);
    }
  }
  return fields;
}

const Record& estimateOf(const Indication& flaw, const std::string& method) {
  static const Record none;
  return flaw.estimates.contains(method) ? flaw.estimates.at(method) : none;
}

std::string reasonForMissing(const Indication& indication, const std::string& name) {
  if (const auto given = indication.reasons.find(name);
      given != indication.reasons.end() && !given->second.empty()) {
    return asSentence(given->second);
  }
  constexpr std::string_view sigma = "_sigma";
  return name.ends_with(sigma) ? reasonForMissing(indication, name.substr(0, name.size() - sigma.size()))
                               : undeterminedReason;
}

std::optional<PixelScale> pixelScale(Dimension dimension, std::optional<double> pixelSize) {
  const double side = pixelSize.value_or(noValue);
  if (dimension == Dimension::pixels) {
    return PixelScale{Dimension::length, side};
  }
  if (dimension == Dimension::pixelArea) {
    return PixelScale{Dimension::area, side * side};
  }
  return std::nullopt;
}

std::string_view nameOf(FlawKind kind) {
  constexpr std::array names = {"unknown", "disbond", "material-loss", "inclusion"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view nameOf(Polarity polarity) { return polarity == Polarity::hot ? "hot" : "cold"; }

}  // namespace heatwake
