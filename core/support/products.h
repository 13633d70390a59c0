#pragma once

#include <Eigen/Core>

#include "heatwake/core/support/dense_kernels.h"

namespace heatwake {

template <class Number>
using MatrixOf = Eigen::Matrix<Number, Eigen::Dynamic, Eigen::Dynamic>;

/// Of a matrix, or of a block of one.
template <class Matrix>
auto columnsOf(Matrix&& matrix) {
  return Columns<std::remove_pointer_t<decltype(matrix.data())>>{matrix.data(), matrix.rows(), matrix.cols(),
                                                                 matrix.outerStride()};
}

/// a b, several times as fast as Eigen's own.
template <class A, class B>
MatrixOf<typename A::Scalar> productOf(const A& a, const B& b) {
  using Factor = const Eigen::Ref<const MatrixOf<typename A::Scalar>>;
  MatrixOf<typename A::Scalar> product(a.rows(), b.cols());
  multiplyColumns(columnsOf(Factor(a)), columnsOf(Factor(b)), columnsOf(product));
  return product;
}

/// a' b
template <class A, class B>
MatrixOf<typename A::Scalar> innerProductsOf(const A& a, const B& b) {
  using Factor = const Eigen::Ref<const MatrixOf<typename A::Scalar>>;
  MatrixOf<typename A::Scalar> products(a.cols(), b.cols());
  dotColumns(columnsOf(Factor(a)), columnsOf(Factor(b)), columnsOf(products));
  return products;
}

}  // namespace heatwake
