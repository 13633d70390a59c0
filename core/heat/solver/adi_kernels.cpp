#include "heatwake/core/heat/solver/adi_kernels.h"

#include <algorithm>
#include <vector>

// Highway compiles this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "heatwake/core/heat/solver/adi_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace heatwake::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Index = std::ptrdiff_t;
using Wide = hn::CappedTag<float, 8>;
using Single = hn::CappedTag<float, 1>;

/// Keeps cells that the heat has not reached clear of denormal numbers, which are slow.
constexpr float trickle = 1e-22F;

float* scratchOf(Index size) {
  thread_local std::vector<float> scratch;
  scratch.resize(std::max<std::size_t>(scratch.size(), size));
  return scratch.data();
}

/// Lines of cells lie side by side, so one vector holds the same cell of several. This calls `work` with a
/// tag and a line, for whole vectors and then for the rest.
template <class Work>
HWY_INLINE void forLines(Index count, const Work& work) {
  const auto lanes = static_cast<Index>(hn::Lanes(Wide()));
  Index line = 0;
  for (; line + lanes <= count; line += lanes) {
    work(Wide(), line);
  }
  for (; line < count; ++line) {
    work(Single(), line);
  }
}

/// One cell of the elimination. Carrying the capacity rather than the pivot avoids all cancellation.
template <class Tag, class Vector>
HWY_INLINE void eliminateCell(Tag tag, Vector capacity, Vector heat, Vector link, float* value, float* weight,
                              float* carriedCapacity, float* carriedHeat) {
  const Vector held = capacity + hn::LoadU(tag, carriedCapacity);
  const Vector arrived = heat + hn::Set(tag, trickle) + hn::LoadU(tag, carriedHeat);
  const Vector inverse = hn::Set(tag, 1) / (held + link);
  const Vector share = link * inverse;
  hn::StoreU(share, tag, weight);
  hn::StoreU(arrived * inverse, tag, value);
  hn::StoreU(share * held, tag, carriedCapacity);
  hn::StoreU(share * arrived, tag, carriedHeat);
}

HWY_INLINE void substituteBack(float* values, const float* weights, Index stride, Index length, Index count) {
  for (Index cell = length - 1; cell-- > 0;) {
    float* value = values + cell * stride;
    const float* weight = weights + cell * count;
    forLines(count, [=](auto tag, Index line) HWY_ATTR {
      hn::StoreU(hn::MulAdd(hn::LoadU(tag, weight + line), hn::LoadU(tag, value + stride + line),
                            hn::LoadU(tag, value + line)),
                 tag, value + line);
    });
  }
}

HWY_FLATTEN void sweepDownIn(const AdiCells& all, int firstColumn, float step, float energy) {
  const AdiCells cells = all;  // a copy cannot be changed by the stores
  const Index plane = cells.plane();
  const Index count = std::min<Index>(columnsPerSweep, plane - firstColumn);
  float* carried = scratchOf((cells.layers + 2) * count);
  float* weights = carried + 2 * count;
  std::fill(carried, weights, 0.0F);
  for (Index layer = 0; layer < cells.layers; ++layer) {
    const float arriving = layer == 0 ? energy : 0;
    forLines(count, [=](auto tag, Index line) HWY_ATTR {
      const Index at = layer * plane + firstColumn + line;
      const auto rise = hn::LoadU(tag, cells.rise + at);
      const auto inflow = [=](const float* links, Index offset) HWY_ATTR {
        return hn::MulAdd(
            hn::LoadU(tag, links + at), hn::LoadU(tag, cells.rise + at + offset) - rise,
            hn::LoadU(tag, links + at - offset) * (hn::LoadU(tag, cells.rise + at - offset) - rise));
      };
      const auto loss = hn::LoadU(tag, cells.loss + at);
      const auto flow = hn::NegMulAdd(
          loss, rise,
          inflow(cells.alongX, 1) + inflow(cells.alongY, cells.width) + inflow(cells.down, plane));
      const auto half = hn::Set(tag, step / 2);
      eliminateCell(tag, hn::MulAdd(half, loss, hn::LoadU(tag, cells.capacity + at)),
                    hn::MulAdd(hn::Set(tag, step), flow,
                               hn::Set(tag, arriving) * hn::LoadU(tag, cells.heated + firstColumn + line)),
                    half * hn::LoadU(tag, cells.down + at), cells.change + at, weights + layer * count + line,
                    carried + line, carried + count + line);
    });
  }
  substituteBack(cells.change + firstColumn, weights, plane, cells.layers, count);
}

/// Solves (capacity + step / 2 * conductance) x = capacity * values in place, for `count` lines.
HWY_INLINE void conductAlong(const float* capacities, const float* links, float* values, float* scratch,
                             Index length, Index count, float step) {
  float* weights = scratch + 2 * count;
  std::fill(scratch, weights, 0.0F);
  for (Index first = 0; first < length * count; first += count) {
    forLines(count, [=](auto tag, Index line) HWY_ATTR {
      const Index at = first + line;
      const auto capacity = hn::LoadU(tag, capacities + at);
      eliminateCell(tag, capacity, capacity * hn::LoadU(tag, values + at),
                    hn::Set(tag, step / 2) * hn::LoadU(tag, links + at), values + at, weights + at,
                    scratch + line, scratch + count + line);
    });
  }
  substituteBack(values, weights, count, length, count);
}

void turnLinesIn(const float* HWY_RESTRICT from, float* HWY_RESTRICT to, Index length, Index lines) {
  Index done = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::Full128<float> four;
  // The last square of a row or a column may overlap the one before.
  for (; length >= 4 && lines >= 4 && done < lines; done += 4) {
    const Index y = std::min(done, lines - 4);
    for (Index column = 0; column < length; column += 4) {
      const Index x = std::min(column, length - 4);
      const auto a = hn::LoadU(four, from + y * length + x);
      const auto b = hn::LoadU(four, from + (y + 1) * length + x);
      const auto c = hn::LoadU(four, from + (y + 2) * length + x);
      const auto d = hn::LoadU(four, from + (y + 3) * length + x);
      const auto lowOfEven = hn::InterleaveLower(four, a, c);
      const auto lowOfOdd = hn::InterleaveLower(four, b, d);
      const auto highOfEven = hn::InterleaveUpper(four, a, c);
      const auto highOfOdd = hn::InterleaveUpper(four, b, d);
      hn::StoreU(hn::InterleaveLower(four, lowOfEven, lowOfOdd), four, to + x * lines + y);
      hn::StoreU(hn::InterleaveUpper(four, lowOfEven, lowOfOdd), four, to + (x + 1) * lines + y);
      hn::StoreU(hn::InterleaveLower(four, highOfEven, highOfOdd), four, to + (x + 2) * lines + y);
      hn::StoreU(hn::InterleaveUpper(four, highOfEven, highOfOdd), four, to + (x + 3) * lines + y);
    }
  }
#endif
  for (Index y = done; y < lines; ++y) {
    for (Index x = 0; x < length; ++x) {
      to[x * lines + y] = from[y * length + x];
    }
  }
}

HWY_FLATTEN void sweepSidewaysIn(const AdiCells& cells, int layer, float step) {
  const Index plane = cells.plane();
  const Index first = layer * plane;
  float* change = cells.change + first;
  float* rise = cells.rise + first;
  float* turned = scratchOf(2 * (plane + std::max(cells.width, cells.height)));
  conductAlong(cells.capacity + first, cells.alongY + first, change, turned + plane, cells.height,
               cells.width, step);
  turnLinesIn(change, turned, cells.width, cells.height);
  conductAlong(cells.turnedCapacity + first, cells.turnedAlongX + first, turned, turned + plane, cells.width,
               cells.height, step);
  turnLinesIn(turned, change, cells.height, cells.width);
  forLines(plane, [=](auto tag, Index cell) HWY_ATTR {
    hn::StoreU(hn::LoadU(tag, rise + cell) + hn::LoadU(tag, change + cell), tag, rise + cell);
  });
}

}  // namespace heatwake::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace heatwake {

HWY_EXPORT(sweepDownIn);
HWY_EXPORT(sweepSidewaysIn);
HWY_EXPORT(turnLinesIn);

void sweepDown(const AdiCells& cells, int firstColumn, float step, float energy) {
  HWY_DYNAMIC_DISPATCH(sweepDownIn)(cells, firstColumn, step, energy);
}

void sweepSideways(const AdiCells& cells, int layer, float step) {
  HWY_DYNAMIC_DISPATCH(sweepSidewaysIn)(cells, layer, step);
}

void turnLines(const float* from, float* to, std::ptrdiff_t length, std::ptrdiff_t lines) {
  HWY_DYNAMIC_DISPATCH(turnLinesIn)(from, to, length, lines);
}

}  // namespace heatwake
#endif
