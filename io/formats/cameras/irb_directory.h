#pragma once

#include <vector>

#include "heatwake/io/formats/support/bytes.h"

namespace heatwake {

inline constexpr std::string_view irbMagic{"\xFFIRB\0", 5};
inline constexpr std::uint64_t irbImageHeaderBytes = 1728;

struct IrbImage {
  std::uint64_t number = 0;
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
};

struct IrbDirectory {
  std::vector<IrbImage> images;  ///< in the order of time
  std::uint64_t end = 0;         ///< of all that it lists
  bool endsInCutLink = false;    ///< the file stops within a further directory
};

/// The file's first directory, and those that follow it in a chain.
IrbDirectory readIrbDirectory(const ByteSource& source);

}  // namespace heatwake
