#include "heatwake/filters/segmentation/gaussian_histogram.h"

#include "heatwake/filters/segmentation/gaussian_histogram_image_filter.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/statistics.h"

namespace heatwake {

void GaussianHistogramImageFilter::BeforeThreadedGenerateData() {
  m_Weights = GetWeights() == nullptr ? Image(Width(), Height(), 1) : rasterOf(*GetWeights());
  m_NoiseShape = smoothedNoise(m_Weights, m_Sigma);
  m_Spreads.resize(GetInput()->GetLargestPossibleRegion().GetUpperIndex()[2] + 1);
}

void GaussianHistogramImageFilter::GenerateFrame(int bin, std::span<const float> input,
                                                 std::span<float> output) const {
  const Image frame = AsImage(input);
  const Image smooth = smoothed(frame, m_Sigma, &m_Weights);
  const double centre = fitMainPeak(sampleOf(smooth.pixels, 10000)).mean;
  for (std::size_t i = 0; i < output.size(); ++i) {
    output[i] = (frame[i] - centre) * std::sqrt(m_Weights[i]);
  }
  // A smoothed frame has few independent values, so its spread may come out below that of white noise.
  const double white = fitMainPeak(sampleOf(output, 10000)).sigma;
  for (std::size_t i = 0; i < output.size(); ++i) {
    output[i] = (smooth[i] - centre) / m_NoiseShape[i];
  }
  const float spread = std::max({fitMainPeak(sampleOf(output, 10000)).sigma, white, m_LeastNoise});
  std::ranges::for_each(output, [=](float& score) { score /= spread; });
  m_Spreads[bin] = spread;
}

Image GaussianHistogramImageFilter::GetDeviation(int bin) const {
  Image deviation = m_NoiseShape;
  std::ranges::for_each(deviation.pixels, [spread = m_Spreads.at(bin)](float& value) { value *= spread; });
  return deviation;
}

Significance significanceOf(const Stack& contrast, double smoothing, const Image& weights, double leastNoise,
                            const Progress& progress) {
  const auto filter = GaussianHistogramImageFilter::New();
  filter->SetSigma(smoothing);
  filter->SetLeastNoise(leastNoise);
  filter->SetWeights(asItk(weights));
  Significance significance{.scores = filter->Apply(contrast, progress)};
  significance.scores.dimension = Dimension::none;
  for (int bin = 0; bin < contrast.count(); ++bin) {
    significance.deviations.push_back(filter->GetDeviation(bin));
  }
  return significance;
}

}  // namespace heatwake
