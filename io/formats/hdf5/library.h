#pragma once

#include <mutex>

#include <hdf5.h>

#include "heatwake/io/formats/support/array_axes.h"

namespace heatwake {

/// Must live during every call into HDF5, which is not thread-safe in every build. It also keeps the library
/// from printing. Turns may be nested.
class Hdf5Turn {
 public:
  Hdf5Turn();
  ~Hdf5Turn();
  Hdf5Turn(const Hdf5Turn&) = delete;
  Hdf5Turn& operator=(const Hdf5Turn&) = delete;

 private:
  std::unique_lock<std::recursive_mutex> lock_;
  H5E_auto2_t printer_ = nullptr;
  void* printerData_ = nullptr;
};

/// Owns an identifier of any kind. That of a failed call is not valid(), and makes the calls that use it
/// fail.
class Hdf5Id {
 public:
  explicit Hdf5Id(hid_t id) : id_(id) {}
  ~Hdf5Id();
  Hdf5Id(const Hdf5Id&) = delete;
  Hdf5Id& operator=(const Hdf5Id&) = delete;

  bool valid() const { return id_ >= 0; }
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

/// The innermost cause of the last call's failure.
std::string hdf5Complaint();

/// For reading. Throws InputError if it fails.
hid_t openHdf5Root(const std::filesystem::path& file);

hid_t hdf5TypeOf(SampleType type);

/// Empty for a scalar.
Shape shapeOfSpace(hid_t space);

/// Empty if the object has no such attribute, or it is not text.
std::vector<std::string> textAttribute(hid_t object, const char* name);

/// Empty if the object has no such attribute, or it is not a few numbers.
std::vector<double> numbersAttribute(hid_t object, const char* name);
std::optional<double> numberAttribute(hid_t object, const char* name);

/// Throws InputError, which names the dataset as `what`, if reading it would open other files.
void requireOwnStorage(hid_t dataset, const std::filesystem::path& file, std::string_view what);

/// From an attribute named unit or units: a symbol, or a JSON object that has one. Empty if there is none.
std::string unitAttribute(hid_t object);

}  // namespace heatwake
