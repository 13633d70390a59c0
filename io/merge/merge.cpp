#include "heatwake/io/merge/merge.h"

#include "heatwake/core/data/flags.h"
#include "heatwake/core/geometry/on_part.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/setup/landmarks.h"
#include "heatwake/core/setup/setup_file.h"
#include "heatwake/core/support/version.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/merge/merged_coverage.h"
#include "heatwake/io/merge/mosaic.h"
#include "heatwake/io/merge/overlap_match.h"
#include "heatwake/io/merge/whole_flaws.h"
#include "heatwake/io/output/report_files.h"
#include "heatwake/io/result/merged_views.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/result_folder.h"
#include "heatwake/io/result/summary.h"

namespace heatwake {
namespace {

/// A larger part gets coarser maps. Sizes come from the outlines, and lose nothing by it.
constexpr double mostMosaicCells = 12e6;

std::vector<PartView> viewsOf(const MergeRequest& request, const Registry& registry,
                              const Progress& progress) {
  const std::size_t count = request.results.size();
  if (count == 0 || (!request.offsets.empty() && (request.byOverlap || request.offsets.size() != count))) {
    throw InputError("There are {} results and {} offsets; give one offset for each result, or none{}.",
                     count, request.offsets.size(), request.byOverlap ? " with --by-overlap" : "");
  }
  const Polygon offsets = request.byOverlap ? offsetsByOverlap(request.results, registry) : request.offsets;
  std::vector<PartView> views;
  for (std::size_t index = 0; index < count; ++index) {
    progress(static_cast<double>(index) / static_cast<double>(count));
    const std::filesystem::path& folder = request.results[index];
    if (std::error_code absent; equivalent(folder, request.folder, absent)) {
      throw InputError("{} is one of the views; choose another folder for the merged result.",
                       folder.string());
    }
    views.push_back(viewOfResult(static_cast<int>(index) + 1, folder,
                                 offsets.empty() ? Point{noValue, noValue} : offsets[index], registry));
    std::for_each(views.begin(), views.end() - 1,
                  [&](const PartView& earlier) { requireSamePart(earlier, views.back()); });
  }
  return views;
}

PartGrid gridFor(const std::vector<PartView>& views, const std::vector<WholeFlaw>& flaws) {
  Polygon all;
  double step = INFINITY;
  for (const PartView& view : views) {
    all.insert(all.end(), view.frame.begin(), view.frame.end());
    step = std::min(step, *view.result.pixelSize());
  }
  for (const WholeFlaw& whole : flaws) {
    all.insert(all.end(), whole.flaw.outline.begin(), whole.flaw.outline.end());
  }
  const OutlineBounds box = boundsOf(all);
  step = std::max(step, std::sqrt((box.right - box.left) * (box.bottom - box.top) / mostMosaicCells));
  return PartGrid::round(box, step, views.front().mirrored);
}

bool reachesUnjudged(const Polygon& outline, const Mask& inspected) {
  return std::ranges::any_of(outline, [&](Point vertex) {
    return std::ranges::any_of(std::array<Point, 4>{{{-2, 0}, {2, 0}, {0, -2}, {0, 2}}}, [&](Point step) {
      return valueNear(inspected, {vertex.x + step.x, vertex.y + step.y}) == 0;
    });
  });
}

/// In the mosaic's pixels, and numbered down the part.
Indications indicationsIn(const Workspace& mosaic, const PartGrid& grid, std::vector<WholeFlaw>& flaws,
                          const std::vector<PartView>& views) {
  std::ranges::stable_sort(flaws, {},
                           [&](const WholeFlaw& whole) { return grid.cellOf(whole.flaw.centre()).y; });
  Indications indications;
  for (WholeFlaw& whole : flaws) {
    whole.flaw.id = static_cast<int>(indications.size()) + 1;
    const auto moved = [&](const Polygon& outline) {
      return withinFrame(grid.cellsOf(outline), grid.width, grid.height);
    };
    Indication flaw = rescaled(whole.flaw, 1 / grid.step, moved);
    // On a mesh the sizes are along the surface, and a mosaic's pixel covers more of that than its own side.
    const double slant = flawOnPart(flaw, *placementOf(mosaic), grid.step).diameter() / flaw.diameter();
    flaw = rescaled(flaw, 1 / slant, [](const Polygon& outline) { return outline; });
    if (whole.isStitched && reachesUnjudged(flaw.outline, *mosaic.find<Mask>("inspected"))) {
      addFlag(flaw, "cut-by-edge");
    }
    std::vector<double> numbers;
    numbers.reserve(whole.sightings.size());
    for (const auto& [view, id] : whole.sightings) {
      numbers.push_back(view);
    }
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    const auto names =
        namesOf(numbers, [&](double number) { return views[static_cast<std::size_t>(number) - 1].name(); });
    flaw.estimates["views"].set("numbers", numbers).set("names", listed(names, "and"));
    indications.push_back(std::move(flaw));
  }
  return indications;
}

/// A depth belongs to a listed flaw only.
void keepDepthsOf(const Indications& flaws, Workspace& mosaic) {
  std::vector<Polygon> outlines(flaws.size());
  std::ranges::transform(flaws, outlines.begin(), &Indication::outline);
  for (const char* name : {"depth", "depth_sigma"}) {
    if (const Map* map = mosaic.find<Map>(name)) {
      Map kept = *map;
      std::ranges::transform(kept.image.pixels,
                             rasterise(outlines, kept.image.width, kept.image.height).pixels,
                             kept.image.pixels.begin(),
                             [](float value, std::uint8_t inside) { return inside != 0 ? value : noPixel; });
      mosaic.products[name] = std::make_shared<const Map>(std::move(kept));
    }
  }
}

/// A fastener that two views show is listed once. Larger zones are listed as each view saw them.
Structure structureIn(const PartGrid& grid, const std::vector<PartView>& views) {
  Structure structure;
  for (const PartView& view : views) {
    for (Zone zone : view.structure) {
      zone.outline = withinFrame(grid.cellsOf(zone.outline), grid.width, grid.height);
      zone.cellSize /= grid.step;
      const auto isTheSame = [&](const Zone& known) {
        return zone.kind == ZoneKind::fastener && known.kind == zone.kind &&
               signedDistance(known.outline, centroidOf(zone.outline)) < 0;
      };
      if (areaOf(zone.outline) > 1 && std::ranges::none_of(structure, isTheSame)) {
        zone.name += zone.kind == ZoneKind::fastener ? "" : fmt::format(", view {}", view.number);
        structure.push_back(std::move(zone));
      }
    }
  }
  return structure;
}

/// The views' `review` steps, with the numbers of the merged result. A person's acceptance of one view is not
/// one of the part.
void addDecisions(Workspace& mosaic, const std::vector<PartView>& views,
                  const std::vector<WholeFlaw>& flaws) {
  for (const PartView& view : views) {
    const bool isRejected = view.result.ruling && view.result.ruling->decision == Decision::reject;
    for (StepRun run : view.result.workspace.history) {
      const auto does = [&](const char* action) {
        return std::ranges::count(run.arguments, std::pair<std::string, std::string>("action", action)) > 0;
      };
      if (run.step != "review" || (does("reject-part") && !isRejected)) {
        continue;
      }
      if (does("accept-part")) {
        mosaic.warnings.push_back(
            fmt::format("A person accepted {} alone, which does not accept the whole part.", view.name()));
        continue;
      }
      const auto heir = std::ranges::find_if(flaws, [&](const WholeFlaw& whole) {
        return std::ranges::any_of(whole.sightings, [&](const auto& own) {
          return own.first == view.number && own.second == run.findings.number("id");
        });
      });
      run.findings.set("id", heir == flaws.end() ? 0.0 : heir->flaw.id)
          .set("view", static_cast<double>(view.number));
      mosaic.history.push_back(std::move(run));
    }
  }
}

void addWarningsOfViews(Workspace& mosaic, const std::vector<PartView>& views) {
  for (const PartView& view : views) {
    for (const std::string& warning : view.result.workspace.warnings) {
      mosaic.warnings.push_back(fmt::format("View {}: {}", view.number, warning));
    }
  }
}

/// What the first view's setup says of the part, and not of its own picture.
Job jobFor(const MergeRequest& request, const std::vector<PartView>& views, double step) {
  std::vector<Entry> entries;
  for (const auto& [key, spelling] : views.front().result.job.setup.given) {
    const std::string table = key.substr(0, key.find('.'));
    if (std::ranges::count(std::array{"layers", "specimen", "acceptance", "limits", "report", "fields",
                                      "equipment", "excitation", "tolerances"},
                           table) > 0) {
      entries.push_back({.key = key, .spelling = spelling, .origin = views.front().folder.string()});
    }
  }
  Job job{.input = fmt::format("{} view{}", views.size(), views.size() == 1 ? "" : "s"),
          .setup = readSetup(std::nullopt, entries),
          .recipeName = "merge"};
  job.resultFolder = request.folder;
  job.setup.camera.pixelSize = step;
  return job;
}

StepRun stepOfMerge(const MergeRequest& request, const std::vector<PartView>& views, const PartGrid& grid) {
  std::vector<MergedView> kept;
  kept.reserve(views.size());
  for (const PartView& view : views) {
    kept.push_back({inputNameOf(view.result.job), textIn(view.result.input, "sha256"),
                    std::filesystem::proximate(view.folder, request.folder), grid.cellsOf(view.frame),
                    view.offset});
  }
  return {"merge", "heatwake", std::string(version()), {}, recordOfViews(kept)};
}

}  // namespace

Polygon offsetsFrom(const std::string& text) {
  Polygon offsets;
  for (const Entry& pair : parseAssignment("offsets=" + text, "--offsets").values()) {
    if (pair.items.size() != 2) {
      throw pair.refusal(R"(must be a place for each view; write [["0 mm", "0 mm"], ["120 mm", "0 mm"]].)");
    }
    offsets.push_back({pair.items[0].quantity(Dimension::length, -200, 200),
                       pair.items[1].quantity(Dimension::length, -200, 200)});
  }
  return offsets;
}

MergeEnding mergeResults(const MergeRequest& request, const Registry& registry, const Progress& progress) {
  checkResultFolder(request.folder);
  const std::vector<PartView> views = viewsOf(request, registry, progress.part(0, 0.25));
  const double radius = geometryOf(views.front().result.job.setup).shape.radius;
  std::vector<std::string> warnings;
  std::vector<WholeFlaw> flaws = wholeFlawsOf(views, radius, warnings);
  const PartGrid grid = gridFor(views, flaws);
  Mosaic mosaic(grid);
  for (const PartView& view : views) {
    progress(0.25 + 0.45 * view.number / static_cast<double>(views.size()));
    mosaic.add(view.number, view.read(registry));
  }
  Workspace whole = std::move(mosaic).finish(radius);
  whole.warnings = std::move(warnings);
  Indications indications = indicationsIn(whole, grid, flaws, views);
  keepDepthsOf(indications, whole);
  whole.products["indications"] = std::make_shared<const Indications>(std::move(indications));
  whole.products["structure"] = std::make_shared<const std::any>(structureIn(grid, views));
  whole.history = {stepOfMerge(request, views, grid)};
  addMergedCoverage(whole, grid, views);
  addDecisions(whole, views, flaws);
  addWarningsOfViews(whole, views);

  const Job job = jobFor(request, views, grid.step);
  MergeEnding ending{summaryText(whole, job), whole.warnings};
  ResultExtras extras;
  if (request.report) {
    extras.documents = [&](const std::filesystem::path& draft) {
      whole.products.clear();  // the report reads them again, and a mosaic is large
      return reportFiles(readResult(draft, registry), *request.report, progress.part(0.8, 1));
    };
  }
  std::ranges::move(writeResult(whole, job, extras, progress.part(0.7, 0.8)),
                    std::back_inserter(ending.warnings));
  return ending;
}

}  // namespace heatwake
