#include "heatwake/io/result/digest.h"

#include <array>
#include <fstream>

#include <fmt/format.h>
#include <nettle/sha2.h>

namespace heatwake {
namespace {

class Sha256 {
 public:
  Sha256() { sha256_init(&state_); }

  void add(std::string_view bytes) {
    sha256_update(&state_, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
  }

  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest() {
    std::array<std::uint8_t, SHA256_DIGEST_SIZE> bytes{};
    sha256_digest(&state_, bytes.size(), bytes.data());
    return bytes;
  }

 private:
  sha256_ctx state_{};
};

}  // namespace

std::string sha256Of(const std::vector<std::filesystem::path>& files, const Progress& progress) {
  Sha256 hash;
  std::vector<char> block(1 << 18);
  for (const std::filesystem::path& file : files) {
    std::ifstream stream(file, std::ios::binary);
    while (stream) {
      stream.read(block.data(), std::ssize(block));
      hash.add({block.data(), static_cast<std::size_t>(stream.gcount())});
      progress(0);
    }
    if (!stream.eof()) {
      return "";
    }
  }
  return fmt::format("{:02x}", fmt::join(hash.digest(), ""));
}

std::string rawSha256Of(std::string_view text) {
  Sha256 hash;
  hash.add(text);
  const auto bytes = hash.digest();
  return {bytes.begin(), bytes.end()};
}

}  // namespace heatwake
