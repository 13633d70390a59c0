#include "heatwake/io/formats/tiff/ome.h"

#include <algorithm>
#include <cmath>
#include <set>

#include <expat.h>

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/stated_values.h"

namespace heatwake {
namespace {

using XmlAttributes = std::map<std::string, std::string>;
/// The elements of each name, without its prefix, in the document's order.
using XmlElements = std::map<std::string, std::vector<XmlAttributes>>;

XmlElements elementsOf(std::string_view xml, const std::filesystem::path& file) {
  XmlElements elements;
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr),
                                                                            XML_ParserFree);
  XML_SetUserData(parser.get(), &elements);
  XML_SetStartElementHandler(parser.get(), [](void* kept, const char* qualified, const char** pairs) {
    const std::string_view name = qualified;
    XmlAttributes& attributes =
        (*static_cast<XmlElements*>(kept))[std::string(name.substr(name.find(':') + 1))].emplace_back();
    for (; *pairs != nullptr; pairs += 2) {
      attributes[pairs[0]] = pairs[1];
    }
  });
  if (XML_Parse(parser.get(), xml.data(), static_cast<int>(xml.size()), 1) != XML_STATUS_OK) {
    throwDamaged(file, "its OME description is not well-formed XML");
  }
  return elements;
}

/// In SI; NaN if it is absent, or in a unit that is not known.
double omeQuantity(const XmlAttributes& element, const std::string& name, std::string_view usualUnit,
                   std::optional<double> (*inSi)(std::string_view)) {
  const auto value = element.find(name);
  const auto unit = element.find(name + "Unit");
  return value == element.end()
             ? noValue
             : statedNumber(value->second).value_or(noValue) *
                   inSi(unit == element.end() ? usualUnit : unit->second).value_or(noValue);
}

double omeCount(const XmlAttributes& element, const std::string& name) {
  const auto value = element.find(name);
  return value == element.end() ? 0 : statedNumber(value->second).value_or(0);
}

/// Empty unless every plane has one.
std::vector<double> planeTimesOf(std::vector<XmlAttributes> planes) {
  std::ranges::stable_sort(planes, {}, [](const XmlAttributes& plane) {
    return omeCount(plane, "TheT") + omeCount(plane, "TheZ") + omeCount(plane, "TheC");
  });
  std::vector<double> times(planes.size());
  std::ranges::transform(planes, times.begin(), [](const XmlAttributes& plane) {
    return omeQuantity(plane, "DeltaT", "s", statedSeconds);
  });
  return std::ranges::any_of(times, [](double time) { return std::isnan(time); }) ? std::vector<double>()
                                                                                  : times;
}

}  // namespace

bool isOmeDescription(std::string_view description) {
  return description.starts_with('<') && description.find("openmicroscopy.org") != std::string_view::npos;
}

void readOmeNotes(std::string_view xml, const std::filesystem::path& file, TiffNotes& notes) {
  XmlElements elements = elementsOf(xml, file);
  const std::vector<XmlAttributes>& images = elements["Pixels"];
  if (images.size() > 1) {
    throw InputError("{} holds {} separate images, which are no series in time; save one of them alone.",
                     file.string(), images.size());
  }
  if (images.empty()) {
    return;
  }
  const XmlAttributes& pixels = images.front();
  const std::uint64_t frames = framesOfHyperstack(
      file, {omeCount(pixels, "SizeC"), omeCount(pixels, "SizeZ"), omeCount(pixels, "SizeT")}, notes);
  if (const double alongX = omeQuantity(pixels, "PhysicalSizeX", "um", statedMetres); alongX > 0) {
    const double alongY = omeQuantity(pixels, "PhysicalSizeY", "um", statedMetres);
    notes.pixelSize = {alongX, std::isnan(alongY) ? alongX : alongY};
  }
  std::set<std::string> files;
  for (XmlAttributes& link : elements["UUID"]) {
    files.insert(link["FileName"]);
  }
  if (files.size() > 1) {
    notes.warnings.push_back(fmt::format(
        "{} is one of the {} files of an OME series, whose times are not read; give the frame rate.",
        file.filename().string(), files.size()));
    return;
  }
  notes.frames = frames;
  notes.statesAxes = true;
  notes.stamps = planeTimesOf(std::move(elements["Plane"]));
  if (const double interval = omeQuantity(pixels, "TimeIncrement", "s", statedSeconds); interval > 0) {
    notes.interval = interval;
  }
}

}  // namespace heatwake
