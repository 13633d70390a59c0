#pragma once

#include "heatwake/io/formats/support/samples.h"

namespace heatwake {

struct NrrdAxis {
  std::uint64_t size = 0;
  bool isTime = false;  ///< by its kind, label or unit
  bool isList = false;  ///< of values that have no position
  double spacing = noValue;
  std::string unit;
};

struct NrrdHeader {
  std::vector<NrrdAxis> axes;  ///< the fastest first
  SampleCoding coding;
  bool gzip = false;
  std::filesystem::path dataFile;
  std::uint64_t dataOffset = 0;
  std::uint64_t unpackedSkip = 0;  ///< bytes before the samples within a gzip stream
  std::string unit;                ///< of scale * stored + offset
  double scale = 1;
  double offset = 0;
  std::map<std::string, std::string> keyValues;
};

/// Through ITK's NrrdIO. That can only load the samples all at once, so they are left to the caller.
NrrdHeader readNrrdHeader(const std::filesystem::path& file);

}  // namespace heatwake
