#include "heatwake/io/result/stored_result.h"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/geometry/placement.h"
#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/setup/landmarks.h"
#include "heatwake/core/setup/standard.h"
#include "heatwake/core/support/error.h"
#include "heatwake/core/support/limits.h"
#include "heatwake/io/formats/support/json_values.h"
#include "heatwake/io/result/defect_fields.h"
#include "heatwake/io/result/digest.h"
#include "heatwake/io/result/limit_reach.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/result_json.h"
#include "heatwake/io/result/result_unit.h"
#include "heatwake/io/result/structure.h"

namespace heatwake {
namespace {

using StoredJson = nlohmann::ordered_json;

double storedValue(const StoredJson& object, const std::string& name, Dimension dimension) {
  const ResultUnit unit = resultUnit(dimension);
  const StoredJson& value = object.at(name + std::string(unit.suffix));
  return value.is_null() ? noValue : value.get<double>() / unit.perSi;
}

/// The dimension whose suffix ends the name, and the name without it.
std::pair<Dimension, std::string> splitUnit(const std::string& key) {
  Dimension found = Dimension::none;
  for (int index = 0; index <= static_cast<int>(Dimension::volume); ++index) {
    const auto dimension = static_cast<Dimension>(index);
    const std::string_view suffix = resultUnit(dimension).suffix;
    found = key.ends_with(suffix) && suffix.size() > resultUnit(found).suffix.size() ? dimension : found;
  }
  const bool isArea = found == Dimension::pixels && key.find("area") != std::string::npos;
  return {isArea                            ? Dimension::pixelArea
          : found == Dimension::temperature ? Dimension::temperatureDifference
                                            : found,
          key.substr(0, key.size() - resultUnit(found).suffix.size())};
}

std::vector<double> storedSeries(const StoredJson& list, Dimension dimension) {
  std::vector<double> series;
  for (const StoredJson& number : list) {
    series.push_back(number.is_null() ? noValue : number.get<double>() / resultUnit(dimension).perSi);
  }
  return series;
}

Record storedRecord(const StoredJson& object) {
  Record record;
  for (const auto& item : object.items()) {
    const auto [dimension, name] = splitUnit(item.key());
    if (item.value().is_string()) {
      record.set(item.key(), item.value().get<std::string>());
    } else if (item.value().is_object() || (item.key() != name + "_px" && object.contains(name + "_px"))) {
      continue;  // the same value again, in millimetres
    } else if (item.value().is_array()) {
      record.set(name, storedSeries(item.value(), dimension), dimension);
    } else {
      record.set(name, storedValue(object, name, dimension), dimension);
    }
  }
  return record;
}

Dimension dimensionWithSymbol(std::string_view symbol) {
  for (int index = 0; index <= static_cast<int>(Dimension::volume); ++index) {
    if (const auto dimension = static_cast<Dimension>(index);
        resultUnit(dimension).symbol == symbol && dimension != Dimension::temperature) {
      return dimension;
    }
  }
  return Dimension::none;
}

Graph storedGraph(const StoredJson& stated) {
  const auto axisOf = [](const StoredJson& axis) {
    return Graph::Axis{axis.at("label"), dimensionWithSymbol(axis.at("unit").get<std::string>()),
                       axis.at("logarithmic")};
  };
  Graph graph{stated.at("title"), axisOf(stated.at("x")), axisOf(stated.at("y"))};
  for (const StoredJson& curve : stated.at("curves")) {
    graph.curves.push_back(
        {curve.at("name"), curve.at("style") == "line" ? Graph::Style::line : Graph::Style::points,
         storedSeries(curve.at("x"), graph.x.dimension), storedSeries(curve.at("y"), graph.y.dimension),
         wholeNumberIn<int>(curve.at("group"))});
  }
  for (const StoredJson& reading : stated.at("readings")) {
    Record& values =
        graph.readings.emplace_back(Graph::Reading{reading.at("subject"), storedRecord(reading.at("values"))})
            .values;
    if (const StoredJson& reasons = reading.at("null_reasons"); !reasons.empty()) {
      values.set("reason", reasons.front().get<std::string>());
    }
  }
  return graph;
}

Polygon storedOutline(const StoredJson& owner) {
  Polygon outline;
  for (const StoredJson& vertex : owner.at("outline_px")) {
    outline.push_back({vertex.at(0), vertex.at(1)});
  }
  return outline;
}

Zone storedZone(const StoredJson& zone) {
  const auto* kind = std::ranges::find(zoneKindNames, zone.at("kind").get<std::string>());
  return {
      kind == zoneKindNames.end() ? ZoneKind::stated : static_cast<ZoneKind>(kind - zoneKindNames.begin()),
      zone.at("name"), storedOutline(zone), zone.value("apparent_thickness_mm", noValue) / 1e3,
      zone.value("cell_size_px", noValue)};
}

/// Whatever draws an outline takes memory for its bounds, so one that lies far outside the frame is refused.
void requireInFrame(const Polygon& outline, const StoredJson& result, const std::filesystem::path& folder) {
  const StoredJson& input = result.at("provenance").at("input");
  const double width = input.value("width_px", 0.0);
  const double height = input.value("height_px", 0.0);
  const auto fits = [&] {
    const auto [left, right, top, bottom] = boundsOf(outline);
    const bool isInFrame =
        right <= width && bottom <= height && (width + 1) * (height + 1) <= 2.0 * maxPixelsPerFrame;
    return std::min(left, top) >= -1 &&
           (isInFrame || std::max(right, bottom) <= std::min(std::max(width, height), 1e4));
  };
  if (!(areaOf(outline) > 0) || !fits()) {
    throw InputError("{}: an outline is empty or lies outside the frame; inspect the recording again.",
                     (folder / "result.json").string());
  }
}

Indication storedIndication(const StoredJson& defect) {
  Indication flaw{.id = wholeNumberIn<int>(defect.at("id")),
                  .polarity = defect.at("polarity") == "cold" ? Polarity::cold : Polarity::hot};
  for (const FieldDeclaration& field : fieldDeclarations()) {
    if (const auto* member = std::get_if<double Indication::*>(&field.source)) {
      flaw.** member = storedValue(defect, field.name, field.dimension);
    }
  }
  for (const FlawKind kind : {FlawKind::disbond, FlawKind::materialLoss, FlawKind::inclusion}) {
    flaw.kind = defect.at("kind").get<std::string>() == nameOf(kind) ? kind : flaw.kind;
  }
  flaw.outline = storedOutline(defect);
  for (const auto& flag : defect.at("flag_meanings").items()) {
    flaw.flag(flag.key(), flag.value());
  }
  for (const auto& reason : defect.at("null_reasons").items()) {
    flaw.reasons.try_emplace(splitUnit(reason.key()).second, reason.value());
  }
  for (const auto& estimate : defect.at("estimates").items()) {
    flaw.estimates[estimate.key()] = storedRecord(estimate.value());
  }
  std::vector<Level> levels;
  for (const StoredJson& level : defect.value("levels", StoredJson::array())) {
    levels.push_back({storedValue(level, "depth", Dimension::length),
                      storedValue(level, "depth_sigma", Dimension::length), storedOutline(level)});
  }
  setLevels(flaw, levels);
  return flaw;
}

Product storedMap(const std::filesystem::path& file, const StoredJson& details, const Registry& registry) {
  const SequencePtr page = openSequence(file, {}, registry);
  Map map{Image(page->info().width, page->info().height), dimensionWithSymbol(details.value("unit", "")),
          details.value("title", "")};
  convertSamples(page->stored(0), map.image.pixels, 1 / resultUnit(map.dimension).perSi);
  if (!details.value("mask", false)) {
    return std::make_shared<const Map>(std::move(map));
  }
  Mask mask(map.image.width, map.image.height);
  std::ranges::transform(map.image.pixels, mask.pixels.begin(), [](float value) { return value > 0; });
  return std::make_shared<const Mask>(std::move(mask));
}

Workspace storedWorkspace(const StoredJson& result, const std::filesystem::path& folder,
                          const Registry& registry) {
  Workspace workspace{.warnings = result.at("warnings")};
  for (const auto& map : result.at("maps").items()) {
    const auto file = folder / std::filesystem::path(map.value().get<std::string>()).filename();
    workspace.products[map.key()] = storedMap(file, result.at("map_details").at(map.key()), registry);
  }
  const StoredJson graphs = result.value("graphs", StoredJson::object());
  for (const auto& graph : graphs.items()) {
    workspace.products[graph.key()] = std::make_shared<const Graph>(storedGraph(graph.value()));
  }
  if (result.at("outcome") != "not-inspected") {
    Indications flaws;
    std::ranges::transform(result.at("defects"), std::back_inserter(flaws), storedIndication);
    for (const Indication& flaw : flaws) {
      requireInFrame(flaw.outline, result, folder);
      std::ranges::for_each(levelsOf(flaw),
                            [&](const Level& level) { requireInFrame(level.outline, result, folder); });
    }
    workspace.products["indications"] = std::make_shared<const Indications>(std::move(flaws));
  }
  Structure structure;
  for (const StoredJson& zone : result.value("structure", StoredJson::array())) {
    requireInFrame(structure.emplace_back(storedZone(zone)).outline, result, folder);
  }
  if (!structure.empty()) {
    workspace.products["structure"] = std::make_shared<const std::any>(std::move(structure));
  }
  if (const StoredJson& stated = result.at("coverage"); !stated.is_null()) {
    const Coverage coverage{storedValue(stated, "shallowest", Dimension::length),
                            storedValue(stated, "deepest", Dimension::length), stated.at("judged_fraction"),
                            stated.at("gaps")};
    std::erase_if(workspace.warnings,
                  [&](const std::string& warning) { return std::ranges::count(coverage.gaps, warning) > 0; });
    workspace.products["coverage"] = std::make_shared<const Coverage>(coverage);
    if (stated.contains("wall_mm")) {
      WallEvidence wall;
      for (const auto& [name, member] : wallFields) {
        wall.*member = storedValue(stated, name, Dimension::length);
      }
      workspace.products["wall"] = std::make_shared<const std::any>(wall);
    }
  }
  for (const StoredJson& step : result.at("provenance").at("steps")) {
    workspace.history.push_back({step.at("step"),
                                 step.at("plugin"),
                                 step.at("plugin_version"),
                                 {},
                                 storedRecord(step.at("findings"))});
    for (const auto& argument : step.at("arguments").items()) {
      workspace.history.back().arguments.emplace_back(argument.key(), argument.value());
    }
  }
  return workspace;
}

Decision storedDecision(const StoredJson& name) {
  return name == "accept" ? Decision::accept : name == "reject" ? Decision::reject : Decision::review;
}

std::optional<Ruling> storedRuling(const StoredJson& result) {
  const StoredJson verdict = result.value("verdict", StoredJson());
  if (verdict.is_null()) {
    return std::nullopt;
  }
  Ruling ruling{storedDecision(verdict.at("decision")), verdict.at("reasons")};
  ruling.byPerson = verdict.value("by_person", false);
  for (const StoredJson& defect : result.at("defects")) {
    if (defect.contains("verdict")) {
      ruling.flaws[wholeNumberIn<int>(defect.at("id"))] = storedDecision(defect.at("verdict"));
    }
  }
  return ruling;
}

Job storedJob(const StoredJson& result) {
  const StoredJson& provenance = result.at("provenance");
  Job job{.input = std::filesystem::path(provenance.at("input").at("name").get<std::string>()).filename(),
          .setup = {.given = provenance.at("setup")},
          .recipeName = provenance.at("recipe")};
  const auto heading = [&](const std::string& name) {
    return provenance.at("setup").value("report." + name, "");
  };
  job.setup.report = {heading("title"),    heading("part"),      heading("serial"),
                      heading("operator"), heading("procedure"), heading("notes")};
  if (const double side = storedValue(result, "pixel_size", Dimension::length); side > 0) {
    job.setup.camera.pixelSize = side;
  }
  return job;
}

/// Release 0.1 stated this in its report alone.
void addReachOfLimit(StoredResult& stored) {
  const auto reach = limitReachOf(stored.workspace, acceptanceOf(stored.job.setup));
  std::vector<std::string>& reasons = stored.ruling->reasons;
  if (reach && reach->diameter > 0 && !reach->sentence.empty() &&
      stored.ruling->decision != Decision::reject && std::ranges::count(reasons, reach->sentence) == 0) {
    reasons.push_back(reach->sentence);
  }
}

}  // namespace

StoredResult readResult(const std::filesystem::path& folder, const Registry& registry) {
  const auto file = folder / "result.json";
  try {
    const StoredJson result = StoredJson::parse(readJsonText(file));
    if (result.at("format") == resultFormat) {
      if (result.at("version").get<double>() > resultVersion) {
        throw InputError("{}: a later heatwake wrote this result; open it with that one.", file.string());
      }
      const StoredJson& provenance = result.at("provenance");
      StoredResult stored{
          .workspace = storedWorkspace(result, folder, registry),
          .job = storedJob(result),
          .ruling = storedRuling(result),
          .programVersion = provenance.at("program_version"),
          .created = provenance.value("date", ""),
          .input = storedRecord(provenance.at("input")),
          .inputDetails = provenance.at("input").value("details", std::map<std::string, std::string>())};
      std::ranges::transform(provenance.value("layers", StoredJson::array()),
                             std::back_inserter(stored.layers), storedRecord);
      if (stored.workspace.find<Map>("part_x") != nullptr && stored.pixelSize()) {
        addPlacement(stored.workspace, geometryOf(stored.job.setup).shape.radius);
      }
      if (stored.ruling && wallEvidenceOf(stored.workspace) == nullptr) {
        addReachOfLimit(stored);
      }
      return stored;
    }
  } catch (const StoredJson::exception&) {
    // One sentence serves for every kind of damage.
  }
  throw InputError("{}: this is no heatwake result, or a damaged one; inspect the recording again.",
                   file.string());
}

StoredResult unsavedResultOf(const Workspace& workspace, const Job& job, bool withDigest) {
  StoredResult result{
      .workspace = workspace, .job = job, .created = timeNow().substr(0, timeNow().find('T'))};
  result.job.setup.camera.pixelSize = pixelSizeOf(workspace, job);
  if (const Map* frame = workspace.find<Map>("depth")) {
    result.input.set("width", static_cast<double>(frame->image.width))
        .set("height", static_cast<double>(frame->image.height));
  }
  result.input.set("sha256", withDigest ? sha256Of(inputFilesOf(workspace, job)) : "");
  return result;
}

std::optional<std::filesystem::path> recordingOf(const StoredResult& result,
                                                 const std::filesystem::path& folder) {
  for (const std::filesystem::path& place : {folder.parent_path(), folder, std::filesystem::current_path()}) {
    const std::filesystem::path candidate = place / result.job.input;
    std::error_code absent;
    // The stored size of a header includes its data file.
    const bool isHeader =
        textIn(findingsOf(result.workspace, "import"), "first_file") == candidate.filename();
    if (is_directory(candidate, absent) || (isHeader && exists(candidate, absent)) ||
        static_cast<double>(file_size(candidate, absent)) == result.input.number("size_bytes")) {
      return candidate;
    }
  }
  return std::nullopt;
}

}  // namespace heatwake
