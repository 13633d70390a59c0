#include "heatwake/core/input/input_keys.h"
#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/support/version.h"
#include "heatwake/io/formats/hdf5_module.h"
#include "heatwake/io/formats/meta_image.h"
#include "heatwake/io/formats/npy.h"
#include "heatwake/io/formats/nrrd.h"
#include "heatwake/io/formats/raw.h"
#include "heatwake/io/formats/tiff.h"
#include "heatwake/io/formats/vti.h"

namespace {

template <auto function>
constexpr auto onDemand =
    [](const auto&... arguments) { return (heatwake::hdf5Module().*function)(arguments...); };

}  // namespace

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = {
      .name = "formats",
      .version = std::string(version()),
      .readers = {{"TIFF", "Multi-page TIFF and BigTIFF, also from ImageJ and as OME-TIFF", isTiff, openTiff},
                  {"NPY", "NumPy array", isNpy, openNpy},
                  {"MAT", "MATLAB array, or cells or structs of frames", isMat,
                   onDemand<&Hdf5Module::openMat>},
                  {"HDF5", "HDF5 dataset, with its times and look-up table", isHdf5,
                   onDemand<&Hdf5Module::openHdf5>},
                  {"NRRD", "NRRD, raw or gzip, with the header attached or detached", isNrrd, openNrrd},
                  {"MetaImage", "MetaImage, plain or compressed, with the header attached or detached",
                   isMetaImage, openMetaImage},
                  {"raw", "Frames without a header, laid out as the setup says",
                   [](const auto&, auto) { return false; }, openRaw, describesRaw}},
      .writers = {{"TIFF", {".tif", ".tiff"}, writeTiff},
                  {"NPY", {".npy"}, writeNpy},
                  {"HDF5", {".h5", ".hdf5"}, onDemand<&Hdf5Module::writeHdf5>},
                  {"NRRD", {".nrrd"}, writeNrrd},
                  {"VTK image data", {".vti"}, writeVti}}};
  plugin.readers = mindingInputKeys(std::move(plugin.readers));
}
