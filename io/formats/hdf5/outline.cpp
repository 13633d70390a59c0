#include "heatwake/io/formats/hdf5/outline.h"

#include "heatwake/io/formats/support/faults.h"

namespace heatwake {

Hdf5Outline::Hdf5Outline(const std::filesystem::path& file, const char* format, int version)
    : file_(file), root_(checked(H5Fcreate(file.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT))) {
  setTexts(root_, "format", {format});
  setValue(root_, "version", H5T_NATIVE_INT, &version);
}

std::int64_t Hdf5Outline::checked(std::int64_t result) const {
  if (result < 0) {
    throwUnwritable(file_, hdf5Complaint());
  }
  return result;
}

hid_t Hdf5Outline::createDataset(const char* name, hid_t type, const std::vector<hsize_t>& sizes) const {
  const Hdf5Id storage(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_alloc_time(storage, H5D_ALLOC_TIME_EARLY));
  checked(H5Pset_fill_time(storage, H5D_FILL_TIME_NEVER));
  checked(H5Pset_obj_track_times(storage, false));
  const Hdf5Id space(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr));
  return checked(H5Dcreate2(root_, name, type, space, H5P_DEFAULT, storage, H5P_DEFAULT));
}

void Hdf5Outline::addNumbers(const char* name, std::span<const double> numbers, const char* units) const {
  const Hdf5Id dataset(createDataset(name, H5T_NATIVE_DOUBLE, {numbers.size()}));
  checked(H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers.data()));
  setTexts(dataset, "units", {units});
}

void Hdf5Outline::setValue(hid_t object, const char* name, hid_t type, const void* values,
                           hsize_t count) const {
  const Hdf5Id space(count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &count, nullptr));
  const Hdf5Id attribute(checked(H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT)));
  checked(H5Awrite(attribute, type, values));
}

void Hdf5Outline::setTexts(hid_t object, const char* name, const std::vector<const char*>& texts) const {
  const Hdf5Id type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  setValue(object, name, type, texts.data(), texts.size());
}

std::uint64_t Hdf5Outline::offsetOf(hid_t dataset) const {
  checked(H5Fflush(root_, H5F_SCOPE_LOCAL));
  return checked(static_cast<std::int64_t>(H5Dget_offset(dataset)));
}

}  // namespace heatwake
