#include "heatwake/io/formats/hdf5/frames.h"

#include <algorithm>

#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/support/array_frames.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/mapped_file.h"
#include "heatwake/io/formats/support/slab_cache.h"

namespace heatwake {
namespace {

using Hdf5Sizes = std::vector<hsize_t>;

/// Whether the type is one that decodeSamples reads just as HDF5 would.
bool isPlainType(hid_t type) {
  if (H5Tget_class(type) == H5T_INTEGER) {
    return H5Tget_precision(type) == 8 * H5Tget_size(type);
  }
  const std::array reals = {H5T_IEEE_F32LE, H5T_IEEE_F32BE, H5T_IEEE_F64LE, H5T_IEEE_F64BE};
  return std::ranges::any_of(reals, [&](hid_t real) { return H5Tequal(type, real) > 0; });
}

void requireFilters(const Hdf5Array& array, hid_t storage) {
  for (int index = 0; index < H5Pget_nfilters(storage); ++index) {
    std::array<char, 64> name{};
    const H5Z_filter_t filter =
        H5Pget_filter2(storage, index, nullptr, nullptr, nullptr, name.size() - 1, name.data(), nullptr);
    if (H5Zfilter_avail(filter) <= 0) {
      throw InputError("{} is packed with HDF5 filter {} ({}), which is not installed; save it with gzip.",
                       array.file.string(), filter, name.data());
    }
  }
}

/// HDF5 reads a chunk that was never written as zeros, which would pass for a measurement.
std::uint64_t writtenFrames(const Hdf5Array& array, const Hdf5Sizes& chunk) {
  const Shape& shape = array.shape;
  const std::size_t time = shape.size() > 2 ? positionOfTime(shape, array.time) : shape.size();
  const std::uint64_t frames = time < shape.size() ? shape[time] : 1;
  const std::uint64_t depth = time < shape.size() ? chunk[time] : 1;
  std::uint64_t perLayer = 1;
  for (std::size_t axis = 0; axis < shape.size(); ++axis) {
    perLayer *= axis == time ? 1 : (shape[axis] + chunk[axis] - 1) / chunk[axis];
  }
  hsize_t written = 0;
  if (H5Dget_num_chunks(*array.dataset, Hdf5Id(H5Dget_space(*array.dataset)), &written) < 0) {
    throwDamaged(array.file, "the index of its chunks cannot be read");
  }
  // Those that are missing must all belong to the last frames.
  for (std::uint64_t index = 0; index < written / perLayer * perLayer; ++index) {
    Hdf5Sizes corner(shape.size());
    std::uint64_t rest = index % perLayer;
    for (std::size_t axis = 0; axis < shape.size(); ++axis) {
      const std::uint64_t across = axis == time ? 1 : (shape[axis] + chunk[axis] - 1) / chunk[axis];
      corner[axis] = (axis == time ? index / perLayer : rest % across) * chunk[axis];
      rest /= across;
    }
    hsize_t bytes = 0;
    if (H5Dget_chunk_storage_size(*array.dataset, corner.data(), &bytes) < 0 || bytes == 0) {
      throwDamaged(array.file,
                   fmt::format("part of frame {} was never written or is lost", index / perLayer * depth));
    }
  }
  return std::min<std::uint64_t>(frames, written / perLayer * depth);
}

void readHdf5Block(const Hdf5Array& array, SampleType type, const Hdf5Sizes& start, const Hdf5Sizes& count,
                   std::byte* target, int frame) {
  const Hdf5Turn turn;
  const Hdf5Id inFile(H5Dget_space(*array.dataset));
  const Hdf5Id inMemory(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
  if (H5Sselect_hyperslab(inFile, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr) < 0 ||
      H5Dread(*array.dataset, hdf5TypeOf(type), inMemory, inFile, H5P_DEFAULT, target) < 0) {
    throwDamaged(array.file, fmt::format("the frames from {} on cannot be read: {}", frame, hdf5Complaint()));
  }
}

/// With time last it goes band by band, each a chunk high, so that no chunk is unpacked twice for one slab.
SlabLoader hdf5Loader(const Hdf5Array& array, const FrameLayout& layout, std::size_t bandRows) {
  return [array, layout, bandRows](int first, int count, std::span<std::byte> slab) {
    const SampleType type = storedTypeOf(layout.coding);
    Hdf5Sizes start(array.shape.size(), 0);
    Hdf5Sizes sizes(array.shape.begin(), array.shape.end());
    if (sizes.size() > 2) {
      start[positionOfTime(array.shape, array.time)] = first;
      sizes[positionOfTime(array.shape, array.time)] = count;
    }
    if (!layout.interleaved || count == 1) {
      readHdf5Block(array, type, start, sizes, slab.data(), first);
      return;
    }
    const std::size_t rowAxis = keptAxes(array.shape).front();
    const std::size_t width = layout.extent.width;
    const std::size_t height = layout.extent.height;
    const auto frames = static_cast<std::size_t>(count);
    const Buffer band(std::min(bandRows, height) * width * frames * layout.coding.bytes);
    for (std::size_t top = 0; top < height; top += bandRows) {
      start[rowAxis] = top;
      sizes[rowAxis] = std::min(bandRows, height - top);
      readHdf5Block(array, type, start, sizes, band.data(), first);
      transposeSamples(band.data(), slab.data() + top * width * layout.coding.bytes,
                       {.rows = sizes[rowAxis] * width,
                        .columns = frames,
                        .sourceStride = frames,
                        .targetStride = width * height,
                        .sampleBytes = layout.coding.bytes});
    }
  };
}

}  // namespace

FrameLayout layoutOfHdf5(const Hdf5Array& array) {
  const Hdf5Id type(H5Dget_type(*array.dataset));
  SampleCoding coding{NumberKind::real, H5Tget_size(type),
                      H5Tget_order(type) == H5T_ORDER_BE ? std::endian::big : std::endian::little};
  if (H5Tget_class(type) == H5T_INTEGER) {
    coding.kind = H5Tget_sign(type) == H5T_SGN_NONE ? NumberKind::unsignedInteger : NumberKind::signedInteger;
  }
  if (!isReadable(coding)) {
    throwNotNumbers(array.file, fmt::format("numbers of {} bytes", coding.bytes));
  }
  return layoutOfArray(array.file, array.shape, IndexOrder::lastFastest, array.time, coding);
}

FrameSource hdf5Frames(const Hdf5Array& array, SequenceInfo& info) {
  const hid_t dataset = *array.dataset;
  const Hdf5Id storage(H5Dget_create_plist(dataset));
  const H5D_layout_t kind = H5Pget_layout(storage);
  requireOwnStorage(dataset, array.file, "its frames");
  FrameLayout layout = layoutOfHdf5(array);
  Hdf5Sizes chunk(array.shape.begin(), array.shape.end());
  if (kind == H5D_CHUNKED) {
    if (H5Pget_chunk(storage, static_cast<int>(chunk.size()), chunk.data()) < 0 ||
        std::ranges::min(chunk) == 0) {
      throwDamaged(array.file, "its chunks have no size");
    }
    requireFilters(array, storage);
    requirePackable(array.file, layout.extent, file_size(array.file));
    keepWholeFrames(info, array.file, writtenFrames(array, chunk));
  } else if (H5Dget_storage_size(dataset) < layout.totalBytes()) {
    throwDamaged(array.file, "its frames were never written");
  } else if (const haddr_t offset = H5Dget_offset(dataset);
             offset != HADDR_UNDEF && isPlainType(Hdf5Id(H5Dget_type(dataset)))) {
    return arrayFrames(mapFile(array.file), offset, layout, info);
  }

  layout.extent.frames = info.frames;
  layout.coding = codingOf(info.storedType);  // HDF5 converts
  const hsize_t depth = chunk.size() > 2 ? chunk[positionOfTime(array.shape, array.time)] : 1;
  const bool framewise = kind != H5D_CHUNKED && !layout.interleaved;
  return framesFromSlabs(layout, framewise ? 1 : static_cast<int>(std::min<hsize_t>(depth, info.frames)),
                         hdf5Loader(array, layout, chunk[keptAxes(array.shape).front()]));
}

}  // namespace heatwake
