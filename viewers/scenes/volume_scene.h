#pragma once

#include <vtkImageData.h>

#include "heatwake/viewers/scenes/scene.h"

namespace heatwake::viewer {

/// The contrast over x, y and time, which runs downwards in the steps of its bins.
class VolumeScene final : public Scene {
 public:
  bool slices = false;  ///< through the probe, and at the cursor
  bool volume = true;
  bool isosurface = true;
  double level = 0.2;  ///< of the isosurface, between the noise and the greatest contrast

 protected:
  const char* downwards() const override { return "time"; }
  std::pair<double, double> build(const ViewState& state) override;
  Props movingProps(const ViewState& state) override;

 private:
  void load(const Channel& channel, const ViewState& state);

  // Kept while the cursor moves.
  Product source_;
  vtkSmartPointer<vtkImageData> voxels_;
  ColourScale scale_;
  double floor_ = 0;  // of the noise
  vtkSmartPointer<vtkProp> cloud_;
  Props surfaces_;
  double surfacesLevel_ = 0;
};

}  // namespace heatwake::viewer
