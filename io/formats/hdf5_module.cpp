#include "heatwake/io/formats/hdf5_module.h"

#include "heatwake/core/support/on_demand.h"

namespace heatwake {

bool isHdf5(const std::filesystem::path& /*file*/, std::string_view head) {
  // A block of the user's may come first. MATLAB's marks a file whose axes are all reversed.
  const auto signedAt = [&](std::size_t offset) {
    return offset < head.size() && head.substr(offset).starts_with("\x89HDF\r\n\x1a\n");
  };
  return !head.starts_with("MATLAB") && (signedAt(0) || signedAt(512) || signedAt(1024) || signedAt(2048));
}

// By the version and the byte-order mark, since the first such files called themselves 7.0.
bool isMat73(std::string_view head) {
  using namespace std::string_view_literals;
  const std::string_view mark = head.size() >= 128 ? head.substr(124, 4) : "";
  return head.starts_with("MATLAB 7.3 MAT-file") ||
         (head.starts_with("MATLAB") && (mark == "\0\2IM"sv || mark == "\2\0MI"sv));
}

bool isMat(const std::filesystem::path& /*file*/, std::string_view head) {
  using namespace std::string_view_literals;
  // The text before the version and the byte-order mark is free.
  const std::string_view mark = head.size() >= 128 ? head.substr(124, 4) : "";
  return head.starts_with("MATLAB 5.0 MAT-file") || isMat73(head) || mark == "\0\1IM"sv || mark == "\1\0MI"sv;
}

const Hdf5Module& hdf5Module() {
  static const auto& loaded = objectOnDemand<Hdf5Module>("hdf5", "heatwakeHdf5");
  return loaded;
}

}  // namespace heatwake
