#include "heatwake/filters/characterise/suggestion.h"

#include "heatwake/core/data/flags.h"
#include "heatwake/filters/support/outline.h"
#include "heatwake/filters/support/uncertainty.h"

namespace heatwake {

void suggest(Indication& settled, const Indication& fitted) {
  std::vector<double> places;
  for (const Point vertex : fitted.outline) {
    places.insert(places.end(), {vertex.x, vertex.y});
  }
  settled.estimates["suggestion"] = Record()
                                        .set("diameter", fitted.diameter(), Dimension::pixels)
                                        .set("diameter_sigma", fitted.diameterSigma, Dimension::pixels)
                                        .set("vertices", std::move(places), Dimension::pixels);
}

Polygon suggestedOutline(const Indication& indication) {
  const auto record = indication.estimates.find("suggestion");
  const auto* field = record == indication.estimates.end() ? nullptr : record->second.find("vertices");
  const auto* places = field == nullptr ? nullptr : std::get_if<std::vector<double>>(&field->value);
  Polygon outline;
  for (std::size_t index = 1; places != nullptr && index < places->size(); index += 2) {
    outline.push_back({(*places)[index - 1], (*places)[index]});
  }
  return outline;
}

void takeSuggestion(Indication& indication) {
  indication.outline = suggestedOutline(indication);
  setExtent(indication);
  setUncertainty(indication, Measurand::diameter,
                 {.model = indication.estimates.at("suggestion").number("diameter_sigma")});
  indication.estimates.erase("suggestion");
  removeFlagsWith(indication, keepsOutline);
}

}  // namespace heatwake
