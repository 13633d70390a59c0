#include "heatwake/core/input/input_keys.h"
#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/support/version.h"
#include "heatwake/io/formats/cameras/flir.h"
#include "heatwake/io/formats/cameras/flir_jpeg.h"
#include "heatwake/io/formats/cameras/irb.h"
#include "heatwake/io/formats/cameras/ptw.h"
#include "heatwake/io/formats/cameras/ravi.h"
#include "heatwake/io/formats/cameras/sfmov.h"
#include "heatwake/io/formats/cameras/unread.h"

// Plugins load in the order of their names, so these readers see a JPEG or an AVI before those of pictures
// and video do.
HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = {.name = "cameras",
            .version = std::string(version()),
            .readers = {{"FLIR SEQ", "FLIR SEQ, CSQ and FFF, with their calibration", isFlir, openFlir},
                        {"FLIR JPEG", "FLIR radiometric JPEG", isFlirJpeg, openFlirJpeg},
                        {"PTW", "Cedip and FLIR Altair film, as counts", isPtw, openPtw},
                        {"SFMOV", "ResearchIR film, with the frame rate from its .inc", isSfmov, openSfmov},
                        {"IRB", "InfraTec image or sequence", isIrb, openIrb},
                        {"RAVI", "Optris recording, as counts", isRavi, openRavi},
                        {.name = "unread cameras",
                         .summary = "Names ATS, AFF, HCC and NorPix files, and the export that works",
                         .recognises = isUnreadCameraFormat,
                         .open = refuseCameraFormat,
                         .onlyRefuses = true}}};
  plugin.readers = mindingInputKeys(std::move(plugin.readers));
}
