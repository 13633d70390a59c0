#include "heatwake/core/learning/perceptron.h"

#include <cmath>
#include <numeric>

#include "heatwake/core/support/on_demand.h"

namespace heatwake {
namespace {

std::vector<double> firing(const NumberRows& neurons, std::span<const double> inputs) {
  std::vector<double> outputs;
  for (const auto& weights : neurons) {
    outputs.push_back(
        std::tanh(std::inner_product(inputs.begin(), inputs.end(), weights.begin(), weights.back())));
  }
  return outputs;
}

}  // namespace

std::vector<double> Perceptron::operator()(std::span<const double> inputs) const {
  return firing(output, firing(hidden, inputs));
}

Perceptron fitPerceptron(const PerceptronLesson& lesson, const Progress& progress) {
  return objectOnDemand<decltype(&fitPerceptron)>("perceptron", "heatwakeFitPerceptron")(lesson, progress);
}

}  // namespace heatwake
