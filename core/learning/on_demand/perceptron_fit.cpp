// The module behind fitPerceptron(), and all that links OpenCV's machine learning.

#include <opencv2/ml.hpp>

#include "heatwake/core/learning/perceptron.h"

namespace heatwake {
namespace {

constexpr int hiddenNeurons = 12;

cv::Mat matrixOf(const NumberRows& rows) {
  cv::Mat matrix;
  for (const auto& row : rows) {
    matrix.push_back(cv::Mat(row).t());
  }
  return matrix;
}

/// OpenCV keeps a neuron's weights in a column.
NumberRows neuronsOf(const cv::Mat& weights) {
  NumberRows neurons(weights.cols);
  for (int neuron = 0; neuron < weights.cols; ++neuron) {
    weights.col(neuron).copyTo(neurons[neuron]);
  }
  return neurons;
}

/// Takes rows of inputs, each followed by a 1, to uncorrelated ones of unit spread, followed by a 1. The
/// descent crawls along the valleys that correlated inputs make.
cv::Mat whiteningOf(const cv::Mat& inputs) {
  const cv::PCA components(inputs, cv::noArray(), cv::PCA::DATA_AS_ROW);
  const int count = inputs.cols;
  cv::Mat map = cv::Mat::eye(count + 1, count + 1, CV_64F);
  for (int axis = 0; axis < count; ++axis) {
    const cv::Mat direction =
        components.eigenvectors.row(axis) / std::sqrt(components.eigenvalues.at<double>(axis) + 1e-3);
    cv::Mat(direction.t()).copyTo(map.col(axis).rowRange(0, count));
    map.at<double>(count, axis) = -direction.dot(components.mean);
  }
  return map;
}

Perceptron fitWithOpenCv(const PerceptronLesson& lesson, const Progress& progress) {
  using cv::ml::ANN_MLP;
  const cv::Mat inputs = matrixOf(lesson.inputs);
  const cv::Mat whitening = whiteningOf(inputs);
  cv::Mat white;
  cv::hconcat(inputs, cv::Mat::ones(inputs.rows, 1, CV_64F), white);
  cv::Mat(white * whitening).colRange(0, inputs.cols).convertTo(white, CV_32F);
  cv::Mat answers;
  matrixOf(lesson.answers).convertTo(answers, CV_32F);
  const auto examples = cv::ml::TrainData::create(white, cv::ml::ROW_SAMPLE, answers);

  // A new network draws its first weights from a fixed seed.
  const auto network = ANN_MLP::create();
  network->setLayerSizes(std::vector{inputs.cols, hiddenNeurons, answers.cols});
  network->setActivationFunction(ANN_MLP::SIGMOID_SYM, 2, 1);  // tanh
  network->setTrainMethod(ANN_MLP::RPROP, 0.01, 1e-9);
  network->setTermCriteria({cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 500, 1e-15});
  constexpr int rounds = 6;
  for (int round = 0; round < rounds; ++round) {
    progress(static_cast<double>(round) / rounds);
    network->train(examples, ANN_MLP::NO_INPUT_SCALE | ANN_MLP::NO_OUTPUT_SCALE |
                                 (round == 0 ? 0 : ANN_MLP::UPDATE_WEIGHTS));
  }
  return {neuronsOf(whitening * network->getWeights(1)), neuronsOf(network->getWeights(2))};
}

}  // namespace
}  // namespace heatwake

extern "C" const decltype(&heatwake::fitPerceptron) heatwakeFitPerceptron = heatwake::fitWithOpenCv;
