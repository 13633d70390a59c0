#include "heatwake/filters/itk/curvewise_image_filter.h"

#include "heatwake/filters/itk/update.h"

namespace heatwake {

CurvewiseImageFilter::CurvewiseImageFilter(int outputs) { SetOutputCount(outputs); }

void CurvewiseImageFilter::SetOutputCount(int outputs) {
  const auto kept = static_cast<int>(GetNumberOfIndexedOutputs());
  SetNumberOfRequiredOutputs(outputs);
  SetNumberOfIndexedOutputs(outputs);
  for (int index = kept; index < outputs; ++index) {
    SetNthOutput(index, PlaneImage::New());
  }
}

void CurvewiseImageFilter::SetBins(std::vector<Bin> bins) {
  bins_ = std::move(bins);
  Modified();
}

std::vector<Image> CurvewiseImageFilter::Apply(const Stack& input, const Progress& progress) {
  SetInput(asItk(input));
  SetBins(input.bins);
  update(*this, progress);
  std::vector<Image> maps;
  for (unsigned index = 0; index < GetNumberOfIndexedOutputs(); ++index) {
    maps.push_back(rasterOf(*GetOutput(index)));
  }
  return maps;
}

void CurvewiseImageFilter::GenerateOutputInformation() {
  const StackImage& input = *GetInput();
  if (input.GetLargestPossibleRegion().GetSize(2) != bins_.size()) {
    itkExceptionMacro(<< "SetBins() must give one bin for each frame of the input");
  }
  for (unsigned index = 0; index < GetNumberOfIndexedOutputs(); ++index) {
    PlaneImage& output = *GetOutput(index);
    output.SetLargestPossibleRegion(input.GetLargestPossibleRegion().Slice(2));
    output.SetSpacing(input.GetSpacing().GetDataPointer());
    output.SetOrigin(input.GetOrigin().GetDataPointer());
  }
}

void CurvewiseImageFilter::GenerateInputRequestedRegion() {
  auto& input = const_cast<StackImage&>(*GetInput());
  auto region = input.GetLargestPossibleRegion();
  for (unsigned axis = 0; axis < 2; ++axis) {
    region.SetIndex(axis, GetOutput()->GetRequestedRegion().GetIndex(axis));
    region.SetSize(axis, GetOutput()->GetRequestedRegion().GetSize(axis));
  }
  input.SetRequestedRegion(region);
}

void CurvewiseImageFilter::GenerateData() {
  AllocateOutputs();
  BeforeThreadedGenerateData();
  const StackImage& input = *GetInput();
  const auto region = GetOutput()->GetRequestedRegion();
  const auto generate = [&](itk::SizeValueType line) {
    const PlaneImage::IndexType first{region.GetIndex(0), region.GetIndex(1) + static_cast<long>(line)};
    Row row{.count = static_cast<int>(region.GetSize(0)),
            .samples = &input.GetPixel({first[0], first[1], input.GetBufferedRegion().GetIndex(2)}),
            .binStride = static_cast<std::size_t>(input.GetOffsetTable()[2])};
    for (unsigned index = 0; index < GetNumberOfIndexedOutputs(); ++index) {
      row.outputs.push_back(&GetOutput(index)->GetPixel(first));
      std::fill_n(row.outputs.back(), row.count, noPixel);
    }
    GenerateRow(row);
  };
  GetMultiThreader()->ParallelizeArray(0, region.GetSize(1), generate, this);
}

}  // namespace heatwake
