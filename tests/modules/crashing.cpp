#include <cstdlib>

#include "heatwake/core/pipeline/plugin.h"

HEATWAKE_PLUGIN(plugin) {
  plugin.name = "crashing";
  std::abort();
}
