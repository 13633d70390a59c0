#include "heatwake/core/learning/perceptron.h"

#include <cmath>
#include <numeric>

#include <dlfcn.h>

#include "heatwake/core/support/locations.h"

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
  const std::filesystem::path file = pluginFolder() / "on-demand" / "perceptron.so";
  void* module = dlopen(file.c_str(), RTLD_NOW | RTLD_NODELETE);
  void* entry = module == nullptr ? nullptr : dlsym(module, "heatwakeFitPerceptron");
  if (entry == nullptr) {
    throw std::runtime_error(
        fmt::format("The trainer {} cannot be loaded ({}); reinstall heatwake.", file.string(), dlerror()));
  }
  Perceptron network;
  reinterpret_cast<void (*)(const PerceptronLesson&, const Progress&, Perceptron&)>(entry)(lesson, progress,
                                                                                           network);
  return network;
}

}  // namespace heatwake
