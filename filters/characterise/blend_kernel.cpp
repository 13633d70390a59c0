#include "heatwake/filters/characterise/blend_kernel.h"

#include <algorithm>
#include <array>

// Highway compiles this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "heatwake/filters/characterise/blend_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace heatwake::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// The sums of so many numbers stay in registers.
template <int width>
HWY_INLINE void blendPiece(const Blends& blends, const float* from, float* to, std::ptrdiff_t length) {
  constexpr hn::CappedTag<float, width % 8 == 0 ? 8 : 4> tag;
  constexpr std::ptrdiff_t lanes = hn::MaxLanes(tag);
  const int* inputs = blends.inputs.data();
  const float* shares = blends.shares.data();
  int term = 0;
  for (const int end : blends.ends) {
    std::array<hn::Vec<decltype(tag)>, width / lanes> sums;
    sums.fill(hn::Zero(tag));
    for (; term < end; ++term) {
      const float* input = from + inputs[term] * length;
#pragma GCC unroll 16
      for (std::size_t part = 0; part < sums.size(); ++part) {
        sums[part] = hn::MulAdd(hn::Set(tag, shares[term]), hn::LoadU(tag, input + part * lanes), sums[part]);
      }
    }
#pragma GCC unroll 16
    for (std::size_t part = 0; part < sums.size(); ++part) {
      hn::StoreU(sums[part], tag, to + part * lanes);
    }
    to += length;
  }
}

void blendIn(const Blends& blends, const float* from, float* to, int length) {
  constexpr int wide = 64;
  for (int first = 0; first < length; first += length < wide ? blendGrain : wide) {
    if (length < wide) {
      blendPiece<blendGrain>(blends, from + first, to + first, length);
    } else {
      const int start = std::min(first, length - wide);  // the last piece may overlap the one before
      blendPiece<wide>(blends, from + start, to + start, length);
    }
  }
}

}  // namespace heatwake::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace heatwake {

HWY_EXPORT(blendIn);

void blend(const Blends& blends, const float* from, float* to, int length) {
  HWY_DYNAMIC_DISPATCH(blendIn)(blends, from, to, length);
}

}  // namespace heatwake
#endif
