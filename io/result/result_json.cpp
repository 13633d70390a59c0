#include "heatwake/io/result/result_json.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "heatwake/core/pipeline/findings.h"
#include "heatwake/core/setup/listed_keys.h"
#include "heatwake/core/setup/standard.h"
#include "heatwake/core/support/limits.h"
#include "heatwake/core/support/version.h"
#include "heatwake/io/result/defect_fields.h"
#include "heatwake/io/result/layer_records.h"
#include "heatwake/io/result/limit_reach.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/io/result/outcome.h"
#include "heatwake/io/result/result_graphs.h"
#include "heatwake/io/result/result_unit.h"
#include "heatwake/io/result/ruling.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/io/result/wording.h"

namespace heatwake {
namespace {

using Json = nlohmann::ordered_json;

Json jsonNumber(double value) { return std::isfinite(value) ? Json(value) : Json(); }

Json jsonOf(const Record::Value& value, double factor) {
  if (const auto* number = std::get_if<double>(&value)) {
    return jsonNumber(factor * *number);
  }
  if (const auto* series = std::get_if<std::vector<double>>(&value)) {
    Json list = Json::array();
    for (const double number : *series) {
      list.push_back(jsonNumber(factor * number));
    }
    return list;
  }
  return std::get<std::string>(value);
}

/// A field of a record under each name that it has in the result.
Json jsonOf(const Record::Field& field, std::optional<double> pixelSize) {
  if (std::holds_alternative<std::string>(field.value)) {
    return {{field.name, jsonOf(field.value, 1)}};
  }
  Json object;
  const auto add = [&](Dimension dimension, double factor) {
    const ResultUnit unit = resultUnit(dimension);
    object[field.name + std::string(unit.suffix)] = jsonOf(field.value, factor * unit.perSi);
  };
  add(field.dimension, 1);
  if (const auto scale = pixelScale(field.dimension, pixelSize); scale && pixelSize) {
    add(scale->dimension, scale->perPixel);
  }
  return object;
}

Json jsonOf(const Record& record, std::optional<double> pixelSize) {
  Json object = Json::object();
  for (const Record::Field& field : record.fields()) {
    object.update(jsonOf(field, pixelSize));
  }
  return object;
}

Json jsonOf(const Polygon& outline) {
  Json vertices = Json::array();
  const auto thousandths = [](double position) { return jsonNumber(std::round(1e3 * position) / 1e3); };
  for (const Point& vertex : outline) {
    vertices.push_back({thousandths(vertex.x), thousandths(vertex.y)});
  }
  return vertices;
}

/// On a mesh it has three coordinates.
Json outlineInMillimetres(const Polygon& outline, const Placement* placement, double pixelSize) {
  if (placement == nullptr || !placement->isMesh()) {
    return jsonOf(placement == nullptr ? stretched(outline, 1e3 * pixelSize, 1e3 * pixelSize)
                                       : stretched(placement->onPart(outline), 1e3, 1e3));
  }
  Json vertices = Json::array();
  for (const Point vertex : subdivided(outline)) {
    const Point3 place = placement->inSpace(vertex) * 1e3;
    vertices.push_back({jsonNumber(place.x), jsonNumber(place.y), jsonNumber(place.z)});
  }
  return vertices;
}

void addOutline(Json& owner, const Polygon& outline, const Placement* placement,
                std::optional<double> pixelSize) {
  owner["outline_px"] = jsonOf(outline);
  if (pixelSize) {
    owner["outline_mm"] = outlineInMillimetres(outline, placement, *pixelSize);
  }
}

/// The values in pixels are those of the record as it is in the picture.
Json jsonOf(const Record& inPicture, const Record& onPart, std::optional<double> pixelSize) {
  Json object = jsonOf(onPart, pixelSize);
  object.update(jsonOf(inPicture, std::nullopt));
  return object;
}

Record recordOf(const Zone& zone) {
  Record record;
  record.set("name", zone.name)
      .set("kind", std::string(zoneKindNames.at(static_cast<std::size_t>(zone.kind))));
  if (std::isfinite(zone.thickness)) {
    record.set("apparent_thickness", zone.thickness, Dimension::length);
  }
  if (std::isfinite(zone.cellSize)) {
    record.set("cell_size", zone.cellSize, Dimension::pixels);
  }
  return record;
}

Json structureJson(const Workspace& workspace, const Job& job) {
  const std::optional<double> pixelSize = pixelSizeOf(workspace, job);
  const Structure onPart = structureOnPart(workspace, job);
  Json zones = Json::array();
  for (const Zone& zone : structureOf(workspace)) {
    Json own = jsonOf(recordOf(zone), recordOf(onPart[zones.size()]), pixelSize);
    addOutline(own, zone.outline, placementOf(workspace), pixelSize);
    zones.push_back(std::move(own));
  }
  return zones;
}

Record recordOf(const Level& level) {
  return Record()
      .set("depth", level.depth, Dimension::length)
      .set("depth_sigma", level.depthSigma, Dimension::length)
      .set("area", areaOf(level.outline), Dimension::pixelArea);
}

/// The reasons for the nulls among the estimates, under paths such as "estimates.fwhm.diameter_px".
Json estimateReasons(const Indication& flaw, std::optional<double> pixelSize) {
  Json reasons = Json::object();
  for (const auto& [method, record] : flaw.estimates) {
    for (const Record::Field& field : record.fields()) {
      const Json written = jsonOf(field, pixelSize);
      for (const auto& item : written.items()) {
        if (item.value().is_null()) {
          reasons[fmt::format("estimates.{}.{}", method, item.key())] =
              reasonForMissing(flaw, fmt::format("{}.{}", method, field.name));
        }
      }
    }
  }
  return reasons;
}

Json jsonOf(const Indication& flaw, const Indication& onPart, const Placement* placement,
            std::optional<double> pixelSize, const std::optional<Ruling>& ruling) {
  Json defect{{"id", flaw.id}};
  Json reasons = Json::object();
  for (const DefectField& field : defectFields(flaw, onPart, pixelSize)) {
    defect[field.name] = jsonNumber(field.value);
    if (!field.reason.empty()) {
      reasons[field.name] = field.reason;
    }
  }
  reasons.update(estimateReasons(flaw, pixelSize));
  defect["kind"] = nameOf(flaw.kind);
  defect["polarity"] = nameOf(flaw.polarity);
  if (ruling && ruling->flaws.contains(flaw.id)) {
    defect["verdict"] = nameOf(ruling->flaws.at(flaw.id));
  }
  defect["flags"] = Json::array();
  defect["flag_meanings"] = Json::object();
  for (const Flag& flag : flaw.flags) {
    defect["flags"].push_back(flag.name);
    defect["flag_meanings"][flag.name] = flag.meaning;
  }
  defect["null_reasons"] = reasons;
  defect["estimates"] = Json::object();
  for (const auto& [method, record] : flaw.estimates) {
    if (!namesLevel(method)) {
      defect["estimates"][method] = jsonOf(record, onPart.estimates.at(method), pixelSize);
    }
  }
  addOutline(defect, flaw.outline, placement, pixelSize);
  const std::vector<Level> levels = levelsOf(flaw);
  const std::vector<Level> levelsOnPart = levelsOf(onPart);
  for (std::size_t index = 0; index < levels.size(); ++index) {
    addOutline(defect["levels"].emplace_back(
                   jsonOf(recordOf(levels[index]), recordOf(levelsOnPart[index]), pixelSize)),
               levels[index].outline, placement, pixelSize);
  }
  return defect;
}

Json jsonOf(const Graph::Reading& reading, std::optional<double> pixelSize) {
  Json values = jsonOf(reading.values, pixelSize);
  const std::string reason = asSentence(textIn(reading.values, "reason"));
  Json reasons = Json::object();
  for (const auto& item : values.items()) {
    if (item.value().is_null()) {
      reasons[item.key()] = reason.empty() ? undeterminedReason : reason;
    }
  }
  if (reason.empty() || !reasons.empty()) {
    values.erase("reason");
  }
  return {{"subject", reading.subject}, {"values", values}, {"null_reasons", reasons}};
}

Json jsonOf(const Graph::Axis& axis) {
  return {
      {"label", axis.label}, {"unit", resultUnit(axis.dimension).symbol}, {"logarithmic", axis.logarithmic}};
}

Json graphsJson(const Workspace& workspace, std::optional<double> pixelSize) {
  Json graphs = Json::object();
  for (const ResultGraph& saved : resultGraphs(workspace)) {
    Json readings = Json::array();
    for (const Graph::Reading& reading : saved.graph->readings) {
      readings.push_back(jsonOf(reading, pixelSize));
    }
    Json curves = Json::array();
    for (const Graph::Curve& curve : saved.graph->curves) {
      curves.push_back({{"name", curve.name},
                        {"style", curve.style == Graph::Style::line ? "line" : "points"},
                        {"group", curve.group},
                        {"x", jsonOf(curve.x, resultUnit(saved.graph->x.dimension).perSi)},
                        {"y", jsonOf(curve.y, resultUnit(saved.graph->y.dimension).perSi)}});
    }
    graphs[saved.name] = {{"title", saved.graph->title},
                          {"svg", saved.svgFile()},
                          {"csv", saved.csvFile()},
                          {"x", jsonOf(saved.graph->x)},
                          {"y", jsonOf(saved.graph->y)},
                          {"readings", readings},
                          {"curves", curves}};
  }
  return graphs;
}

Json coverageJson(const Workspace& workspace, const Job& job) {
  const auto* coverage = workspace.find<Coverage>("coverage");
  if (coverage == nullptr) {
    return nullptr;
  }
  Json stated{{"shallowest_mm", jsonNumber(1e3 * coverage->shallowest)},
              {"deepest_mm", jsonNumber(1e3 * coverage->deepest)},
              {"judged_fraction", jsonNumber(coverage->judgedFraction)},
              {"gaps", coverage->gaps}};
  if (const auto reach = limitReachOf(workspace, acceptanceOf(job.setup)); reach && reach->diameter > 0) {
    stated["limit_diameter_mm"] = jsonNumber(1e3 * reach->diameter);
    stated["limit_depth_mm"] = jsonNumber(1e3 * reach->depth);
  }
  if (const WallEvidence* wall = wallEvidenceOf(workspace)) {
    for (const auto& [name, member] : wallFields) {
      stated[fmt::format("{}_mm", name)] = jsonNumber(1e3 * (wall->*member));
    }
  }
  return stated;
}

/// For the nulls outside the defects.
Json shotReasons(const Workspace& workspace, const Json& coverage, std::optional<double> pixelSize) {
  Json reasons = Json::object();
  if (coverage.is_null()) {
    reasons["coverage"] = undeterminedReason;
  }
  for (const auto& item : coverage.items()) {
    if (item.value().is_null()) {
      reasons["coverage." + item.key()] = "The recording and the setup do not determine this value.";
    }
  }
  if (!pixelSize) {
    const auto* sequence = workspace.find<Sequence>("sequence");
    const bool points = sequence != nullptr && sequence->info().points;
    reasons["pixel_size_mm"] = points ? "Curves and scans have no pixels." : noPixelSizeReason;
  }
  return reasons;
}

/// Of the file, or of all those that were read from a folder.
Json inputBytesJson(const Workspace& workspace, const Job& job) {
  std::uintmax_t bytes = 0;
  for (const std::filesystem::path& file : inputFilesOf(workspace, job)) {
    std::error_code noFile;
    bytes += file_size(file, noFile);
    if (noFile) {
      return {};
    }
  }
  return bytes;
}

Json inputJson(const Workspace& workspace, const Job& job, const std::string& sha256) {
  Json input{{"name", inputNameOf(job)},
             {"size_bytes", inputBytesJson(workspace, job)},
             {"sha256", sha256.empty() ? Json() : Json(sha256)}};
  if (const auto* sequence = workspace.find<Sequence>("sequence")) {
    const SequenceInfo& info = sequence->info();
    input.update({{"format", info.format},
                  {"width_px", info.width},
                  {"height_px", info.height},
                  {"frames", info.frames},
                  {"duration_s", info.times.empty() ? Json() : Json(info.times.back())},
                  {"content", !info.points            ? "images"
                              : info.points->isScan() ? "scan"
                                                      : "curves"},
                  {"details", info.details}});
  } else if (const Placement* mosaic = placementOf(workspace)) {
    input.update({{"width_px", mosaic->width()}, {"height_px", mosaic->height()}});
  }
  return input;
}

Json provenanceJson(const Workspace& workspace, const Job& job, const std::string& sha256) {
  Json steps = Json::array();
  for (const StepRun& run : workspace.history) {
    Json arguments = Json::object();
    for (const auto& [name, value] : run.arguments) {
      arguments[name] = value;
    }
    steps.push_back({{"step", run.step},
                     {"plugin", run.plugin},
                     {"plugin_version", run.pluginVersion},
                     {"arguments", arguments},
                     {"findings", jsonOf(run.findings, pixelSizeOf(workspace, job))}});
  }
  Json layers = Json::array();
  for (const Record& layer : layerRecordsOf(workspace, job)) {
    layers.push_back(jsonOf(layer, std::nullopt));
  }
  auto given = job.setup.given;
  for (const char* key : fileKeys) {
    if (given.contains(key)) {
      given[key] = std::filesystem::path(given[key]).filename();
    }
  }
  return {{"program", "heatwake"},
          {"program_version", version()},
          {"date", timeNow().substr(0, timeNow().find('T'))},
          {"input", inputJson(workspace, job, sha256)},
          {"setup", given},
          {"layers", layers},
          {"recipe", job.recipeName},
          {"steps", steps}};
}

/// Indented, but with each series and outline on one line, and with numbers as short as they are meant.
std::string laidOut(const Json& value, const std::string& indent) {
  if (value.is_number_float()) {
    return storedNumber(value.get<double>());
  }
  if (value.is_primitive() || value.empty()) {
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
  }
  const std::string inner = indent + "  ";
  std::vector<std::string> members;
  for (const auto& item : value.items()) {
    members.push_back((value.is_object() ? laidOut(item.key(), "") + ": " : "") +
                      laidOut(item.value(), inner));
  }
  if (value.is_array() && !value.front().is_object() && !value.front().is_string()) {
    return fmt::format("[{}]", fmt::join(members, ", "));
  }
  const std::string lines = fmt::format("\n{}{}\n{}", inner, fmt::join(members, ",\n" + inner), indent);
  return value.is_array() ? '[' + lines + ']' : '{' + lines + '}';
}

/// A program that reads only the warnings must still learn what the shot could not see.
std::vector<std::string> warningsAndGaps(const Workspace& workspace) {
  std::vector<std::string> sentences = workspace.warnings;
  if (const auto* coverage = workspace.find<Coverage>("coverage")) {
    sentences.insert(sentences.end(), coverage->gaps.begin(), coverage->gaps.end());
  }
  return sentences;
}

Json verdictJson(const Ruling& ruling) {
  Json verdict{{"decision", nameOf(ruling.decision)}, {"reasons", ruling.reasons}};
  if (ruling.byPerson) {
    verdict["by_person"] = true;
  }
  return verdict;
}

}  // namespace

std::string resultJson(const Workspace& workspace, const Job& job, const std::vector<ResultMap>& maps,
                       const Checksums& files, const std::string& inputSha256,
                       const std::string& fingerprint) {
  const std::optional<double> pixelSize = pixelSizeOf(workspace, job);
  Json mapFiles = Json::object();
  Json mapDetails = Json::object();
  for (const ResultMap& map : maps) {
    mapFiles[map.name] = map.file;
    mapDetails[map.name] = {{"title", map.title}, {"unit", map.unit}, {"mask", map.mask}};
  }
  const std::optional<Ruling> ruling = rulingOf(workspace, job);
  Json defects = Json::array();
  for (const Indication& onPart : indicationsOnPart(workspace, job)) {
    defects.push_back(
        jsonOf(indicationsOf(workspace)[defects.size()], onPart, placementOf(workspace), pixelSize, ruling));
  }
  const Json coverage = coverageJson(workspace, job);
  Json result{{"format", resultFormat},
              {"version", resultVersion},
              {"outcome", nameOf(outcomeOf(workspace))},
              {"verdict", ruling ? verdictJson(*ruling) : Json()},
              {"coverage", coverage},
              {"warnings", warningsAndGaps(workspace)},
              {"pixel_size_mm", jsonNumber(1e3 * pixelSize.value_or(noValue))},
              {"null_reasons", shotReasons(workspace, coverage, pixelSize)},
              {"maps", mapFiles},
              {"map_details", mapDetails},
              {"graphs", graphsJson(workspace, pixelSize)},
              {"defects", defects},
              {"structure", structureJson(workspace, job)},
              {"provenance", provenanceJson(workspace, job, inputSha256)},
              {"files_crc32", files}};
  if (!fingerprint.empty()) {
    result["provenance"]["fingerprint"] = fingerprint;
  }
  return laidOut(result, "") + '\n';
}

std::string withFiles(const std::filesystem::path& index, const Checksums& files) {
  Json result = Json::parse(readJsonText(index));
  result["files_crc32"] = files;
  return laidOut(result, "") + '\n';
}

}  // namespace heatwake
