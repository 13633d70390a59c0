#pragma once

#include <string>

#include "heatwake/io/report/document.h"

namespace heatwake {

/// What needs Cairo and Pango. Those take long to load, so they are in a module of their own.
struct Printer {
  std::string (*pdfOf)(const Document& document);
  /// At twice the drawing's size.
  std::string (*pngOf)(const Drawing& drawing);
};

/// Loads the module on the first call.
const Printer& printer();

}  // namespace heatwake
