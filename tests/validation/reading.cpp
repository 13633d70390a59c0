#include "reading.h"

#include <array>

#include "page.h"

namespace heatwake::validation {

std::string Deviation::text() const {
  return std::isnan(error + sigma) ? percent(error) : fmt::format("{} ± {:.1f}", percent(error), 100 * sigma);
}

double Reading::estimate(const std::string& method, std::string_view name) const {
  return found.estimates.contains(method) ? found.estimates.at(method).number(name) : noValue;
}

std::string Reading::remarks() const {
  if (found.outline.empty()) {
    return "**missed**";
  }
  constexpr std::array kinds{"kind unknown", "disbond", "material loss", "inclusion"};
  const char* kind = kinds.at(static_cast<std::size_t>(found.kind));
  std::string text = kindIsWrong ? fmt::format("**{}**", kind) : kind;
  for (const Flag& flag : found.flags) {
    text += fmt::format(", `{}`", flag.name);
  }
  return otherCalls > 0 ? fmt::format("{}, **false calls: {}**", text, otherCalls) : text;
}

Reading readingOf(const testing::Trial& trial, const SequencePtr& shot, const Setup& setup,
                  const std::string& recipe, const std::map<std::string, std::string>& settings) {
  const testing::Inspection result = testing::inspect(shot, setup, settings, recipe);
  Reading reading{.warnings = result.workspace.warnings};
  if (result.indications().empty()) {
    return reading;
  }
  const Indication& found = reading.found = result.nearest(trial.centre());
  reading.otherCalls = static_cast<int>(result.indications().size()) - 1;
  const double diameter = 2 * trial.flaw.radius / trial.camera.pixelSize;
  const double length = trial.length ? found.length : trial.camera.height;
  reading.diameter = trial.options.planar
                         ? Deviation{found.area() / length / diameter - 1}
                         : Deviation{found.diameter() / diameter - 1, found.diameterSigma / diameter};
  const double depth =
      trial.flaw.body.depth - (trial.medium.thickness() - mediumOf(setup.specimen)->thickness());
  reading.depth = {found.depth / depth - 1, found.depthSigma / depth};
  const FlawKind kind = trial.flaw.body.form == FlawForm::crack ? FlawKind::disbond : FlawKind::materialLoss;
  reading.kindIsWrong = found.kind != kind && found.kind != FlawKind::unknown;
  return reading;
}

}  // namespace heatwake::validation
