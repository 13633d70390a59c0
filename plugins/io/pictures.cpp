#include "heatwake/core/input/input_keys.h"
#include "heatwake/core/pipeline/module.h"
#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/support/on_demand.h"
#include "heatwake/core/support/version.h"
#include "heatwake/io/formats/picture.h"
#include "heatwake/io/formats/video_container.h"

namespace heatwake {
namespace {

Reader loadVideoReader() {
  const std::filesystem::path module = onDemandModule("video");
  try {
    return loadModule(module).readers.at(0);
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("The video reader {} cannot be loaded ({}); reinstall heatwake.",
                                         module.string(), error.what()));
  }
}

SequencePtr openVideoOnDemand(const std::filesystem::path& file, const Setup& setup) {
  return loadVideoReader().open(file, setup);
}

}  // namespace
}  // namespace heatwake

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = {.name = "pictures",
            .version = std::string(version()),
            .readers = {{"PNG", "PNG picture: grey of 8 or 16 bits, or false colour", isPng, openPicture},
                        {"JPEG", "JPEG picture, grey or false colour", isPlainJpeg, openPicture},
                        {"Video", "AVI, MP4, MOV or MKV, grey or false colour", isVideo, openVideoOnDemand}}};
  plugin.readers = mindingInputKeys(std::move(plugin.readers));
}
