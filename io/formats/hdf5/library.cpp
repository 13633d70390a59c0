#include "heatwake/io/formats/hdf5/library.h"

#include <cstdlib>

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/json_values.h"

namespace heatwake {
namespace {

/// As global as the library that it guards.
std::recursive_mutex& hdf5Mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

void silenceHdf5() { H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); }

hid_t openAttribute(hid_t object, const char* name) {
  return H5Aexists(object, name) > 0 ? H5Aopen(object, name, H5P_DEFAULT) : H5I_INVALID_HID;
}

hssize_t valuesIn(hid_t attribute) { return H5Sget_simple_extent_npoints(Hdf5Id(H5Aget_space(attribute))); }

}  // namespace

Hdf5Turn::Hdf5Turn() : lock_(hdf5Mutex()) {
  H5Eget_auto2(H5E_DEFAULT, &printer_, &printerData_);
  silenceHdf5();
  // A damaged file can leave objects behind, which HDF5 lists at exit. This runs before its own handler does.
  static std::once_flag once;
  std::call_once(once, [] { std::atexit(silenceHdf5); });
}

Hdf5Turn::~Hdf5Turn() { H5Eset_auto2(H5E_DEFAULT, printer_, printerData_); }

Hdf5Id::~Hdf5Id() {
  if (valid()) {
    const Hdf5Turn turn;
    H5Idec_ref(id_);
  }
}

std::string hdf5Complaint() {
  std::string complaint;
  const auto keepFirst = [](unsigned depth, const H5E_error2_t* error, void* kept) {
    if (depth == 0 && error->desc != nullptr) {
      // What follows a colon is for the library's developers.
      const std::string_view text = error->desc;
      *static_cast<std::string*>(kept) = text.substr(0, text.find_first_of(":,\n"));
    }
    return herr_t{0};
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keepFirst, &complaint);
  return complaint.empty() ? "HDF5 gives no reason" : complaint;
}

hid_t openHdf5Root(const std::filesystem::path& file) {
  const hid_t root = H5Fopen(file.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  if (root >= 0) {
    return root;
  }
  const std::string complaint = hdf5Complaint();
  if (complaint.find("lock") != std::string::npos && complaint.find("block") == std::string::npos) {
    throw InputError("{} is being written by another program; close it there first.", file.string());
  }
  throwDamaged(file, complaint);
}

hid_t hdf5TypeOf(SampleType type) {
  const std::array types = {H5T_NATIVE_UINT8,  H5T_NATIVE_INT8,  H5T_NATIVE_UINT16, H5T_NATIVE_INT16,
                            H5T_NATIVE_UINT32, H5T_NATIVE_INT32, H5T_NATIVE_FLOAT,  H5T_NATIVE_DOUBLE};
  return types.at(static_cast<std::size_t>(type));
}

Shape shapeOfSpace(hid_t space) {
  std::array<hsize_t, H5S_MAX_RANK> sizes{};
  const int rank = H5Sget_simple_extent_dims(space, sizes.data(), nullptr);
  return {sizes.begin(), sizes.begin() + std::max(rank, 0)};
}

std::vector<std::string> textAttribute(hid_t object, const char* name) {
  const Hdf5Id attribute(openAttribute(object, name));
  const Hdf5Id type(H5Aget_type(attribute));
  const hssize_t count = valuesIn(attribute);
  if (H5Tget_class(type) != H5T_STRING || count < 1 || count > H5S_MAX_RANK) {
    return {};
  }
  std::vector<std::string> texts;
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> pointers(count);
    if (H5Aread(attribute, type, pointers.data()) >= 0) {
      for (char* text : pointers) {
        texts.emplace_back(text != nullptr ? text : "");
        H5free_memory(text);
      }
    }
  } else if (const std::size_t size = H5Tget_size(type); size <= 1 << 16) {
    std::string all(size * count, '\0');
    if (H5Aread(attribute, type, all.data()) >= 0) {
      for (std::size_t at = 0; at < all.size(); at += size) {
        texts.push_back(all.substr(at, std::min(size, all.find('\0', at) - at)));
      }
    }
  }
  return texts;
}

std::vector<double> numbersAttribute(hid_t object, const char* name) {
  constexpr hssize_t mostNumbers = 256;
  const Hdf5Id attribute(openAttribute(object, name));
  const hssize_t count = valuesIn(attribute);
  std::vector<double> numbers(count < 1 || count > mostNumbers ? 0 : count);
  if (!numbers.empty() && H5Aread(attribute, H5T_NATIVE_DOUBLE, numbers.data()) < 0) {
    numbers.clear();
  }
  return numbers;
}

std::optional<double> numberAttribute(hid_t object, const char* name) {
  const std::vector<double> numbers = numbersAttribute(object, name);
  return numbers.size() == 1 ? std::optional(numbers.front()) : std::nullopt;
}

void requireOwnStorage(hid_t dataset, const std::filesystem::path& file, std::string_view what) {
  const Hdf5Id storage(H5Dget_create_plist(dataset));
  if (H5Pget_layout(storage) == H5D_VIRTUAL || H5Pget_external_count(storage) > 0) {
    throw InputError("{} keeps {} in other files; copy them into one dataset.", file.string(), what);
  }
}

std::string unitAttribute(hid_t object) {
  for (const char* name : {"unit", "units", "Unit", "Units", "UNIT", "UNITS"}) {
    const std::vector<std::string> texts = textAttribute(object, name);
    if (texts.size() != 1) {
      continue;
    }
    const auto json = jsonTableIn(texts.front(), "The unit of an HDF5 dataset");
    for (const char* key : {"symbol", "name"}) {
      if (json.contains(key) && json[key].is_string()) {
        return json[key];
      }
    }
    return texts.front();
  }
  return {};
}

}  // namespace heatwake
