#include "heatwake/filters/segmentation/blobs.h"

#include <algorithm>
#include <bit>
#include <map>

#include <boost/sort/spreadsort/integer_sort.hpp>

namespace heatwake {
namespace {

using boost::sort::spreadsort::integer_sort;

template <class Visit>
void forNeighbours(const Image& image, int pixel, Visit visit) {
  const int x = pixel % image.width;
  const int y = pixel / image.width;
  for (int row = std::max(y - 1, 0); row <= std::min(y + 1, image.height - 1); ++row) {
    for (int column = std::max(x - 1, 0); column <= std::min(x + 1, image.width - 1); ++column) {
      visit(row * image.width + column);
    }
  }
}

/// Equal heights keep the order of the pixels. The bits of positive floats rise with their values.
void sortHighestFirst(std::vector<int>& pixels, const Image& heights) {
  std::vector<std::uint64_t> keys(pixels.size());
  std::ranges::transform(pixels, keys.begin(), [&](int pixel) {
    return std::uint64_t{~std::bit_cast<std::uint32_t>(heights[pixel])} << 32U |
           static_cast<std::uint32_t>(pixel);
  });
  integer_sort(keys);
  std::ranges::transform(keys, pixels.begin(),
                         [](std::uint64_t key) { return static_cast<int>(key & 0xFFFFFFFFU); });
}

/// The pixels above the noise that connect to a significant one, highest first.
std::vector<int> highGround(const Image& heights, const Image& deviation, double threshold) {
  Mask taken(heights.width, heights.height);
  std::vector<int> pixels;
  const auto takeIfAbove = [&](int pixel, double deviations) {
    if (taken[pixel] == 0 && heights[pixel] > deviations * deviation[pixel]) {
      taken[pixel] = 1;
      pixels.push_back(pixel);
    }
  };
  for (int pixel = 0; pixel < static_cast<int>(heights.size()); ++pixel) {
    takeIfAbove(pixel, threshold);
  }
  for (std::size_t next = 0; next < pixels.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
    forNeighbours(heights, pixels[next], [&](int pixel) { takeIfAbove(pixel, 1); });
  }
  sortHighestFirst(pixels, heights);
  return pixels;
}

/// Each pixel leads to the summit of its hill.
class Basins {
 public:
  explicit Basins(std::size_t pixels) : uphill_(pixels, -1) {}

  bool holds(int pixel) const { return uphill_[pixel] >= 0; }
  bool leadsTo(int pixel, int to) const { return uphill_[pixel] == to; }
  void lead(int pixel, int to) { uphill_[pixel] = to; }
  int summitOf(int pixel) {
    while (uphill_[pixel] != pixel) {
      pixel = uphill_[pixel] = uphill_[uphill_[pixel]];
    }
    return pixel;
  }

 private:
  std::vector<int> uphill_;
};

}  // namespace

// Persistence-based clustering (Chazal, Guibas, Oudot and Skraba): flood from the top down.
std::vector<Blob> findBlobs(const Image& heights, const Image& deviation, double threshold) {
  const std::vector<int> pixels = highGround(heights, deviation, threshold);
  const auto standsAlone = [&](int summit, int pass) {
    constexpr double highestPass = 0.75;
    return heights[summit] - heights[pass] > threshold * deviation[summit] &&
           heights[pass] < highestPass * heights[summit];
  };
  Basins basins(heights.size());
  for (const int pixel : pixels) {
    int steepest = pixel;
    forNeighbours(heights, pixel, [&](int other) {
      steepest = basins.holds(other) && heights[other] >= heights[steepest] ? other : steepest;
    });
    int own = steepest == pixel ? pixel : basins.summitOf(steepest);
    basins.lead(pixel, own);
    forNeighbours(heights, pixel, [&](int other) {
      if (!basins.holds(other) || basins.leadsTo(other, own)) {
        return;
      }
      int lower = basins.summitOf(other);
      int higher = own;
      if (heights[lower] > heights[higher]) {
        std::swap(lower, higher);
      }
      if (lower != higher && !standsAlone(lower, pixel)) {
        basins.lead(lower, higher);
        own = higher;
      }
    });
  }

  std::map<int, Blob> bySummit;
  for (const int pixel : pixels) {
    const int summit = basins.summitOf(pixel);
    Blob& blob = bySummit.try_emplace(summit, summit, heights[summit]).first->second;
    if (heights[pixel] >= blob.height / 2) {
      blob.footprint.push_back(pixel);
      blob.score = std::max<double>(blob.score, heights[pixel] / deviation[pixel]);
    }
    if (heights[pixel] >= std::max(blob.height / 6, threshold * deviation[pixel])) {
      blob.skirt.push_back(pixel);
    }
  }
  std::vector<Blob> blobs;
  for (auto& [summit, blob] : bySummit) {
    if (blob.score > threshold) {
      integer_sort(blob.footprint);
      integer_sort(blob.skirt);
      blobs.push_back(std::move(blob));
    }
  }
  std::ranges::stable_sort(blobs, std::greater(), &Blob::height);
  return blobs;
}

}  // namespace heatwake
