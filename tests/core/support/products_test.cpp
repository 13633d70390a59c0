#include "heatwake/core/support/products.h"

#include <Eigen/LU>
#include <gtest/gtest.h>

namespace heatwake {
namespace {

TEST(Products, AreThoseOfEigenAtAnySize) {
  for (const int rows : {1, 3, 8, 12, 37, 1100}) {
    for (const int columns : {1, 2, 5, 9}) {
      const Eigen::MatrixXd a = Eigen::MatrixXd::Random(rows, 7);
      const Eigen::MatrixXd b = Eigen::MatrixXd::Random(7, columns);
      const Eigen::MatrixXd product = a.lazyProduct(b);
      EXPECT_TRUE(productOf(a, b).isApprox(product));
      EXPECT_TRUE(productOf(a.cast<float>(), b.cast<float>()).cast<double>().isApprox(product, 1e-5));
      EXPECT_TRUE(innerProductsOf(a, product).isApprox(a.transpose().lazyProduct(product)));
      EXPECT_TRUE(innerProductsOf(a, a).isApprox(a.transpose().lazyProduct(a)));
    }
  }
}

TEST(Products, EliminationLeavesTheSchurComplement) {
  constexpr int size = 11;
  constexpr int count = 6;
  constexpr int left = size - count;
  Eigen::MatrixXcd matrix = Eigen::MatrixXcd::Random(size, size);
  matrix = (matrix + matrix.transpose() + 20 * Eigen::MatrixXcd::Identity(size, size)).eval();
  const Eigen::MatrixXcd coupling = matrix.topRightCorner(count, left);
  const Eigen::MatrixXcd expected =
      matrix.bottomRightCorner(left, left) -
      coupling.transpose() * matrix.topLeftCorner(count, count).inverse() * coupling;
  Eigen::MatrixXd real = matrix.real();
  Eigen::MatrixXd imaginary = matrix.imag();
  eliminateSymmetric(columnsOf(real), columnsOf(imaginary), count);
  for (int row = 0; row < left; ++row) {
    for (int column = 0; column <= row; ++column) {
      EXPECT_NEAR(real(count + row, count + column), expected(row, column).real(), 1e-12);
      EXPECT_NEAR(imaginary(count + row, count + column), expected(row, column).imag(), 1e-12);
    }
  }
}

}  // namespace
}  // namespace heatwake
