#include "heatwake/core/setup/setup_file.h"

#include <algorithm>
#include <sstream>

#include "heatwake/core/setup/acceptance.h"
#include "heatwake/core/setup/document.h"
#include "heatwake/core/setup/heating_side.h"
#include "heatwake/core/setup/landmarks.h"
#include "heatwake/core/setup/layers.h"
#include "heatwake/core/setup/scale.h"
#include "heatwake/core/setup/shop_fields.h"
#include "heatwake/core/setup/standard.h"
#include "heatwake/core/setup/tolerances.h"
#include "heatwake/core/setup/unit_grammar.h"
#include "heatwake/core/setup/zones.h"
#include "heatwake/core/support/text_file.h"
#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

constexpr int setupVersion = 1;

struct SetupKey {
  std::string name;
  std::function<void(const Entry&, Setup&)> read;
};

template <class Table, class Value>
SetupKey quantityKey(std::string name, Table Setup::*table, Value Table::*value, Dimension dimension,
                     double least, double most) {
  return {std::move(name), [=](const Entry& entry, Setup& setup) {
            setup.*table.*value = entry.quantity(dimension, least, most);
          }};
}

template <class Table, class Value>
SetupKey textKey(std::string name, Table Setup::*table, Value Table::*value) {
  return {std::move(name), [=](const Entry& entry, Setup& setup) { setup.*table.*value = entry.text(); }};
}

/// The choices are in the order of the enumeration.
template <class Enumeration, class Table, class Value>
SetupKey choiceKey(std::string name, Table Setup::*table, Value Table::*value,
                   const std::vector<std::string>& choices) {
  return {std::move(name), [=](const Entry& entry, Setup& setup) {
            setup.*table.*value = static_cast<Enumeration>(entry.choice(choices));
          }};
}

SetupKey toleranceKey(std::string name) {
  return {std::move(name), [](const Entry& entry, Setup&) { checkTolerance(entry); }};
}

void readPaletteName(const Entry& entry, Setup& setup) {
  setup.input.palette.name = entry.text();
  setup.input.palette.file = entry.file();
}

void readPaletteRange(const Entry& entry, Setup& setup) {
  std::vector<double> ends;
  for (const Entry& end : entry.values()) {
    ends.push_back(end.quantity(Dimension::temperature, 1, 4000));
  }
  if (ends.size() != 2 || ends[0] >= ends[1]) {
    throw entry.refusal(R"(must be two temperatures, the lower first; write it as ["20 °C", "45 °C"].)");
  }
  setup.input.palette.range = {ends[0], ends[1]};
}

SetupKey rawSizeKey(std::string name, std::optional<int> RawLayout::*value, int least, int most) {
  return {std::move(name),
          [=](const Entry& entry, Setup& setup) { setup.input.raw.*value = entry.integer(least, most); }};
}

void readSampleType(const Entry& entry, Setup& setup) {
  std::vector<std::string> names;
  for (int type = 0; type <= static_cast<int>(SampleType::float64); ++type) {
    names.emplace_back(nameOf(static_cast<SampleType>(type)));
  }
  setup.input.raw.sampleType = static_cast<SampleType>(entry.choice(names));
}

void readByteOrder(const Entry& entry, Setup& setup) {
  setup.input.raw.byteOrder = entry.choice({"little", "big"}) == 0 ? std::endian::little : std::endian::big;
}

/// Any spelling of a unit of temperature becomes one that the readers know.
void readValueUnit(const Entry& entry, Setup& setup) {
  const std::vector<std::string> units = {"counts", "K", "mK", "°C", "°F"};
  const auto unit = parseUnit(entry.text());
  const auto same = std::ranges::find(units, unit, parseUnit);
  setup.input.text.unit = same != units.end() ? *same : units[entry.choice(units)];
}

void readEncoding(const Entry& entry, Setup& setup) {
  if (!isKnownEncoding(entry.text())) {
    throw entry.refusal(fmt::format(
        R"(cannot be "{}"; name an encoding such as "windows-1250", "cp850" or "shift-jis".)", entry.text()));
  }
  setup.input.text.encoding = entry.text();
}

void readColumnHeadings(const Entry& entry, Setup& setup) {
  setup.input.text.columns = namesOf(entry.values(), &Entry::text);
}

/// The choices are in the order of the enumeration.
template <class Enumeration>
SetupKey textChoiceKey(std::string name, std::optional<Enumeration> TextOptions::*value,
                       const std::vector<std::string>& choices) {
  return {std::move(name), [=](const Entry& entry, Setup& setup) {
            setup.input.text.*value = static_cast<Enumeration>(entry.choice(choices));
          }};
}

std::vector<SetupKey> withAcceptance(std::vector<SetupKey> keys) {
  for (std::string& name : acceptanceKeys()) {
    keys.push_back({std::move(name), [](const Entry& entry, Setup&) { checkAcceptanceLimit(entry); }});
  }
  return keys;
}

/// Every key but those of the layers. The ranges lie well outside real use.
const std::vector<SetupKey>& keyTable() {
  using enum Dimension;
  static const std::vector<SetupKey> keys = withAcceptance({
      textKey("input.dataset", &Setup::input, &InputOptions::dataset),
      choiceKey<TimeAxis>("input.time_axis", &Setup::input, &InputOptions::timeAxis, {"first", "last"}),
      rawSizeKey("input.width", &RawLayout::width, 1, 1'000'000),
      rawSizeKey("input.height", &RawLayout::height, 1, 1'000'000),
      {"input.sample_type", readSampleType},
      {"input.byte_order", readByteOrder},
      rawSizeKey("input.file_header_bytes", &RawLayout::fileHeaderBytes, 0, 999'999'999),
      rawSizeKey("input.frame_header_bytes", &RawLayout::frameHeaderBytes, 0, 999'999'999),
      {"input.palette", readPaletteName},
      {"input.palette_range", readPaletteRange},
      {"input.unit", readValueUnit},
      {"input.encoding", readEncoding},
      textChoiceKey("input.decimal", &TextOptions::decimal, {"point", "comma"}),
      textChoiceKey("input.labels", &TextOptions::labels, {"none", "rows", "columns", "both"}),
      textChoiceKey("input.blank_lines", &TextOptions::blankLines, {"nothing", "pixels", "frames"}),
      {"input.columns", readColumnHeadings},
      quantityKey("camera.frame_rate", &Setup::camera, &Camera::frameRate, frequency, 1e-5, 1e7),
      quantityKey("camera.pixel_size", &Setup::camera, &Camera::pixelSize, length, 1e-7, 10),
      // These two are read together, by pixelSizeFromPoints().
      {"camera.scale_points", [](const Entry&, Setup&) {}},
      {"camera.scale_distance", [](const Entry&, Setup&) {}},
      quantityKey("camera.count", &Setup::camera, &Camera::count, temperatureDifference, 1e-9, 100),
      {"camera.count_table",
       [](const Entry& entry, Setup& setup) { setup.camera.countTable = entry.file(); }},
      quantityKey("camera.blur", &Setup::camera, &Camera::blur, pixels, 0, 50),
      quantityKey("camera.emissivity", &Setup::camera, &Camera::emissivity, none, 0.01, 1),
      quantityKey("camera.reflected_temperature", &Setup::camera, &Camera::reflectedTemperature, temperature,
                  1, 4000),
      quantityKey("camera.distance", &Setup::camera, &Camera::distance, length, 0, 1e4),
      quantityKey("camera.humidity", &Setup::camera, &Camera::humidity, none, 0, 1),
      quantityKey("camera.air_temperature", &Setup::camera, &Camera::airTemperature, temperature, 200, 400),
      quantityKey("camera.window_transmission", &Setup::camera, &Camera::windowTransmission, none, 0.01, 1),
      quantityKey("camera.window_temperature", &Setup::camera, &Camera::windowTemperature, temperature, 1,
                  4000),
      choiceKey<ExcitationKind>("excitation.kind", &Setup::excitation, &Excitation::kind,
                                {"flash", "long-pulse", "step", "periodic"}),
      quantityKey("excitation.duration", &Setup::excitation, &Excitation::duration, time, 1e-9, 1e6),
      quantityKey("excitation.frequency", &Setup::excitation, &Excitation::frequency, frequency, 1e-6, 1e7),
      quantityKey("excitation.start", &Setup::excitation, &Excitation::start, time, -1e6, 1e6),
      quantityKey("specimen.surface_loss", &Setup::specimen, &Specimen::surfaceLoss, heatTransfer, 0, 1e5),
      toleranceKey("tolerances.diffusivity"),
      toleranceKey("tolerances.thickness"),
      toleranceKey("tolerances.pixel_size"),
      textKey("report.title", &Setup::report, &ReportHeading::title),
      textKey("report.part", &Setup::report, &ReportHeading::part),
      textKey("report.serial", &Setup::report, &ReportHeading::serial),
      textKey("report.operator", &Setup::report, &ReportHeading::operatorName),
      textKey("report.procedure", &Setup::report, &ReportHeading::procedure),
      textKey("report.notes", &Setup::report, &ReportHeading::notes),
      {"report.date", [](const Entry&, Setup&) {}},
  });
  return keys;
}

/// Those that Setup has no member for.
const std::vector<std::string>& unreadKeys() {
  static const std::vector<std::string> keys = [] {
    std::vector<std::string> all = {"excitation.side"};
    for (const auto& some : {geometryKeys(), limitRuleKeys(), shopKeys()}) {
      all.insert(all.end(), some.begin(), some.end());
    }
    return all;
  }();
  return keys;
}

std::string tableOf(std::string_view key) { return std::string(key.substr(0, key.find('.'))); }

/// Names the nearest key: in the same table if there is one, or else wherever it belongs.
InputError unknownKey(const Entry& entry) {
  const std::string table = tableOf(entry.key);
  const std::vector<std::string> keys = setupKeys();
  std::vector<std::string> names;
  std::vector<std::string> siblings;
  std::vector<std::string> tables;
  for (const std::string& key : keys) {
    names.push_back(key.substr(key.rfind('.') + 1));
    if (tableOf(key) == table) {
      siblings.push_back(names.back());
    }
    if (std::ranges::count(tables, tableOf(key)) == 0) {
      tables.push_back(tableOf(key));
    }
  }
  auto nearest = nearestName(entry.name(), siblings);
  if (!nearest || std::ranges::count(names, entry.name()) > 0) {
    nearest = nearestName(entry.name(), names);
  }
  if (nearest) {
    // A tolerance has the name of its value, which is the likelier to be meant.
    const std::string key = std::ranges::max(keys, {}, [&](const std::string& known) {
      return std::tuple(known.ends_with("." + *nearest), tableOf(known) == table,
                        tableOf(known) != "tolerances");
    });
    const bool sameLayer = layerOf(entry.key) && layerOf(key);
    return entry.refusal(
        fmt::format("is not a setup key; did you mean {}?",
                    sameLayer ? fmt::format("layers.{}.{}", *layerOf(entry.key), *nearest) : key));
  }
  return entry.refusal("is not a setup key; " +
                       (siblings.empty()
                            ? suggestion(table, tables, "the tables are " + listed(tables, "and"))
                            : fmt::format("[{}] has {}.", table, listed(siblings, "and"))));
}

/// input.encoding covers the setup file too, so it is looked for before that is decoded.
std::string statedEncoding(const std::string& bytes, const std::vector<Entry>& overrides) {
  const auto given = std::ranges::find(overrides.rbegin(), overrides.rend(), "input.encoding", &Entry::key);
  if (given != overrides.rend()) {
    return given->spelling;
  }
  std::istringstream lines(bytes);
  for (std::string line; std::getline(lines, line);) {
    if (const std::string plain = folded(line);
        plain.starts_with("encoding=") || plain.starts_with("input.encoding=")) {
      const std::size_t start = std::min(line.find_first_not_of("= \t\"'", line.find('=')), line.size());
      return line.substr(start, line.find_first_of(" \t\r\"'#", start) - start);
    }
  }
  return "";
}

/// The signs of units are alike in the code pages of Windows, but letters are not.
std::vector<std::string> doubtsOfCodePage(const std::vector<Entry>& entries) {
  const auto lettered = std::ranges::find_if(entries, [](const Entry& entry) {
    return std::ranges::any_of(entry.spelling, [](unsigned char byte) { return byte > 0xC2 && byte < 0xE0; });
  });
  if (lettered == entries.end()) {
    return {};
  }
  return {fmt::format(
      "{}: the file is not Unicode, and in {} {} reads \"{}\"; if that is wrong, set input.encoding.",
      lettered->origin, usualCodePage, lettered->key, lettered->spelling)};
}

/// The values of a [[list]], and of the lists of layers in it.
void addTables(std::vector<Entry>& entries, const Entry& list) {
  for (const Entry& table : list.tables()) {
    if (table.items.empty()) {
      throw table.refusal(
          fmt::format("is empty; describe the {} or remove its heading.",
                      list.name().substr(0, list.name().size() - (list.name().ends_with('s') ? 1 : 0))));
    }
    for (const Entry& item : table.items) {
      if (list.key == "zones" && item.name() == "layers") {
        addTables(entries, item);
      } else {
        entries.push_back(item);
      }
    }
  }
}

std::vector<Entry> entriesIn(const std::filesystem::path& file, std::string_view codePage) {
  std::vector<Entry> entries;
  for (const Entry& table : readDocument(file, setupVersion, codePage).items) {
    if (std::ranges::count(std::array{"layers", "zones", "landmarks", "limits", "equipment", "fields"},
                           table.key) > 0) {
      addTables(entries, table);
    } else if (table.kind == Entry::Kind::table && (!table.items.empty() || belongsToSetup(table.key))) {
      entries.insert(entries.end(), table.items.begin(), table.items.end());
    } else if (belongsToSetup(table.key)) {
      throw table.refusal(fmt::format("must be a table; head it with [{}], in single brackets.", table.key));
    } else {
      throw unknownKey(table);
    }
  }
  return entries;
}

void checkExcitation(const Excitation& excitation, const std::vector<Entry>& entries) {
  for (const Entry& entry : entries) {
    if (entry.key == "excitation.frequency" && excitation.kind != ExcitationKind::periodic) {
      throw entry.refusal("belongs to periodic heating; set excitation.kind to \"periodic\", or remove it.");
    }
    if (entry.key == "excitation.duration" && excitation.kind == ExcitationKind::step) {
      throw entry.refusal(
          "ends a step, which stays on; set excitation.kind to \"long-pulse\", or remove it.");
    }
  }
}

}  // namespace

Setup readSetup(const std::optional<std::filesystem::path>& file, const std::vector<Entry>& overrides) {
  Setup setup;
  std::vector<Entry> entries;
  if (file) {
    const std::string bytes = readSmallFile(*file);
    const std::string codePage = statedEncoding(bytes, overrides);
    entries = entriesIn(*file, codePage);
    if (codePage.empty() && needsCodePage(bytes)) {
      setup.warnings = doubtsOfCodePage(entries);
    }
  }
  dropSupersededProperties(entries, overrides);
  dropSupersededScale(entries, overrides);
  for (const Entry& entry : overrides) {
    std::erase_if(entries, [&](const Entry& earlier) { return earlier.key == entry.key; });
    entries.push_back(entry);
  }

  addDiffusivityOfStandard(entries);

  std::vector<Entry> layerEntries;
  for (const Entry& entry : entries) {
    if (const auto key = std::ranges::find(keyTable(), entry.key, &SetupKey::name); key != keyTable().end()) {
      key->read(entry, setup);
    } else if (layerOf(entry.key) && std::ranges::count(layerKeys(), entry.name()) > 0) {
      layerEntries.push_back(entry);
    } else if (!isZoneKey(entry.key) && std::ranges::count(unreadKeys(), firstOfItsList(entry.key)) == 0) {
      throw unknownKey(entry);
    }
    const bool isFile = std::ranges::count(fileKeys, entry.key) > 0;
    setup.given[entry.key] =
        isFile ? absolute(entry.folder / entry.text()).lexically_normal().string() : entry.spelling;
  }
  if (const auto pixelSize = pixelSizeFromPoints(entries)) {
    setup.camera.pixelSize = pixelSize;
  }
  checkExcitation(setup.excitation, entries);
  setup.specimen.layers = layersFrom(layerEntries);
  acceptanceOf(setup);  // refuses limits that are at odds
  zonesFrom(entries, setup.specimen);
  geometryFrom(entries);
  isHeatedFromBehind(setup);
  return setup;
}

std::vector<std::string> setupKeys() {
  auto keys = namesOf(keyTable(), &SetupKey::name);
  for (const std::string& key : layerKeys()) {
    keys.push_back("layers.1." + key);
  }
  std::ranges::copy(zoneKeys(), std::back_inserter(keys));
  std::ranges::copy(unreadKeys(), std::back_inserter(keys));
  return keys;
}

bool belongsToSetup(std::string_view key) {
  const std::string table = tableOf(key);
  return std::ranges::count(setupKeys(), table, tableOf) > 0;
}

}  // namespace heatwake
