#include "heatwake/io/formats/hdf5/catalogue.h"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "heatwake/core/support/words.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/stated_values.h"

namespace heatwake {
namespace {

std::string_view lastNameIn(std::string_view path) { return path.substr(path.rfind('/') + 1); }

bool isNamedAnyOf(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, folded(name)) != names.end();
}

bool isNameOfTimes(std::string_view name) {
  return isNamedAnyOf(
      name, {"t", "time", "times", "timestamp", "timestamps", "frametimes", "timevector", "domainvalues"});
}

bool isTimeVector(const Hdf5Entry& vector) {
  return secondsPerValue(vector) || (vector.unit.empty() && isNameOfTimes(lastNameIn(vector.path)));
}

bool isTable(const Hdf5Entry& vector) {
  return isNamedAnyOf(lastNameIn(vector.path), {"lut", "lookuptable"});
}

std::ptrdiff_t groupsInCommon(const Hdf5Entry& a, const Hdf5Entry& b) {
  return std::count(a.path.begin(), std::ranges::mismatch(a.path, b.path).in1, '/');
}

std::vector<Hdf5Entry> companionsOf(const Hdf5Catalogue& catalogue, const Hdf5Entry& frames,
                                    bool (*qualifies)(const Hdf5Entry&)) {
  std::vector<Hdf5Entry> nearest;
  std::ptrdiff_t best = 0;
  for (const Hdf5Entry& vector : catalogue.vectors) {
    const std::ptrdiff_t nearness = groupsInCommon(vector, frames);
    const auto claims = [&](const Hdf5Entry& other) {
      return other.shape.size() > 2 && groupsInCommon(vector, other) > nearness;
    };
    if (nearness < best || !qualifies(vector) || std::ranges::any_of(catalogue.arrays, claims)) {
      continue;
    }
    if (nearness > best) {
      nearest.clear();
      best = nearness;
    }
    if (std::ranges::count(nearest, vector.address, &Hdf5Entry::address) == 0) {
      nearest.push_back(vector);
    }
  }
  return nearest;
}

struct Hdf5Links {
  std::vector<std::string> hard;
  std::vector<std::string> external;
};

Hdf5Links listHdf5Links(hid_t root, const std::filesystem::path& file) {
  Hdf5Links links;
  const auto keep = [](hid_t, const char* name, const H5L_info_t* link, void* kept) {
    auto& [hard, external] = *static_cast<Hdf5Links*>(kept);
    if (link->type != H5L_TYPE_SOFT && folded(name).find("groundtruth") == std::string::npos) {
      (link->type == H5L_TYPE_HARD ? hard : external).push_back(std::string("/") + name);
    }
    return herr_t{0};
  };
  if (H5Lvisit(root, H5_INDEX_NAME, H5_ITER_INC, keep, &links) < 0) {
    throwDamaged(file, hdf5Complaint());
  }
  return links;
}

}  // namespace

std::vector<Hdf5Entry> Hdf5Catalogue::timeVectorsFor(const Hdf5Entry& frames) const {
  return companionsOf(*this, frames, isTimeVector);
}

std::vector<Hdf5Entry> Hdf5Catalogue::tablesFor(const Hdf5Entry& frames) const {
  return frames.integer ? companionsOf(*this, frames, isTable) : std::vector<Hdf5Entry>();
}

Hdf5Catalogue catalogueHdf5(hid_t root, const std::filesystem::path& file, std::string_view wanted) {
  Hdf5Links links = listHdf5Links(root, file);
  Hdf5Catalogue catalogue{.externalLinks = std::move(links.external)};
  std::map<std::uint64_t, std::size_t> arrayAt;
  for (const std::string& path : links.hard) {
    const Hdf5Id object(H5Oopen(root, path.c_str(), H5P_DEFAULT));
    if (!object.valid()) {
      throwDamaged(file, fmt::format("{}: {}", path, hdf5Complaint()));
    }
    if (H5Iget_type(object) != H5I_DATASET) {
      continue;
    }
    const H5T_class_t kind = H5Tget_class(Hdf5Id(H5Dget_type(object)));
    const Shape shape = shapeOfSpace(Hdf5Id(H5Dget_space(object)));
    if ((kind != H5T_INTEGER && kind != H5T_FLOAT) || shape.empty() || std::ranges::min(shape) == 0) {
      continue;
    }
    const bool vector = shape.size() < 3 && (shape.size() == 1 || std::ranges::min(shape) == 1);
    H5O_info_t about{};
    H5Oget_info2(object, &about, H5O_INFO_BASIC);
    Hdf5Entry entry{path, shape, kind == H5T_INTEGER, unitAttribute(object), about.addr};
    if (vector || arrayAt.try_emplace(entry.address, catalogue.arrays.size()).second) {
      (vector ? catalogue.vectors : catalogue.arrays).push_back(std::move(entry));
    } else if (path == wanted || path.substr(1) == wanted) {
      catalogue.arrays[arrayAt[entry.address]] = std::move(entry);
    }
  }
  return catalogue;
}

std::optional<double> secondsPerValue(const Hdf5Entry& vector) {
  const std::string_view name = lastNameIn(vector.path);
  const std::size_t bar = name.rfind('_');
  if (vector.unit.empty() && bar != std::string_view::npos && isNameOfTimes(name.substr(0, bar))) {
    return statedSeconds(name.substr(bar + 1));
  }
  // The CF conventions write "milliseconds since 2020-02-01".
  const std::size_t since = vector.unit.find(" since ");
  const std::string unit = folded(vector.unit.substr(0, since));
  constexpr double day = 86400;
  return since != std::string::npos && (unit == "d" || unit.starts_with("day")) ? day : statedSeconds(unit);
}

std::vector<double> readHdf5Vector(hid_t root, const Hdf5Entry& vector, const std::filesystem::path& file) {
  if (vector.length() > maxFrames) {
    throwDamaged(file, fmt::format("{} announces {} values", vector.path, vector.length()));
  }
  std::vector<double> values(vector.length());
  const Hdf5Id dataset(H5Dopen2(root, vector.path.c_str(), H5P_DEFAULT));
  requireOwnStorage(dataset, file, vector.path);
  if (H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0) {
    throwDamaged(file, fmt::format("{}: {}", vector.path, hdf5Complaint()));
  }
  return values;
}

}  // namespace heatwake
