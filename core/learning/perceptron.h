#pragma once

#include <span>
#include <vector>

#include "heatwake/core/support/progress.h"

namespace heatwake {

using NumberRows = std::vector<std::vector<double>>;

/// Two layers of tanh neurons. A neuron's row holds a weight for each of its inputs, and then its bias.
struct Perceptron {
  NumberRows hidden;
  NumberRows output;

  std::vector<double> operator()(std::span<const double> inputs) const;
};

/// A row for each example. The answers should lie well within -1 to 1.
struct PerceptronLesson {
  /// OpenCV shares more than these among threads, and then adds their gradients in no fixed order.
  static constexpr int mostExamples = 1500;

  NumberRows inputs;
  NumberRows answers;
};

/// By OpenCV's resilient back-propagation, which is loaded only now. The same lesson gives the same weights.
Perceptron fitPerceptron(const PerceptronLesson& lesson, const Progress& progress = {});

}  // namespace heatwake
