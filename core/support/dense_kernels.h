#pragma once

#include <cstddef>

// Eigen is compiled for the oldest processor. These use the widest vectors of the one at hand.

namespace heatwake {

/// A matrix whose columns each lie in one piece.
template <class Number>
struct Columns {
  Number* data = nullptr;
  std::ptrdiff_t rows = 0;
  std::ptrdiff_t columns = 0;
  std::ptrdiff_t stride = rows;

  Number* operator[](std::ptrdiff_t column) const { return data + column * stride; }
};

/// product = a b
void multiplyColumns(Columns<const float> a, Columns<const float> b, Columns<float> product);
void multiplyColumns(Columns<const double> a, Columns<const double> b, Columns<double> product);

/// products = a' b, for long columns.
void dotColumns(Columns<const float> a, Columns<const float> b, Columns<float> products);
void dotColumns(Columns<const double> a, Columns<const double> b, Columns<double> products);

/// Eliminates the first `count` unknowns of a complex symmetric matrix, without pivots. Those columns then
/// hold L D, and the others the Schur complement. Only the lower triangle has a meaning, before and after.
void eliminateSymmetric(Columns<double> real, Columns<double> imaginary, std::ptrdiff_t count);

}  // namespace heatwake
