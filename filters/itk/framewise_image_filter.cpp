#include "heatwake/filters/itk/framewise_image_filter.h"

#include <algorithm>

#include <boost/scope_exit.hpp>

#include "heatwake/filters/itk/update.h"

namespace heatwake {

Stack FramewiseImageFilter::Apply(const Stack& input, const Progress& progress, int firstBin) {
  Stack output(input.width, input.height, {input.bins.begin() + firstBin, input.bins.end()}, input.dimension,
               input.clock);
  SetInput(asItk(input, firstBin));
  GraftOutput(asItk(output));
  // The filter must not keep the stack's pixels, also when it is cancelled.
  BOOST_SCOPE_EXIT_ALL(this) { GetOutput()->ReleaseData(); };
  update(*this, progress);
  return output;
}

int FramewiseImageFilter::Width() const {
  return static_cast<int>(GetInput()->GetBufferedRegion().GetSize(0));
}

int FramewiseImageFilter::Height() const {
  return static_cast<int>(GetInput()->GetBufferedRegion().GetSize(1));
}

Image FramewiseImageFilter::AsImage(std::span<const float> frame) const {
  Image image(Width(), Height());
  std::ranges::copy(frame, image.pixels.begin());
  return image;
}

std::span<const float> FramewiseImageFilter::FrameOf(const StackImage& image, int bin) {
  const auto& buffered = image.GetBufferedRegion();
  const std::size_t count = buffered.GetSize(0) * buffered.GetSize(1);
  const auto index = image.GetLargestPossibleRegion().GetIndex(2) + bin;
  return {image.GetBufferPointer() + (index - buffered.GetIndex(2)) * count, count};
}

void FramewiseImageFilter::EnlargeOutputRequestedRegion(itk::DataObject* /*output*/) {
  auto region = GetOutput()->GetLargestPossibleRegion();
  region.SetIndex(2, GetOutput()->GetRequestedRegion().GetIndex(2));
  region.SetSize(2, GetOutput()->GetRequestedRegion().GetSize(2));
  GetOutput()->SetRequestedRegion(region);
}

void FramewiseImageFilter::GenerateData() {
  verifyInputsMatch(*this, GetInput()->GetLargestPossibleRegion());
  AllocateOutputs();
  BeforeThreadedGenerateData();
  StackImage& output = *GetOutput();
  const auto region = output.GetRequestedRegion();
  const auto generate = [&](itk::SizeValueType index) {
    const int bin =
        static_cast<int>(region.GetIndex(2) - output.GetLargestPossibleRegion().GetIndex(2) + index);
    const auto input = FrameOf(*GetInput(), bin);
    GenerateFrame(bin, input, {output.GetBufferPointer() + index * input.size(), input.size()});
  };
  GetMultiThreader()->ParallelizeArray(0, region.GetSize(2), generate, this);
}

}  // namespace heatwake
