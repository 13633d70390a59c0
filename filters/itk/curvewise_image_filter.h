#pragma once

#include <itkImageToImageFilter.h>

#include "heatwake/core/support/progress.h"
#include "heatwake/filters/itk/images.h"

namespace heatwake {

/// Base of the filters that turn each pixel's curve over time into a few maps. They stream over any part of
/// the image, and thread by rows.
class CurvewiseImageFilter : public itk::ImageToImageFilter<StackImage, PlaneImage> {
 public:
  using Self = CurvewiseImageFilter;
  using Superclass = itk::ImageToImageFilter<StackImage, PlaneImage>;
  itkTypeMacro(CurvewiseImageFilter, ImageToImageFilter);

  /// The time and weight of each frame of the input.
  void SetBins(std::vector<Bin> bins);
  const std::vector<Bin>& GetBins() const { return bins_; }

  /// Runs on a stack, and returns every output.
  std::vector<Image> Apply(const Stack& input, const Progress& progress = {});

 protected:
  explicit CurvewiseImageFilter(int outputs);
  void SetOutputCount(int outputs);

  /// Neighbouring pixels of one row.
  struct Row {
    int count = 0;
    const float* samples = nullptr;
    std::size_t binStride = 0;
    std::vector<float*> outputs;  ///< filled with NaN

    float operator()(int pixel, int bin) const { return samples[bin * binStride + pixel]; }
  };
  virtual void GenerateRow(const Row& row) const = 0;

  void GenerateOutputInformation() override;
  void GenerateInputRequestedRegion() override;
  void GenerateData() override;

 private:
  std::vector<Bin> bins_;
};

}  // namespace heatwake
