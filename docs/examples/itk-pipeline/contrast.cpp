// A plain ITK pipeline with heatwake's filters in it: from a shot whose first frame is cold to its contrast.

#include <iostream>

#include <itkExtractImageFilter.h>
#include <itkImageFileReader.h>
#include <itkImageFileWriter.h>
#include <itkNrrdImageIOFactory.h>

#include "heatwake/filters/contrast/contrast_image_filter.h"
#include "heatwake/filters/contrast/sound_reference_image_filter.h"
#include "heatwake/filters/correction/flat_field_image_filter.h"

int main(int count, char** words) try {
  using heatwake::PlaneImage;
  using heatwake::StackImage;  // itk::Image<float, 3>
  if (count != 3) {
    std::cerr << "Usage: contrast SHOT.nrrd CONTRAST.nrrd\n";
    return 2;
  }
  itk::NrrdImageIOFactory::RegisterOneFactory();
  const auto shot = itk::ImageFileReader<StackImage>::New();
  shot->SetFileName(words[1]);
  shot->UpdateOutputInformation();

  auto firstFrame = shot->GetOutput()->GetLargestPossibleRegion();
  firstFrame.SetSize(2, 0);
  const auto cold = itk::ExtractImageFilter<StackImage, PlaneImage>::New();
  cold->SetInput(shot->GetOutput());
  cold->SetExtractionRegion(firstFrame);
  cold->SetDirectionCollapseToIdentity();

  const auto rise = heatwake::FlatFieldImageFilter::New();
  rise->SetInput(shot->GetOutput());
  rise->SetOffset(cold->GetOutput());

  const auto sound = heatwake::SoundReferenceImageFilter::New();
  sound->SetInput(rise->GetOutput());
  sound->SetDegree(2);

  const auto contrast = heatwake::ContrastImageFilter::New();
  contrast->SetInput(rise->GetOutput());
  contrast->SetReference(sound->GetOutput());

  const auto writer = itk::ImageFileWriter<StackImage>::New();
  writer->SetInput(contrast->GetOutput());
  writer->SetFileName(words[2]);
  writer->Update();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
