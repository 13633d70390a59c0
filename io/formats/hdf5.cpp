#include "heatwake/io/formats/hdf5.h"

#include <algorithm>

#include <fmt/format.h>

#include "heatwake/core/input/some_of.h"
#include "heatwake/core/support/error.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/formats/hdf5/catalogue.h"
#include "heatwake/io/formats/hdf5/frames.h"
#include "heatwake/io/formats/support/output.h"
#include "heatwake/io/formats/support/stated_values.h"

namespace heatwake {
namespace {

std::string listPaths(const std::vector<Hdf5Entry>& entries) {
  return fmt::to_string(fmt::join(namesOf(entries, &Hdf5Entry::path), ", "));
}

/// Finds the time axis by the axes' labels, else by the length of a time vector, else by which axis can grow.
std::optional<TimeAxis> timeAxisInHdf5(const Hdf5Array& array, const std::vector<Hdf5Entry>& timeVectors) {
  const std::size_t first = positionOfTime(array.shape, TimeAxis::first);
  const std::size_t last = positionOfTime(array.shape, TimeAxis::last);

  const std::vector<std::string> labels = textAttribute(*array.dataset, "DIMENSION_LABELS");
  const auto labelled = [&](std::size_t axis) {
    return axis < labels.size() && isNameOfTimeAxis(labels[axis]);
  };
  const auto timed = [&](std::size_t axis) {
    return std::ranges::count(timeVectors, array.shape[axis], &Hdf5Entry::length) > 0;
  };
  std::array<hsize_t, H5S_MAX_RANK> limits{};
  H5Sget_simple_extent_dims(Hdf5Id(H5Dget_space(*array.dataset)), nullptr, limits.data());

  for (const auto sign : {eitherEnd(labelled(first), labelled(last)), eitherEnd(timed(first), timed(last)),
                          eitherEnd(limits.at(first) == H5S_UNLIMITED, limits.at(last) == H5S_UNLIMITED)}) {
    if (sign) {
      return sign;
    }
  }
  return std::nullopt;
}

void adoptHdf5Times(SequenceInfo& info, hid_t root, const std::filesystem::path& file,
                    const std::vector<Hdf5Entry>& vectors) {
  std::vector<Hdf5Entry> fitting = vectors;
  std::erase_if(fitting,
                [&](const Hdf5Entry& vector) { return std::cmp_not_equal(vector.length(), info.frames); });
  const auto ignore = [&](const std::vector<Hdf5Entry>& ignored, std::string_view reason) {
    info.warnings.push_back(fmt::format("The times in {} ({}) are ignored, because {}; give the frame rate.",
                                        file.filename().string(), listPaths(ignored), reason));
  };
  if (fitting.empty()) {
    // A single value is a duration, such as the exposure.
    if (std::ranges::any_of(vectors, [](const Hdf5Entry& vector) { return vector.length() > 1; })) {
      ignore(vectors, "there is not one for each frame");
    }
    return;
  }
  if (fitting.size() > 1) {
    ignore(fitting, "any of these could be the frames'");
    return;
  }
  const Hdf5Entry& vector = fitting.front();
  const std::optional<double> unit = secondsPerValue(vector);
  if (!unit && vector.integer) {
    ignore(fitting, "they are whole numbers without a unit");
    return;
  }
  std::vector<double> times = readHdf5Vector(root, vector, file);
  const double start = times.front();
  for (double& time : times) {
    time = (time - start) * unit.value_or(1);
  }
  adoptTimes(info, file, std::move(times));
  if (!info.times.empty()) {
    info.details["times"] = vector.path;
    if (!unit) {
      info.warnings.push_back(fmt::format("The times in {} ({}) have no unit and are taken as seconds.",
                                          file.filename().string(), vector.path));
    }
  }
}

Calibration adoptHdf5Table(SequenceInfo& info, hid_t root, const std::filesystem::path& file,
                           const std::vector<Hdf5Entry>& tables) {
  if (tables.size() > 1) {
    info.warnings.push_back(fmt::format("{} has several look-up tables ({}); none is applied.",
                                        file.filename().string(), listPaths(tables)));
    return {};
  }
  const Hdf5Entry& entry = tables.front();
  info.details["look-up table"] = entry.path;
  const std::optional<TemperatureUnit> unit = statedTemperatureUnit(entry.unit);
  if (unit) {
    info.dimension = Dimension::temperature;
  } else {
    info.warnings.push_back(fmt::format(
        "The look-up table in {} ({}) states no temperature unit, so its values count as uncalibrated.",
        file.filename().string(), entry.path));
  }
  std::vector<float> table;
  for (const double value : readHdf5Vector(root, entry, file)) {
    table.push_back(static_cast<float>(unit ? unit->scale * value + unit->offset : value));
  }
  return tableCalibration(std::move(table));
}

/// netCDF's and CF's attributes.
GapMarks gapMarksOf(hid_t dataset) {
  GapMarks gaps{numbersAttribute(dataset, "missing_value")};
  std::ranges::copy(numbersAttribute(dataset, "_FillValue"), std::back_inserter(gaps.marks));
  gaps.least = numberAttribute(dataset, "valid_min").value_or(gaps.least);
  gaps.most = numberAttribute(dataset, "valid_max").value_or(gaps.most);
  // Some programs give the range of packed values as it is once they are unpacked.
  const bool isPacked = numberAttribute(dataset, "scale_factor") || numberAttribute(dataset, "add_offset");
  if (const auto range = numbersAttribute(dataset, "valid_range"); range.size() == 2) {
    std::tie(gaps.least, gaps.most) = std::pair(range[0], range[1]);
  }
  return isPacked ? GapMarks{gaps.marks} : gaps;
}

/// A link may lead to the recording, and what is left in the file be a dark frame or a calibration.
void requireFramesInside(const Hdf5Catalogue& catalogue, const std::filesystem::path& file,
                         const std::optional<std::string>& wanted) {
  const auto isMeant = [&](const Hdf5Entry& entry) {
    return wanted ? entry.path == *wanted || entry.path.substr(1) == *wanted : entry.shape.size() > 2;
  };
  if (!catalogue.externalLinks.empty() && std::ranges::none_of(catalogue.arrays, isMeant)) {
    throw InputError(
        "{} links to other files at {}, and such links are not followed; open the file that holds "
        "the frames, or name an array of this one with input.dataset.",
        file.string(), someOf(catalogue.externalLinks));
  }
}

}  // namespace

SequencePtr openHdf5(const std::filesystem::path& file, const Setup& setup) {
  const Hdf5Turn turn;
  const Hdf5Id root(openHdf5Root(file));
  if (textAttribute(root, "format") == std::vector<std::string>{"heatwake-hdf5"}) {
    requireKnownExport(file, numberAttribute(root, "version").value_or(0));
  }
  if (textAttribute(root, "format") == std::vector<std::string>{heatFlowFormat}) {
    throw InputError(
        "{} holds the inside of a simulated part, and no recording; play it with `heatwake view`.",
        file.string());
  }
  const Hdf5Catalogue catalogue = catalogueHdf5(root, file, setup.input.dataset.value_or(""));
  requireFramesInside(catalogue, file, setup.input.dataset);
  std::vector<DatasetChoice> choices;
  choices.reserve(catalogue.arrays.size());
  for (const Hdf5Entry& entry : catalogue.arrays) {
    choices.push_back({entry.path, entry.shape});
  }
  const Hdf5Entry& entry = catalogue.arrays[chooseDataset(file, choices, setup.input.dataset)];
  const bool isSequence = entry.shape.size() > 2;
  const std::vector<Hdf5Entry> timeVectors =
      isSequence ? catalogue.timeVectorsFor(entry) : std::vector<Hdf5Entry>();

  Hdf5Array array{file, std::make_shared<Hdf5Id>(H5Dopen2(root, entry.path.c_str(), H5P_DEFAULT)),
                  entry.shape};
  const auto stated = setup.input.timeAxis ? setup.input.timeAxis : timeAxisInHdf5(array, timeVectors);
  array.time = chooseTimeAxis(file, entry.shape, stated, TimeAxis::first);

  SequenceInfo info = describeFrames("HDF5", layoutOfHdf5(array));
  info.details["dataset"] = entry.path;
  info.details["axes"] = describeAxes(entry.shape, array.time);
  if (isSequence && !stated && !timeAxisByShape(entry.shape)) {
    info.warnings.push_back(
        fmt::format("{} does not say which axis of {} ({}) is time, so the first is taken; --set "
                    "input.time_axis=first or "
                    "last settles it.",
                    file.filename().string(), entry.path, describeShape(entry.shape)));
  }
  if (!catalogue.externalLinks.empty() && !setup.input.dataset) {
    info.warnings.push_back(
        fmt::format("{} links to other files at {}, which are not read; set input.dataset to {} if that is "
                    "the recording.",
                    file.filename().string(), someOf(catalogue.externalLinks), entry.path));
  }
  adoptHdf5Times(info, root, file, timeVectors);
  if (const auto size = numberAttribute(*array.dataset, "pixel_size_m")) {
    adoptPixelSize(info, file, *size, *size);
  }
  // scale_factor and add_offset are netCDF's names for packed values.
  Calibration calibration =
      adoptUnit(info, entry.unit, numberAttribute(*array.dataset, "scale_factor").value_or(1),
                numberAttribute(*array.dataset, "add_offset").value_or(0));
  const std::vector<Hdf5Entry> tables = catalogue.tablesFor(entry);
  if (!tables.empty()) {
    // Where there is a table, the frames' own unit is that of what they index.
    info.dimension = Dimension::counts;
    calibration = adoptHdf5Table(info, root, file, tables);
  }
  calibration = withGaps(gapMarksOf(*array.dataset), std::move(calibration));
  adoptAppliedEmissivity(info, numberAttribute(*array.dataset, "emissivity_applied") == 1);
  FrameSource frames = hdf5Frames(array, info);
  return (tables.empty() ? calibratedSequence : streamedSequence)(std::move(info), std::move(frames),
                                                                  std::move(calibration));
}

}  // namespace heatwake
