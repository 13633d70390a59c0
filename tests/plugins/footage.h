#pragma once

#include <cmath>
#include <numeric>

#include <gmock/gmock.h>
#include <opencv2/imgproc.hpp>
#include <opencv2/videoio.hpp>

#include "heatwake/core/data/raster.h"
#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/pipeline/registry.h"
#include "heatwake/core/setup/setup_file.h"
#include "support/input_refusal.h"
#include "support/scratch_folder.h"

namespace heatwake::testing {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

/// Writes videos and pictures with OpenCV, and opens them as the program does.
class Footage : public ::testing::Test {
 protected:
  /// A slope that brightens by three levels a frame.
  static cv::Mat1b slope(int frame = 0) {
    cv::Mat1b levels(48, 64);
    for (int row = 0; row < levels.rows; ++row) {
      std::iota(levels[row], levels[row] + levels.cols, 20 + 3 * frame + row / 2);
    }
    return levels;
  }

  static std::vector<cv::Mat> slopes(int count) {
    std::vector<cv::Mat> frames(count);
    std::ranges::generate(frames, [frame = 0]() mutable { return slope(frame++); });
    return frames;
  }

  static cv::Mat coloured(const cv::Mat& levels, cv::ColormapTypes map) {
    cv::Mat colours;
    cv::applyColorMap(levels, colours, map);
    return colours;
  }

  std::filesystem::path film(const std::string& name, std::string_view codec,
                             const std::vector<cv::Mat>& frames, double rate = 25) const {
    cv::VideoWriter writer(folder / name, cv::CAP_FFMPEG,
                           cv::VideoWriter::fourcc(codec[0], codec[1], codec[2], codec[3]), rate,
                           frames[0].size(), frames[0].channels() == 3);
    EXPECT_TRUE(writer.isOpened()) << name;
    for (const cv::Mat& frame : frames) {
      writer.write(frame);
    }
    return folder / name;
  }

  SequencePtr open(const std::filesystem::path& file, const std::vector<std::string>& settings = {}) const {
    std::vector<Entry> entries(settings.size());
    std::ranges::transform(settings, entries.begin(), [](const auto& text) { return parseAssignment(text); });
    return openSequence(file, readSetup(std::nullopt, entries), registry);
  }

  std::string refusal(const std::filesystem::path& file,
                      const std::vector<std::string>& settings = {}) const {
    return inputRefusal([&] { open(file, settings); });
  }

  static Image valuesOf(const Sequence& sequence, int frame = 0) {
    Image image(sequence.info().width, sequence.info().height);
    sequence.read(frame, image.pixels);
    return image;
  }

  /// NaN if a pixel has no value.
  static double meanError(const Sequence& sequence, int frame, const cv::Mat1f& truth) {
    const Image image = valuesOf(sequence, frame);
    double sum = 0;
    for (int i = 0; i < std::ssize(image); ++i) {
      sum += std::abs(image[i] - truth(i));
    }
    return sum / static_cast<double>(truth.total());
  }

  ScratchFolder folder;
  Registry registry = loadPlugins();
};

}  // namespace heatwake::testing
