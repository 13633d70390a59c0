#include "heatwake/io/formats/text.h"

#include "heatwake/core/input/input_keys.h"
#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/support/version.h"

HEATWAKE_PLUGIN(plugin) {
  using namespace heatwake;
  plugin = {.name = "text",
            .version = std::string(version()),
            .readers = {{"CSV", "Frames as text (CSV, TXT, ASC, IRBIS), or a table of curves or a scan",
                         isText, openText}},
            .writers = {{.name = "CSV", .extensions = {".csv"}, .write = writeCsv, .keepsPointData = true}}};
  plugin.readers = mindingInputKeys(std::move(plugin.readers));
}
