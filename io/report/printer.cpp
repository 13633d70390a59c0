#include "heatwake/io/report/printer.h"

#include <stdexcept>

#include <boost/dll/shared_library.hpp>

#include "heatwake/core/support/error.h"
#include "heatwake/core/support/locations.h"

namespace heatwake {

const Printer& printer() {
  static const Printer loaded = [] {
    const std::filesystem::path file = pluginFolder() / "on-demand" / "print.so";
    try {
      // The module is linked to stay, once it is loaded.
      return boost::dll::shared_library(file).get<const Printer>("heatwakePrinter");
    } catch (const std::system_error& error) {
      throw std::runtime_error(fmt::format("Cannot load {} ({}); install heatwake again, or use --no-report.",
                                           file.string(), error.what()));
    }
  }();
  return loaded;
}

}  // namespace heatwake
