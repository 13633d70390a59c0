#pragma once

#include "heatwake/io/formats/hdf5/library.h"

// Everything here needs the caller's Hdf5Turn.

namespace heatwake {

/// A dataset of real numbers.
struct Hdf5Entry {
  std::string path;
  Shape shape;
  bool integer = false;
  std::string unit;
  std::uint64_t address = 0;  ///< which all names of one dataset share

  std::uint64_t length() const { return std::ranges::max(shape); }
};

/// The numbers in a file, and which of them belong together.
struct Hdf5Catalogue {
  std::vector<Hdf5Entry> arrays;   ///< images and sequences
  std::vector<Hdf5Entry> vectors;  ///< n, n x 1 or 1 x n
  std::vector<std::string> externalLinks;

  /// The vectors that go with these frames by their name or unit, and lie no nearer to another sequence.
  std::vector<Hdf5Entry> timeVectorsFor(const Hdf5Entry& frames) const;
  std::vector<Hdf5Entry> tablesFor(const Hdf5Entry& frames) const;
};

/// Follows no link out of the file, and leaves out ground truth: an inspection must not see its answer. An
/// array with several names is listed once, by the `wanted` one if that is among them.
Hdf5Catalogue catalogueHdf5(hid_t root, const std::filesystem::path& file, std::string_view wanted);

/// By its unit, or by a name such as times_ms.
std::optional<double> secondsPerValue(const Hdf5Entry& vector);

std::vector<double> readHdf5Vector(hid_t root, const Hdf5Entry& vector, const std::filesystem::path& file);

}  // namespace heatwake
