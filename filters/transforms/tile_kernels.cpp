#include "heatwake/filters/transforms/tile_kernels.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <numbers>

// Highway compiles this file once for each instruction set, and picks one at run time. Vectors whose size is
// not fixed cannot be held in arrays.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "heatwake/filters/transforms/tile_kernels.cpp"
#include <hwy/foreach_target.h>
// This must follow.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace heatwake::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, 16>;
using FloatVector = hn::Vec<Floats>;
constexpr Floats floats;
constexpr int lanes = hn::MaxLanes(floats);

template <class Sample>
HWY_INLINE FloatVector samplesAt(const std::byte* bytes) {
  const auto samples = hn::LoadU(hn::Rebind<Sample, Floats>(), reinterpret_cast<const Sample*>(bytes));
  if constexpr (std::is_same_v<Sample, float>) {
    return hn::IfThenElse(hn::IsInf(samples), hn::Set(floats, noPixel), samples);
  } else {
    return hn::ConvertTo(floats, hn::PromoteTo(hn::Rebind<std::int32_t, Floats>(), samples));
  }
}

template <class Sample>
void loadAs(const SampleRows& samples, std::size_t first, std::span<const float> origins, Tile& tile) {
  constexpr std::size_t rowsAhead = 3;  // the processor does not foresee the jump to the next frame
  const int count = static_cast<int>(origins.size());
  const float* origin = origins.data();
  const auto scale = hn::Set(floats, samples.scale);
  const auto clipLevel = hn::Set(floats, samples.clipLevel);
  for (std::size_t row = 0; row < samples.rows.size(); ++row) {
    const std::byte* from = samples.rows[row] + first * sizeof(Sample);
    const std::byte* ahead =
        samples.rows[std::min(row + rowsAhead, samples.rows.size() - 1)] + first * sizeof(Sample);
    float* to = tile[static_cast<int>(row)];
    int x = 0;
    for (; x + lanes <= count; x += lanes) {
      __builtin_prefetch(ahead + x * sizeof(Sample), 0, 2);
      const auto sample = samplesAt<Sample>(from + x * sizeof(Sample));
      const auto value = (sample - hn::LoadU(floats, origin + x)) * scale;
      hn::Store(hn::IfThenElse(sample == clipLevel, hn::Set(floats, noPixel), value), floats, to + x);
    }
    for (; x < count; ++x) {
      Sample stored;
      std::memcpy(&stored, from + x * sizeof(Sample), sizeof(Sample));
      const float sample = stored;
      to[x] =
          sample == samples.clipLevel || std::isinf(sample) ? noPixel : (sample - origin[x]) * samples.scale;
    }
    std::fill(to + count, to + tile.width(), noPixel);
  }
}

void loadTileIn(const SampleRows& samples, std::size_t first, std::span<const float> origins, Tile& tile) {
  (samples.areCounts ? loadAs<std::uint16_t> : loadAs<float>)(samples, first, origins, tile);
}

/// Of a positive, normal number: 2^n (1 + f) with |f| <= 1/3. Highway's Log() serves every number, and takes
/// twice as long.
HWY_INLINE FloatVector logarithmOf(FloatVector value) {
  const hn::RebindToSigned<Floats> integers;
  const auto bits = hn::BitCast(integers, value);
  const auto n = hn::ShiftRight<23>(bits - hn::BitCast(integers, hn::Set(floats, 2.0F / 3)));
  const auto f = hn::BitCast(floats, bits - hn::ShiftLeft<23>(n)) - hn::Set(floats, 1);
  // ln(1 + f) = f + f^2 p(f), fitted by least squares at Chebyshev's nodes to 5e-8.
  constexpr std::array p = {-0.156850158F, 0.17210587F,  -0.163524006F, 0.197815025F,
                            -0.250119415F, 0.333381613F, -0.499998596F};
  auto sum = hn::Set(floats, p[0]);
#pragma GCC unroll 8
  for (std::size_t i = 1; i < p.size(); ++i) {
    sum = hn::MulAdd(sum, f, hn::Set(floats, p[i]));
  }
  return hn::MulAdd(hn::ConvertTo(floats, n), hn::Set(floats, std::numbers::ln2_v<float>),
                    hn::MulAdd(sum, f * f, f));
}

constexpr int framesPerGroup = 8;

/// Adds a few frames to some sums, a step of pixels at a time. Their terms stay in the registers, so the next
/// frames arrive from memory while these are worked on.
template <class Sample, bool logarithmic>
struct GroupAdder {
  static constexpr int vectors = lanes == 16 ? 2 : 1;
  static constexpr int step = vectors * lanes;
  using Rows = std::array<const std::byte*, framesPerGroup>;

  float scale;
  float clipLevel;
  float least;
  const Tile& weights;
  std::size_t firstFrame;

  HWY_INLINE FloatVector termOf(FloatVector sample, FloatVector origin) const {
    auto term = (sample - origin) * hn::Set(floats, scale);
    if constexpr (logarithmic) {
      // Zero times the rise keeps its NaN.
      term = hn::MulAdd(term, hn::Zero(floats), logarithmOf(hn::Max(term, hn::Set(floats, least))));
    }
    return hn::IfThenElse(sample == hn::Set(floats, clipLevel), hn::Set(floats, noPixel), term);
  }

  HWY_INLINE void addStep(const Rows& rows, const float* origins, float* const* sums, std::size_t x) const {
    // NOLINTBEGIN(modernize-avoid-c-arrays): std::array would drop the vectors' attributes
    FloatVector terms[framesPerGroup][vectors];
    FloatVector part[vectors];
    // NOLINTEND(modernize-avoid-c-arrays)
#pragma GCC unroll 16
    for (int i = 0; i < framesPerGroup * vectors; ++i) {
      const std::size_t at = x + i % vectors * lanes;
      terms[i / vectors][i % vectors] =
          termOf(samplesAt<Sample>(rows[i / vectors] + at * sizeof(Sample)), hn::LoadU(floats, origins + at));
    }
    for (int sum = 0; sum < weights.rows(); ++sum) {
      const float* weight = weights[sum] + firstFrame;
#pragma GCC unroll 16
      for (int i = 0; i < framesPerGroup * vectors; ++i) {
        const auto factor = hn::Set(floats, weight[i / vectors]);
        const auto term = terms[i / vectors][i % vectors];
        part[i % vectors] = i < vectors ? factor * term : hn::MulAdd(factor, term, part[i % vectors]);
      }
      float* to = sums[sum] + x;
#pragma GCC unroll 2
      for (int i = 0; i < vectors; ++i) {
        hn::StoreU(hn::LoadU(floats, to + i * lanes) + part[i], floats, to + i * lanes);
      }
    }
  }

  /// Less than a step, through padded copies.
  void addRest(const Rows& rows, std::span<const float> origins, std::span<float* const> sums,
               std::size_t x) const {
    const std::size_t count = origins.size() - x;
    std::array<std::array<Sample, step>, framesPerGroup> samples{};
    Rows padded{};
    for (int row = 0; row < framesPerGroup; ++row) {
      std::memcpy(samples[row].data(), rows[row] + x * sizeof(Sample), count * sizeof(Sample));
      padded[row] = reinterpret_cast<const std::byte*>(samples[row].data());
    }
    std::array<float, step> origin{};
    std::copy_n(&origins[x], count, origin.begin());
    std::vector<std::array<float, step>> parts(sums.size());
    std::vector<float*> places(sums.size());
    std::ranges::transform(parts, places.begin(), [](auto& part) { return part.data(); });
    addStep(padded, origin.data(), places.data(), 0);
    for (std::size_t sum = 0; sum < sums.size(); ++sum) {
      std::transform(sums[sum] + x, sums[sum] + x + count, places[sum], sums[sum] + x, std::plus());
    }
  }
};

template <class Sample, bool logarithmic>
void addFramesAs(const SampleRows& samples, std::size_t first, std::span<const float> origins,
                 const Tile& weights, float least, std::span<float* const> sums) {
  using Adder = GroupAdder<Sample, logarithmic>;
  // The last group is filled up with the last frame, whose further weights are zero.
  const auto rowsFrom = [&](std::size_t frame) {
    typename Adder::Rows rows{};
    for (const std::byte*& row : rows) {
      row = samples.rows[std::min(frame++, samples.rows.size() - 1)] + first * sizeof(Sample);
    }
    return rows;
  };
  for (std::size_t frame = 0; frame < samples.rows.size(); frame += framesPerGroup) {
    const Adder adder{samples.scale, samples.clipLevel, least, weights, frame};
    const auto rows = rowsFrom(frame);
    const auto ahead = rowsFrom(frame + framesPerGroup);
    std::size_t x = 0;
    for (; x + Adder::step <= origins.size(); x += Adder::step) {
#pragma GCC unroll 8
      for (const std::byte* row : ahead) {
        __builtin_prefetch(row + x * sizeof(Sample), 0, 2);
      }
      adder.addStep(rows, origins.data(), sums.data(), x);
    }
    if (x < origins.size()) {
      adder.addRest(rows, origins, sums, x);
    }
  }
}

void addFramesIn(const SampleRows& samples, std::size_t first, std::span<const float> origins,
                 const Tile& weights, std::optional<float> least, std::span<float* const> sums) {
  const auto ofCounts = least ? addFramesAs<std::uint16_t, true> : addFramesAs<std::uint16_t, false>;
  const auto ofFloats = least ? addFramesAs<float, true> : addFramesAs<float, false>;
  (samples.areCounts ? ofCounts : ofFloats)(samples, first, origins, weights, least.value_or(0), sums);
}

/// Plain arithmetic, which the compiler turns into this target's vectors.
template <class Sample>
void addDeparturesAs(const std::byte* samples, LinearScale scale, float clipLevel,
                     const float* HWY_RESTRICT origins, std::span<float> sums) {
  float* HWY_RESTRICT sum = sums.data();
  for (std::size_t x = 0; x < sums.size(); ++x) {
    Sample sample;
    std::memcpy(&sample, samples + x * sizeof(Sample), sizeof(Sample));
    const float value =
        std::is_same_v<Sample, float> ? sample : static_cast<float>(scale.scale * sample + scale.offset);
    sum[x] += value == clipLevel || std::abs(value) > std::numeric_limits<float>::max() ? noPixel
                                                                                        : value - origins[x];
  }
}

void addDeparturesIn(const StoredFrame& frame, LinearScale scale, float clipLevel,
                     std::span<const float> origins, std::span<float> sums) {
  (frame.type == SampleType::uint16
       ? addDeparturesAs<std::uint16_t>
       : addDeparturesAs<float>)(frame.bytes.data(), scale, clipLevel, origins.data(), sums);
}

// As many sums as fit in the registers beside their terms.
constexpr int blockRows = 6;
constexpr int blockVectors = lanes == 16 ? 4 : 2;

template <int rows>
void addBlock(const Tile& weights, const Tile& terms, int first, int count, Tile& sums, int row, int column) {
  if constexpr (rows > 1) {
    if (row + rows > sums.rows()) {
      addBlock<rows - 1>(weights, terms, first, count, sums, row, column);
      return;
    }
  }
  // NOLINTBEGIN(modernize-avoid-c-arrays): std::array would drop the vectors' attributes
  FloatVector block[rows * blockVectors];
  FloatVector term[blockVectors];
  // NOLINTEND(modernize-avoid-c-arrays)
#pragma GCC unroll 24
  for (int i = 0; i < rows * blockVectors; ++i) {
    block[i] = hn::Zero(floats);
  }
  const float* weight = weights[row] + first;
  const float* values = terms[first] + column;
  for (int k = 0; k < count; ++k, values += terms.stride()) {
#pragma GCC unroll 4
    for (int i = 0; i < blockVectors; ++i) {
      term[i] = hn::Load(floats, values + i * lanes);
    }
#pragma GCC unroll 24
    for (int i = 0; i < rows * blockVectors; ++i) {
      const auto factor = hn::Set(floats, weight[i / blockVectors * weights.stride() + k]);
      block[i] = hn::MulAdd(factor, term[i % blockVectors], block[i]);
    }
  }
#pragma GCC unroll 24
  for (int i = 0; i < rows * blockVectors; ++i) {
    float* sum = sums[row + i / blockVectors] + column + i % blockVectors * lanes;
    hn::Store(hn::Load(floats, sum) + block[i], floats, sum);
  }
}

void addWeightedRowsIn(const Tile& weights, const Tile& terms, int count, Tile& sums, bool lowerOnly) {
  constexpr int termsAtOnce = 128;  // a strip of so many stays in the first-level cache
  for (int column = 0; column < sums.width(); column += blockVectors * lanes) {
    for (int first = 0; first < count; first += termsAtOnce) {
      for (int row = lowerOnly ? column : 0; row < sums.rows(); row += blockRows) {
        addBlock<blockRows>(weights, terms, first, std::min(termsAtOnce, count - first), sums, row, column);
      }
    }
  }
}

void standardiseColumnsIn(Tile& tile, int rows, std::span<float> factors) {
  const std::size_t stride = tile.stride();
  for (int x = 0; x < tile.width(); x += lanes) {
    float* const top = tile[0] + x;
    const float* const end = top + rows * stride;
    auto mean = hn::Zero(floats);
    for (const float* at = top; at != end; at += stride) {
      mean += hn::Load(floats, at);
    }
    mean /= hn::Set(floats, static_cast<float>(rows));
    // What rounding left of the mean is summed too.
    auto rest = hn::Zero(floats);
    auto squares = hn::Zero(floats);
    for (const float* at = top; at != end; at += stride) {
      const auto departure = hn::Load(floats, at) - mean;
      rest += departure;
      squares = hn::MulAdd(departure, departure, squares);
    }
    rest /= hn::Set(floats, static_cast<float>(rows));
    const auto varies = hn::And(squares > hn::Zero(floats), hn::IsFinite(squares));
    const auto factor = hn::IfThenElseZero(varies, hn::Set(floats, 1) / hn::Sqrt(squares));
    for (float* at = top; at != end; at += stride) {
      hn::Store(hn::IfThenElseZero(varies, (hn::Load(floats, at) - mean - rest) * factor), floats, at);
    }
    hn::StoreU(factor, floats, factors.data() + x);
  }
}

void transposeIn(const Tile& tile, Tile& turned) {
  const std::size_t stride = tile.stride();
  for (int row = 0; row < tile.rows(); row += 4) {
    for (int column = 0; column < turned.rows(); column += 4) {
      const float* from = tile[row] + column;
#if HWY_TARGET == HWY_SCALAR
      for (int i = 0; i < 16; ++i) {
        turned[column + i % 4][row + i / 4] = from[i / 4 * stride + i % 4];
      }
#else
      const hn::Full128<float> four;
      const auto [a, b] = std::pair(hn::Load(four, from), hn::Load(four, from + stride));
      const auto [c, d] = std::pair(hn::Load(four, from + 2 * stride), hn::Load(four, from + 3 * stride));
      const auto [left, right] = std::pair(hn::InterleaveLower(four, a, c), hn::InterleaveUpper(four, a, c));
      const auto [low, high] = std::pair(hn::InterleaveLower(four, b, d), hn::InterleaveUpper(four, b, d));
      float* to = turned[column] + row;
      const std::size_t down = turned.stride();
      hn::Store(hn::InterleaveLower(four, left, low), four, to);
      hn::Store(hn::InterleaveUpper(four, left, low), four, to + down);
      hn::Store(hn::InterleaveLower(four, right, high), four, to + 2 * down);
      hn::Store(hn::InterleaveUpper(four, right, high), four, to + 3 * down);
#endif
    }
  }
}

HWY_INLINE void toPolarAt(float* real, float* imaginary) {
  const auto pi = hn::Set(floats, std::numbers::pi_v<float>);
  const auto x = hn::LoadU(floats, real);
  const auto y = hn::LoadU(floats, imaginary);
  const auto amplitude = hn::Sqrt(hn::MulAdd(x, x, y * y));
  auto angle = hn::Atan(floats, hn::Min(hn::Abs(x), hn::Abs(y)) / hn::Max(hn::Abs(x), hn::Abs(y)));
  angle = hn::IfThenElse(hn::Abs(y) > hn::Abs(x), pi * hn::Set(floats, 0.5F) - angle, angle);
  angle = hn::CopySign(hn::IfThenElse(x < hn::Zero(floats), pi - angle, angle), y);
  hn::StoreU(amplitude, floats, real);
  hn::StoreU(hn::IfThenElse(amplitude > hn::Zero(floats), angle, hn::Set(floats, noPixel)), floats,
             imaginary);
}

void toPolarIn(std::span<float> real, std::span<float> imaginary) {
  const std::size_t rest = real.size() % lanes;
  for (std::size_t first = 0; first + rest < real.size(); first += lanes) {
    toPolarAt(&real[first], &imaginary[first]);
  }
  std::array<float, lanes> xs{};
  std::array<float, lanes> ys{};
  std::ranges::copy(real.last(rest), xs.begin());
  std::ranges::copy(imaginary.last(rest), ys.begin());
  toPolarAt(xs.data(), ys.data());
  std::copy_n(xs.begin(), rest, real.last(rest).begin());
  std::copy_n(ys.begin(), rest, imaginary.last(rest).begin());
}

}  // namespace heatwake::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace heatwake {

Tile::Tile(int rows, int columns)
    : rows_(rows),
      width_((columns + stripWidth - 1) / stripWidth * stripWidth),
      values_(static_cast<float*>(std::aligned_alloc(64, std::max(rows, 1) * stride() * sizeof(float))),
              std::free) {
  if (values_ == nullptr) {
    throw std::bad_alloc();
  }
  clear();
}

void Tile::clear() { std::fill_n(values_.get(), rows_ * stride(), 0.0F); }

HWY_EXPORT(loadTileIn);
HWY_EXPORT(addFramesIn);
HWY_EXPORT(addDeparturesIn);
HWY_EXPORT(addWeightedRowsIn);
HWY_EXPORT(standardiseColumnsIn);
HWY_EXPORT(transposeIn);
HWY_EXPORT(toPolarIn);

void loadTile(const SampleRows& samples, std::size_t first, std::span<const float> origins, Tile& tile) {
  HWY_DYNAMIC_DISPATCH(loadTileIn)(samples, first, origins, tile);
}

void addFrames(const SampleRows& samples, std::size_t first, std::span<const float> origins,
               const Tile& weights, std::optional<float> least, std::span<float* const> sums) {
  HWY_DYNAMIC_DISPATCH(addFramesIn)(samples, first, origins, weights, least, sums);
}

void addWeightedRows(const Tile& weights, const Tile& terms, int count, Tile& sums, bool lowerOnly) {
  HWY_DYNAMIC_DISPATCH(addWeightedRowsIn)(weights, terms, count, sums, lowerOnly);
}

void addDepartures(const StoredFrame& frame, LinearScale scale, float clipLevel,
                   std::span<const float> origins, std::span<float> sums) {
  HWY_DYNAMIC_DISPATCH(addDeparturesIn)(frame, scale, clipLevel, origins, sums);
}

void standardiseColumns(Tile& tile, int rows, std::span<float> factors) {
  HWY_DYNAMIC_DISPATCH(standardiseColumnsIn)(tile, rows, factors);
}

void transpose(const Tile& tile, Tile& turned) { HWY_DYNAMIC_DISPATCH(transposeIn)(tile, turned); }

void toPolar(std::span<float> real, std::span<float> imaginary) {
  HWY_DYNAMIC_DISPATCH(toPolarIn)(real, imaginary);
}

}  // namespace heatwake
#endif
