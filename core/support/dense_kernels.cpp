#include "heatwake/core/support/dense_kernels.h"

#include <algorithm>
#include <complex>
#include <vector>

// Highway compiles this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "heatwake/core/support/dense_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace heatwake::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Index = std::ptrdiff_t;

/// Two vectors of rows by four columns. Tiles may overlap, since each is written whole.
template <class Tag, class Number>
HWY_INLINE void multiplyTile(Tag tag, Columns<const Number> a, Columns<const Number> b,
                             Columns<Number> product, Index upper, Index lower, Index column) {
  const auto at = [&](Index offset) { return std::min(column + offset, b.columns - 1); };
  const Number* b0 = b[at(0)];
  const Number* b1 = b[at(1)];
  const Number* b2 = b[at(2)];
  const Number* b3 = b[at(3)];
  // NOLINTNEXTLINE(readability-isolate-declaration): scalable vectors cannot stand in an array
  auto u0 = hn::Zero(tag), u1 = u0, u2 = u0, u3 = u0, l0 = u0, l1 = u0, l2 = u0, l3 = u0;
  for (Index k = 0; k < a.columns; ++k) {
    const auto u = hn::LoadU(tag, a[k] + upper);
    const auto l = hn::LoadU(tag, a[k] + lower);
    u0 = hn::MulAdd(u, hn::Set(tag, b0[k]), u0);
    l0 = hn::MulAdd(l, hn::Set(tag, b0[k]), l0);
    u1 = hn::MulAdd(u, hn::Set(tag, b1[k]), u1);
    l1 = hn::MulAdd(l, hn::Set(tag, b1[k]), l1);
    u2 = hn::MulAdd(u, hn::Set(tag, b2[k]), u2);
    l2 = hn::MulAdd(l, hn::Set(tag, b2[k]), l2);
    u3 = hn::MulAdd(u, hn::Set(tag, b3[k]), u3);
    l3 = hn::MulAdd(l, hn::Set(tag, b3[k]), l3);
  }
  hn::StoreU(u0, tag, product[at(0)] + upper);
  hn::StoreU(l0, tag, product[at(0)] + lower);
  hn::StoreU(u1, tag, product[at(1)] + upper);
  hn::StoreU(l1, tag, product[at(1)] + lower);
  hn::StoreU(u2, tag, product[at(2)] + upper);
  hn::StoreU(l2, tag, product[at(2)] + lower);
  hn::StoreU(u3, tag, product[at(3)] + upper);
  hn::StoreU(l3, tag, product[at(3)] + lower);
}

template <class Number, std::size_t mostLanes = 32 / sizeof(Number)>
void multiplyAny(Columns<const Number> a, Columns<const Number> b, Columns<Number> product) {
  const hn::CappedTag<Number, mostLanes> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  if constexpr (mostLanes > 1) {
    if (a.rows < lanes) {
      return multiplyAny<Number, 1>(a, b, product);
    }
  }
  constexpr Index rowsInCache = 128;
  for (Index first = 0; first < a.rows; first += rowsInCache) {
    for (Index column = 0; column < b.columns; column += 4) {
      for (Index row = first; row < std::min(first + rowsInCache, a.rows); row += 2 * lanes) {
        multiplyTile(tag, a, b, product, std::min(row, a.rows - lanes), std::min(row + lanes, a.rows - lanes),
                     column);
      }
    }
  }
}

/// Adds two columns of a by four of b, over some of the rows.
template <class Number>
HWY_INLINE void dotTile(Columns<const Number> a, Columns<const Number> b, Columns<Number> products, Index i,
                        Index j, Index first, Index end) {
  const hn::ScalableTag<Number> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  const Number* left = a[i];
  const Number* right = a[std::min(i + 1, a.columns - 1)];
  const auto of = [&](Index offset) { return b[std::min(j + offset, b.columns - 1)]; };
  const Number* b0 = of(0);
  const Number* b1 = of(1);
  const Number* b2 = of(2);
  const Number* b3 = of(3);
  // NOLINTNEXTLINE(readability-isolate-declaration): scalable vectors cannot stand in an array
  auto l0 = hn::Zero(tag), l1 = l0, l2 = l0, l3 = l0, r0 = l0, r1 = l0, r2 = l0, r3 = l0;
  Index k = first;
  for (; k + lanes <= end; k += lanes) {
    const auto l = hn::LoadU(tag, left + k);
    const auto r = hn::LoadU(tag, right + k);
    l0 = hn::MulAdd(l, hn::LoadU(tag, b0 + k), l0);
    r0 = hn::MulAdd(r, hn::LoadU(tag, b0 + k), r0);
    l1 = hn::MulAdd(l, hn::LoadU(tag, b1 + k), l1);
    r1 = hn::MulAdd(r, hn::LoadU(tag, b1 + k), r1);
    l2 = hn::MulAdd(l, hn::LoadU(tag, b2 + k), l2);
    r2 = hn::MulAdd(r, hn::LoadU(tag, b2 + k), r2);
    l3 = hn::MulAdd(l, hn::LoadU(tag, b3 + k), l3);
    r3 = hn::MulAdd(r, hn::LoadU(tag, b3 + k), r3);
  }
  const auto add = [&](Index row, Index column, decltype(l0) sums) HWY_ATTR {
    if (row < a.columns && column < b.columns) {
      Number sum = hn::GetLane(hn::SumOfLanes(tag, sums));
      for (Index rest = k; rest < end; ++rest) {
        sum += a[row][rest] * b[column][rest];
      }
      products[column][row] += sum;
    }
  };
  add(i, j, l0);
  add(i, j + 1, l1);
  add(i, j + 2, l2);
  add(i, j + 3, l3);
  add(i + 1, j, r0);
  add(i + 1, j + 1, r1);
  add(i + 1, j + 2, r2);
  add(i + 1, j + 3, r3);
}

template <class Number>
void dotAny(Columns<const Number> a, Columns<const Number> b, Columns<Number> products) {
  constexpr Index rowsInCache = 4096 / sizeof(Number);
  const bool isSymmetric = a.data == b.data && a.columns == b.columns && a.stride == b.stride;
  for (Index j = 0; j < b.columns; ++j) {
    std::fill_n(products[j], a.columns, 0);
  }
  for (Index first = 0; first < a.rows; first += rowsInCache) {
    for (Index j = 0; j < b.columns; j += 4) {
      for (Index i = isSymmetric ? j : 0; i < a.columns; i += 2) {
        dotTile(a, b, products, i, j, first, std::min(first + rowsInCache, a.rows));
      }
    }
  }
  for (Index j = 0; isSymmetric && j < b.columns; ++j) {
    for (Index i = 0; i < j; ++i) {
      products[j][i] = products[i][j];
    }
  }
}

/// Takes the earlier columns, each times its factor, from some rows of one.
template <class Tag>
HWY_INLINE void reduceRows(Tag tag, Columns<double> real, Columns<double> imaginary,
                           const std::vector<std::complex<double>>& factors, Index column, Index row) {
  // Four sums, so that none waits for another.
  auto realOfReal = hn::LoadU(tag, real[column] + row);
  auto imaginaryOfImaginary = hn::LoadU(tag, imaginary[column] + row);
  auto realOfImaginary = hn::Zero(tag);
  auto imaginaryOfReal = hn::Zero(tag);
  for (Index earlier = 0; earlier < std::ssize(factors); ++earlier) {
    const auto fromReal = hn::LoadU(tag, real[earlier] + row);
    const auto fromImaginary = hn::LoadU(tag, imaginary[earlier] + row);
    realOfReal = hn::NegMulAdd(hn::Set(tag, factors[earlier].real()), fromReal, realOfReal);
    realOfImaginary = hn::MulAdd(hn::Set(tag, factors[earlier].imag()), fromImaginary, realOfImaginary);
    imaginaryOfImaginary =
        hn::NegMulAdd(hn::Set(tag, factors[earlier].real()), fromImaginary, imaginaryOfImaginary);
    imaginaryOfReal = hn::NegMulAdd(hn::Set(tag, factors[earlier].imag()), fromReal, imaginaryOfReal);
  }
  hn::StoreU(realOfReal + realOfImaginary, tag, real[column] + row);
  hn::StoreU(imaginaryOfImaginary + imaginaryOfReal, tag, imaginary[column] + row);
}

void eliminateSymmetricIn(Columns<double> real, Columns<double> imaginary, Index count) {
  const hn::CappedTag<double, 4> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  std::vector<std::complex<double>> inverses;
  std::vector<std::complex<double>> factors;
  for (Index column = 0; column < real.columns; ++column) {
    factors.resize(inverses.size());
    for (Index earlier = 0; earlier < std::ssize(inverses); ++earlier) {
      factors[earlier] = std::complex(real[earlier][column], imaginary[earlier][column]) * inverses[earlier];
    }
    // From the bottom, so that the last vector spills into the upper triangle.
    Index end = real.rows;
    for (; end > column && end >= lanes; end -= lanes) {
      reduceRows(tag, real, imaginary, factors, column, end - lanes);
    }
    for (; end > column; --end) {
      reduceRows(hn::CappedTag<double, 1>(), real, imaginary, factors, column, end - 1);
    }
    if (column < count) {
      inverses.push_back(1.0 / std::complex(real[column][column], imaginary[column][column]));
    }
  }
}

void multiplyFloats(Columns<const float> a, Columns<const float> b, Columns<float> product) {
  multiplyAny(a, b, product);
}
void multiplyDoubles(Columns<const double> a, Columns<const double> b, Columns<double> product) {
  multiplyAny(a, b, product);
}
void dotFloats(Columns<const float> a, Columns<const float> b, Columns<float> products) {
  dotAny(a, b, products);
}
void dotDoubles(Columns<const double> a, Columns<const double> b, Columns<double> products) {
  dotAny(a, b, products);
}

}  // namespace heatwake::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace heatwake {

HWY_EXPORT(multiplyFloats);
HWY_EXPORT(multiplyDoubles);
HWY_EXPORT(dotFloats);
HWY_EXPORT(dotDoubles);
HWY_EXPORT(eliminateSymmetricIn);

void multiplyColumns(Columns<const float> a, Columns<const float> b, Columns<float> product) {
  HWY_DYNAMIC_DISPATCH(multiplyFloats)(a, b, product);
}

void multiplyColumns(Columns<const double> a, Columns<const double> b, Columns<double> product) {
  HWY_DYNAMIC_DISPATCH(multiplyDoubles)(a, b, product);
}

void dotColumns(Columns<const float> a, Columns<const float> b, Columns<float> products) {
  HWY_DYNAMIC_DISPATCH(dotFloats)(a, b, products);
}

void dotColumns(Columns<const double> a, Columns<const double> b, Columns<double> products) {
  HWY_DYNAMIC_DISPATCH(dotDoubles)(a, b, products);
}

void eliminateSymmetric(Columns<double> real, Columns<double> imaginary, std::ptrdiff_t count) {
  HWY_DYNAMIC_DISPATCH(eliminateSymmetricIn)(real, imaginary, count);
}

}  // namespace heatwake
#endif
