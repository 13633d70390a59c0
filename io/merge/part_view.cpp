#include "heatwake/io/merge/part_view.h"

#include <fmt/format.h>

#include "heatwake/core/data/extent.h"
#include "heatwake/core/geometry/on_part.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/setup/landmarks.h"
#include "heatwake/core/setup/regions.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/structure.h"

namespace heatwake {
namespace {

/// In pixels: an offset is taken to be as good as a person's click, or a match of two pictures.
constexpr double offsetSigma = 0.5;

Polygon judgedHullOf(const Workspace& workspace, const Placement& placement) {
  const auto* judged = workspace.find<Mask>("inspected");
  Polygon ends;
  for (int y = 0; y < placement.height(); ++y) {
    for (int x = 0; x < placement.width(); ++x) {
      const auto isIn = [&](int column, int row) {
        return placement.isPlaced(column, row) &&
               (judged == nullptr || (judged->contains(column, row) && (*judged)(column, row) != 0));
      };
      if (isIn(x, y) && !(isIn(x - 1, y) && isIn(x + 1, y) && isIn(x, y - 1) && isIn(x, y + 1))) {
        ends.push_back(placement.ofPixel(x, y));
      }
    }
  }
  return convexHullOf(ends);
}

std::vector<Polygon> dismissedIn(const Workspace& workspace, const Placement& placement) {
  std::vector<Polygon> outlines;
  for (const StepRun& run : workspace.history) {
    std::map<std::string, std::string> given(run.arguments.begin(), run.arguments.end());
    if (run.step == "review" && given["action"] == "dismiss" && run.findings.find("not_applied") == nullptr) {
      for (const Polygon& outline : regionsFrom({.key = "review.outline", .spelling = given["outline"]})) {
        outlines.push_back(placement.onPart(outline));
      }
    }
  }
  return outlines;
}

std::map<std::string, std::string> keysFrom(const PartView& view, std::string_view prefix) {
  auto given = view.result.job.setup.given;
  std::erase_if(given, [&](const auto& key) { return !key.first.starts_with(prefix); });
  return given;
}

/// A library material by its name, and any other by its diffusivity.
std::vector<std::string> materialsOf(const PartView& view) {
  std::vector<std::string> materials;
  for (const Record& layer : view.result.layers) {
    const std::string name = textIn(layer, "material");
    materials.push_back(name.empty() ? fmt::format("{:.2g} mm²/s", 1e6 * layer.number("diffusivity")) : name);
  }
  return materials;
}

}  // namespace

std::string PartView::name() const { return fmt::format("view {} ({})", number, inputNameOf(result.job)); }

StoredResult PartView::read(const Registry& registry) const {
  StoredResult whole = readResult(folder, registry);
  const bool isPlaced = placementOf(whole.workspace) != nullptr;
  if (outcomeOf(whole.workspace) == Outcome::notInspected || isMerged(whole.workspace)) {
    throw InputError("{} {}; merge the results of inspect.", folder.string(),
                     isMerged(whole.workspace) ? "is a merged result itself" : "did not look for flaws");
  }
  if (isPlaced && std::isfinite(offset.x)) {
    throw InputError(
        "{} is placed by its landmarks, and takes no offset; merge it with others that have landmarks.",
        folder.string());
  }
  if (!isPlaced && (std::isnan(offset.x) || !whole.pixelSize())) {
    throw InputError(
        "{} has no {}, so the views have no common coordinates; give each view [[landmarks]], or a pixel "
        "size and then --offsets or --by-overlap.",
        folder.string(), whole.pixelSize() ? "landmarks" : "scale");
  }
  if (!isPlaced) {
    const Map* any = whole.workspace.find<Map>("depth");
    if (any == nullptr) {
      throw InputError("{} has no depth map; merge the results of inspect.", folder.string());
    }
    placeOnGrid(whole.workspace, {offset, *whole.pixelSize(), false, any->image.width, any->image.height}, 0);
  }
  return whole;
}

PartView viewOfResult(int number, const std::filesystem::path& folder, Point offset,
                      const Registry& registry) {
  PartView view{.number = number, .folder = folder, .offset = offset};
  view.result = view.read(registry);
  Workspace& workspace = view.result.workspace;
  const Placement& placement = *placementOf(workspace);
  view.mirrored = placement.isMirrored();
  view.frame = judgedHullOf(workspace, placement);
  if (view.frame.size() < 3) {
    throw InputError("{} judged no area; leave it out.", folder.string());
  }
  const double residual = findingsOf(workspace, "import").number("landmark_residual");
  view.placeSigma = *view.result.pixelSize() *
                    (findingsOf(workspace, "import").number("landmarks_used") > 5 ? residual : offsetSigma);
  for (const Indication& flaw : indicationsOf(workspace)) {
    view.flaws.push_back(rescaled(flaw, flawOnPart(flaw, placement, 1).diameter() / flaw.diameter(),
                                  [&](const Polygon& outline) { return placement.onPart(outline); }));
  }
  view.structure = structureOf(workspace);
  for (Zone& zone : view.structure) {
    zone.cellSize *= placement.footprintAt(centroidOf(zone.outline)).size();
    zone.outline = placement.onPart(zone.outline);
  }
  view.dismissed = dismissedIn(workspace, placement);
  std::erase_if(workspace.products, [&](const auto& named) {
    return named.first == "placement" || workspace.find<Map>(named.first) != nullptr ||
           workspace.find<Mask>(named.first) != nullptr;
  });
  return view;
}

void requireSamePart(const PartView& one, const PartView& other) {
  const auto require = [&](bool holds, std::string_view difference, std::string_view remedy) {
    if (!holds) {
      throw InputError("{} and {} cannot be merged: they {}; {}.", one.folder.string(), other.folder.string(),
                       difference, remedy);
    }
  };
  const ReportHeading& first = one.result.job.setup.report;
  const ReportHeading& second = other.result.job.setup.report;
  const auto agree = [](const std::string& a, const std::string& b) {
    return a.empty() || b.empty() || a == b;
  };
  require(agree(first.part, second.part) && agree(first.serial, second.serial),
          "name different parts or serial numbers", "merge the views of one part");
  require(materialsOf(one) == materialsOf(other),
          fmt::format("are of different materials, {} and {}", fmt::join(materialsOf(one), " on "),
                      fmt::join(materialsOf(other), " on ")),
          "merge the views of one part");
  const PartShape shape = geometryOf(one.result.job.setup).shape;
  const PartShape otherShape = geometryOf(other.result.job.setup).shape;
  require(shape.kind == otherShape.kind && shape.mesh == otherShape.mesh &&
              std::abs(shape.radius - otherShape.radius) < 1e-6,
          "give the part different shapes", "inspect them with the same [specimen]");
  const auto axisOf = [](const PartView& view) {
    return textIn(findingsOf(view.result.workspace, "import"), "axis");
  };
  require(axisOf(one) == axisOf(other), "map the mesh along different axes",
          "inspect them with the same specimen.axis");
  require(one.mirrored == other.mirrored, "see the part from opposite sides, or have opposite axes",
          "merge the views of each face apart");
  require(keysFrom(one, "acceptance.") == keysFrom(other, "acceptance.") &&
              keysFrom(one, "limits.") == keysFrom(other, "limits."),
          "have different acceptance limits", "inspect them with the same [acceptance]");
}

}  // namespace heatwake
