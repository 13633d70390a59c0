#pragma once

#include <cmath>
#include <functional>
#include <string>

#include <gtest/gtest.h>
#include <itkImageAlgorithm.h>
#include <itkImageRegionConstIteratorWithIndex.h>
#include <itkStreamingImageFilter.h>

#include "heatwake/filters/itk/curvewise_image_filter.h"
#include "heatwake/filters/itk/framewise_image_filter.h"

namespace heatwake::testing {
namespace streaming {

using Shift = itk::Offset<3>;

/// Stands in for a reader: it buffers only what is asked of it.
class FrugalSource : public itk::ImageToImageFilter<StackImage, StackImage> {
 public:
  using Self = FrugalSource;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);

 protected:
  void GenerateData() override {
    AllocateOutputs();
    const auto region = GetOutput()->GetRequestedRegion();
    itk::ImageAlgorithm::Copy(GetInput(), GetOutput(), region, region);
  }
};

template <unsigned axes>
void moveImage(itk::DataObject* data, Shift shift) {
  if (auto* image = dynamic_cast<itk::ImageBase<axes>*>(data)) {
    auto region = image->GetLargestPossibleRegion();
    for (unsigned axis = 0; axis < axes; ++axis) {
      region.SetIndex(axis, shift[axis]);
    }
    image->SetRegions(region);
    image->Modified();
  }
}

/// Feeds the filter from a FrugalSource, with all its inputs starting at `shift`, while `check` runs.
template <class Filter>
void inPipeline(Filter& filter, const Stack& input, Shift shift, const std::function<void()>& check) {
  SCOPED_TRACE("with the first frame at index " + std::to_string(shift[2]));
  const auto moveInputs = [&](Shift to) {
    filter.SetInput(asItk(input));
    for (const auto& data : filter.GetInputs()) {
      moveImage<2>(data, to);
      moveImage<3>(data, to);
    }
  };
  moveInputs(shift);
  const auto source = FrugalSource::New();
  source->SetInput(filter.GetInput());
  filter.SetInput(source->GetOutput());
  check();
  moveInputs({});
}

/// A NaN equals only a NaN, and a region of nothing else fails.
template <unsigned axes>
void expectSame(const itk::Image<float, axes>& image, const itk::ImageRegion<axes>& region,
                const std::vector<float>& whole) {
  const auto all = image.GetLargestPossibleRegion();
  ASSERT_EQ(all.GetNumberOfPixels(), whole.size());
  ASSERT_TRUE(image.GetBufferedRegion().IsInside(region));
  int numbers = 0;
  for (itk::ImageRegionConstIteratorWithIndex<itk::Image<float, axes>> at(&image, region); !at.IsAtEnd();
       ++at) {
    std::size_t index = 0;
    for (unsigned axis = axes; axis-- > 0;) {
      index = index * all.GetSize(axis) + (at.GetIndex()[axis] - all.GetIndex(axis));
    }
    ASSERT_TRUE(at.Get() == whole[index] || (std::isnan(at.Get()) && std::isnan(whole[index])))
        << "at " << at.GetIndex() << " streaming gives " << at.Get() << ", not " << whole[index];
    numbers += std::isfinite(at.Get()) ? 1 : 0;
  }
  EXPECT_GT(numbers, 0) << "the output holds no number to compare in " << region;
}

/// Asks for the inner part of an output, and then for all of it in pieces.
template <class Output>
void expectSameInParts(Output* output, const std::vector<float>& whole) {
  output->UpdateOutputInformation();
  auto inner = output->GetLargestPossibleRegion();
  ASSERT_TRUE(inner.ShrinkByRadius(1)) << "the stack must be at least 3 x 3 x 3";
  output->SetRequestedRegion(inner);
  output->Update();
  EXPECT_LT(output->GetBufferedRegion().GetNumberOfPixels(), whole.size()) << "it did not stream";
  expectSame(*output, inner, whole);

  const auto streamer = itk::StreamingImageFilter<Output, Output>::New();
  streamer->SetInput(output);
  streamer->SetNumberOfStreamDivisions(3);
  output->ReleaseData();
  streamer->Update();
  expectSame(*streamer->GetOutput(), output->GetLargestPossibleRegion(), whole);
}

template <class Filter>
void expectCancels(Filter& filter, const Stack& input) {
  EXPECT_THROW(filter.Apply(input, Progress([](double) { return false; })), Cancelled);
}

}  // namespace streaming

/// Expects that the filter, with its other inputs and parameters set, can be cancelled, and that in an ITK
/// pipeline it gives the values of Apply(): for a sub-region, in pieces, and for images that do not start at
/// index 0. The stack is at least 3 x 3 x 3, and each output has a number away from the border.
inline void expectSameWhenStreamed(FramewiseImageFilter& filter, const Stack& input) {
  streaming::expectCancels(filter, input);
  const Stack whole = filter.Apply(input);
  for (const streaming::Shift shift :
       {streaming::Shift{}, streaming::Shift{-3, 5, 7}, streaming::Shift{3, -5, -7}}) {
    streaming::inPipeline(filter, input, shift,
                          [&] { streaming::expectSameInParts(filter.GetOutput(), whole.pixels); });
  }
}

inline void expectSameWhenStreamed(CurvewiseImageFilter& filter, const Stack& input) {
  streaming::expectCancels(filter, input);
  const std::vector<Image> whole = filter.Apply(input);
  for (const streaming::Shift shift :
       {streaming::Shift{}, streaming::Shift{-3, 5, 7}, streaming::Shift{3, -5, -7}}) {
    for (unsigned output = 0; output < whole.size(); ++output) {
      SCOPED_TRACE("output " + std::to_string(output));
      streaming::inPipeline(filter, input, shift, [&] {
        streaming::expectSameInParts(filter.GetOutput(output), whole[output].pixels);
      });
    }
  }
}

}  // namespace heatwake::testing
