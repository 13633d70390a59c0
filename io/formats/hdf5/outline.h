#pragma once

#include <span>

#include "heatwake/io/formats/hdf5/library.h"

namespace heatwake {

/// A new HDF5 file with empty places for its large arrays.
///
/// HDF5 1.10 cannot close a file after a failed write, and then crashes at exit. So room is checked first,
/// the library writes only the outline, and the arrays go into it through OutputFile.
class Hdf5Outline {
 public:
  /// Enough bytes for the names and attributes.
  static constexpr std::uint64_t room = 64 << 10;

  Hdf5Outline(const std::filesystem::path& file, const char* format, int version);

  hid_t createDataset(const char* name, hid_t type, const std::vector<hsize_t>& sizes) const;
  void addNumbers(const char* name, std::span<const double> numbers, const char* units) const;
  void setValue(hid_t object, const char* name, hid_t type, const void* values, hsize_t count = 1) const;
  void setTexts(hid_t object, const char* name, const std::vector<const char*>& texts) const;
  /// Where a dataset's values go. It must have some.
  std::uint64_t offsetOf(hid_t dataset) const;

 private:
  std::int64_t checked(std::int64_t result) const;

  Hdf5Turn turn_;
  std::filesystem::path file_;
  Hdf5Id root_;
};

}  // namespace heatwake
