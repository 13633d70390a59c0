#include "heatwake/io/report/printer.h"

#include "heatwake/core/support/on_demand.h"

namespace heatwake {

const Printer& printer() {
  static const auto& loaded = objectOnDemand<Printer>("print", "heatwakePrinter");
  return loaded;
}

}  // namespace heatwake
