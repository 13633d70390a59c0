#include "heatwake/io/formats/support/slab_cache.h"

#include <algorithm>
#include <list>
#include <mutex>

namespace heatwake {
namespace {

class SlabCache {
 public:
  SlabCache(const FrameLayout& layout, int framesPerSlab, SlabLoader load, std::size_t slabBytes)
      : layout_(layout), load_(std::move(load)) {
    const std::size_t wanted = std::clamp(framesPerSlab, 1, layout.extent.frames);
    const std::size_t fitting = std::max<std::size_t>(1, slabBytes / layout.frameBytes());
    const std::size_t pieces = (wanted + fitting - 1) / fitting;
    depth_ = static_cast<int>((wanted + pieces - 1) / pieces);
    capacity_ = std::clamp<std::size_t>(2 * fitting / depth_, 2, 64);
  }

  StoredFrame frame(int frame) {
    const int first = frame - frame % depth_;
    const std::size_t size = layout_.frameBytes();
    const Bytes samples = slabFrom(first).part((frame - first) * size, size);
    StoredFrame decoded = decodeFrame(samples, layout_);
    if (decoded.owner != samples.owner) {
      return decoded;
    }
    // A frame that somebody keeps must not keep its whole slab.
    const Buffer copy(size);
    std::ranges::copy(samples.view, copy.data());
    return decodeSamples(copy.bytes(), layout_.coding);
  }

 private:
  struct Slab {
    int first;
    Bytes bytes;
  };

  std::optional<Bytes> find(int first) {
    const std::scoped_lock lock(listMutex_);
    const auto slab = std::ranges::find(slabs_, first, &Slab::first);
    if (slab == slabs_.end()) {
      return std::nullopt;
    }
    slabs_.splice(slabs_.begin(), slabs_, slab);
    return slab->bytes;
  }

  /// Threads whose slabs are here work on during a load, so they are done with a slab before it is pushed
  /// out.
  Bytes slabFrom(int first) {
    if (auto slab = find(first)) {
      return *slab;
    }
    const std::scoped_lock loading(loadMutex_);
    if (auto slab = find(first)) {
      return *slab;
    }
    const int count = std::min(depth_, layout_.extent.frames - first);
    const Buffer slab(count * layout_.frameBytes());
    load_(first, count, slab.span());

    const std::scoped_lock lock(listMutex_);
    slabs_.push_front({first, slab.bytes()});
    if (slabs_.size() > capacity_) {
      slabs_.pop_back();
    }
    return slab.bytes();
  }

  FrameLayout layout_;
  SlabLoader load_;
  int depth_ = 1;
  std::size_t capacity_ = 2;
  std::mutex loadMutex_;
  std::mutex listMutex_;
  std::list<Slab> slabs_;  ///< the last used first
};

}  // namespace

FrameSource framesFromSlabs(const FrameLayout& layout, int framesPerSlab, SlabLoader load,
                            std::size_t slabBytes) {
  return [cache = std::make_shared<SlabCache>(layout, framesPerSlab, std::move(load), slabBytes)](int frame) {
    return cache->frame(frame);
  };
}

SlabLoader interleavedLoader(const FrameLayout& layout, std::size_t bandBytes,
                             std::function<Bytes(std::uint64_t offset, std::uint64_t size)> read) {
  return [layout, bandBytes, read = std::move(read)](int first, int count, std::span<std::byte> slab) {
    const std::size_t pixels = layout.extent.pixelsPerFrame();
    const std::size_t sampleBytes = layout.coding.bytes;
    const std::size_t curveBytes = layout.extent.frames * sampleBytes;
    const std::size_t band = std::max<std::size_t>(1, bandBytes / curveBytes);
    for (std::size_t pixel = 0; pixel < pixels; pixel += band) {
      const std::size_t curves = std::min(band, pixels - pixel);
      const Bytes block = read(pixel * curveBytes, curves * curveBytes);
      transposeSamples(block.view.data() + first * sampleBytes, slab.data() + pixel * sampleBytes,
                       {.rows = curves,
                        .columns = static_cast<std::size_t>(count),
                        .sourceStride = static_cast<std::size_t>(layout.extent.frames),
                        .targetStride = pixels,
                        .sampleBytes = sampleBytes});
    }
  };
}

}  // namespace heatwake
